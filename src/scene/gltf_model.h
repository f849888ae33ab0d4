#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <tiny_gltf.h>

#include "scene/scene.h"

// Only the glTF reader's own files include this.
namespace penumbra::gltf {

// Those that give a texture another image, in the order in which they are tried.
inline constexpr std::array<std::string_view, 4> imageExtensions{"KHR_texture_basisu", "EXT_texture_avif",
                                                                 "MSFT_texture_dds", "EXT_texture_webp"};

// Parses a glTF or GLB file, and reads and decompresses its buffers. Images stay encoded: one from a data URI
// is in Image::image, and the others are still in their buffer view, or in the file at the path Image::uri.
tinygltf::Model parseModel(const std::filesystem::path& file, std::string bytes, LoadReport& report);

// Throws Error for a file that breaks the format's rules.
[[noreturn]] void failAsDamaged(std::string_view cause);
[[noreturn]] void failAsMissing(std::string_view what, int index);

// Runs `read`, and puts the part's kind, number and name ahead of any Error's message.
void within(std::string_view what, std::size_t index, std::string_view name,
            const std::function<void()>& read);

// tinygltf checks none of the indices by which a file's parts point to one another.
template <typename Item>
const Item& element(const std::vector<Item>& items, int index, std::string_view what) {
    if (index < 0 || index >= std::ssize(items)) {
        failAsMissing(what, index);
    }
    return items[index];
}

std::string_view viewBytes(const tinygltf::Model& model, int bufferView);

// A member of an extension's object. Both give a null value if there is none.
const tinygltf::Value& member(const tinygltf::Value& object, const std::string& name);
const tinygltf::Value& extension(const tinygltf::ExtensionMap& extensions, std::string_view name);
double numberOr(const tinygltf::Value& value, double fallback);
int indexOr(const tinygltf::Value& value, int fallback);

}  // namespace penumbra::gltf
