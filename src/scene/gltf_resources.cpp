#include "scene/gltf_resources.h"

#include <charconv>
#include <set>

#include <fmt/format.h>

#include "base/files.h"
#include "base/text.h"
#include "scene/gltf_compression.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

std::string percentDecoded(std::string_view uri) {
    std::string text;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        std::uint8_t byte = 0;
        const bool escape = uri[i] == '%' && i + 2 < uri.size() &&
                            std::from_chars(&uri[i + 1], &uri[i + 2] + 1, byte, 16).ptr == &uri[i + 2] + 1;
        text += escape ? static_cast<char>(byte) : uri[i];
        i += escape ? 2 : 0;
    }
    return text;
}

bool isDataUri(std::string_view uri) {
    return lowerCase(uri.substr(0, 5)) == "data:";
}

// Whatever its media type. A damaged one gives too few bytes.
std::vector<unsigned char> bytesOfDataUri(std::string_view uri) {
    const std::size_t comma = std::min(uri.find(','), uri.size() - 1);
    std::string payload = percentDecoded(uri.substr(comma + 1));
    if (!lowerCase(uri.substr(0, comma)).ends_with(";base64")) {
        return {payload.begin(), payload.end()};
    }
    std::erase_if(payload, [](char letter) { return letter == '\n' || letter == '\r' || letter == ' '; });
    std::vector<unsigned char> bytes;
    std::string mediaType;
    tinygltf::DecodeDataURI(&bytes, mediaType, payload.insert(0, "data:application/octet-stream;base64,"), 0,
                            false);
    return bytes;
}

nlohmann::json takeList(nlohmann::json& root, const char* key) {
    nlohmann::json list = root.contains(key) ? std::move(root[key]) : nlohmann::json::array();
    root.erase(key);
    return list;
}

// A view that is compressed has no use for its fallback.
std::set<int> neededBuffers(const tinygltf::Model& model) {
    std::set<int> needed;
    for (const tinygltf::BufferView& view : model.bufferViews) {
        const tinygltf::Value& compressed = extension(view.extensions, meshoptExtension);
        needed.insert(compressed.IsObject() ? indexOr(member(compressed, "buffer"), -1) : view.buffer);
    }
    return needed;
}

}  // namespace

Resources::Resources(Container& container, std::filesystem::path folder)
    : buffers_(takeList(container.root, "buffers")),
      images_(takeList(container.root, "images")),
      binaryChunk_(container.binaryChunk),
      folder_(std::move(folder)) {}

std::filesystem::path Resources::find(const std::string& uri) {
    // Not every exporter escapes a percent sign.
    std::error_code absent;
    std::filesystem::path decoded = finder_.find(folder_, percentDecoded(uri));
    std::filesystem::path written = finder_.find(folder_, uri);
    return !exists(decoded, absent) && exists(written, absent) ? written : decoded;
}

std::vector<unsigned char> Resources::readBuffer(std::size_t index) {
    const std::string uri = buffers_[index].value("uri", "");
    std::string name = fmt::format("buffer {}", index);
    std::vector<unsigned char> bytes;
    if (isDataUri(uri)) {
        bytes = bytesOfDataUri(uri);
    } else if (!uri.empty()) {
        const std::filesystem::path file = find(uri);
        const std::string contents = readBytes(file, limits::sceneFileBytes);
        bytes.assign(contents.begin(), contents.end());
        name = utf8FromPath(file);
    } else if (!binaryChunk_.empty()) {
        bytes.assign(binaryChunk_.begin(), binaryChunk_.end());
        binaryChunk_ = {};  // it is one buffer's
    }
    const std::size_t length = buffers_[index].value("byteLength", bytes.size());
    if (bytes.size() < length) {
        failAsDamaged(fmt::format("{} is cut short, with {} of its {} bytes", name, bytes.size(), length));
    }
    bytes.resize(length);
    return bytes;
}

void Resources::addTo(tinygltf::Model& model, LoadReport& report) {
    const std::set<int> needed = neededBuffers(model);
    model.buffers.resize(buffers_.size());
    for (std::size_t i = 0; i < buffers_.size(); ++i) {
        if (const std::string uri = buffers_[i].value("uri", ""); !uri.empty() && !isDataUri(uri)) {
            report.namedFiles.push_back(find(uri));
        }
        if (needed.contains(static_cast<int>(i))) {
            model.buffers[i].data = readBuffer(i);
        }
    }
    for (const nlohmann::json& source : images_) {
        tinygltf::Image& image = model.images.emplace_back();
        image.name = source.value("name", "");
        image.bufferView = source.value("bufferView", -1);
        if (const std::string uri = source.value("uri", ""); isDataUri(uri)) {
            image.image = bytesOfDataUri(uri);
        } else if (!uri.empty()) {
            image.uri = utf8FromPath(report.namedFiles.emplace_back(find(uri)));
        }
    }
}

}  // namespace penumbra::gltf
