#pragma once

#include <new>

#include "base/error.h"
#include "scene/gltf_model.h"

// Each of these leaves the model as if it had never been compressed. They check a stream's claims against the
// limits before they take memory for it, and throw Error with the extension's name.
namespace penumbra::gltf {

inline constexpr const char* meshoptExtension = "EXT_meshopt_compression";
inline constexpr const char* dracoExtension = "KHR_draco_mesh_compression";

void decodeMeshoptViews(tinygltf::Model& model);
void decodeDracoPrimitives(tinygltf::Model& model);

// `within`, for a step that may well run out of memory.
inline void decodeWithin(std::string_view what, std::size_t index, const char* codec,
                         const std::function<void()>& decode) {
    within(what, index, "", [&] {
        try {
            decode();
        } catch (const std::bad_alloc&) {
            throw Error(std::string("there is not enough memory for its ") + codec + " stream; simplify it");
        }
    });
}

// Gives the view a new buffer of its own.
inline void holdInView(std::vector<unsigned char> bytes, tinygltf::BufferView& view, tinygltf::Model& model) {
    view.buffer = static_cast<int>(model.buffers.size());
    view.byteOffset = 0;
    view.byteLength = bytes.size();
    model.buffers.emplace_back().data = std::move(bytes);
}

}  // namespace penumbra::gltf
