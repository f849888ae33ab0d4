#pragma once

#include "scene/file_finder.h"
#include "scene/gltf_json.h"
#include "scene/gltf_model.h"

namespace penumbra::gltf {

// A file's buffers and images, which are kept from tinygltf. It takes a plus sign in a URI for a space, knows
// few media types, wants each buffer to exist and to be exactly as long as it says, and has no limits.
class Resources {
public:
    // Takes them out of the container's JSON. Its binary chunk must outlive this.
    Resources(Container& container, std::filesystem::path folder);

    // Reads the buffers that the model's views need. Images stay encoded: one from a data URI is in
    // Image::image, and Image::uri is the path of one in a file.
    void addTo(tinygltf::Model& model, LoadReport& report);

private:
    std::filesystem::path find(const std::string& uri);
    std::vector<unsigned char> readBuffer(std::size_t index);

    nlohmann::json buffers_;
    nlohmann::json images_;
    std::string_view binaryChunk_;
    std::filesystem::path folder_;
    FileFinder finder_;
};

}  // namespace penumbra::gltf
