#include "scene/gltf_json.h"

#include <algorithm>
#include <cstring>

#include <fmt/format.h>

#include "base/error.h"
#include "base/text.h"
#include "scene/gltf_model.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

struct GlbHeader {
    std::uint32_t magic, version, length, jsonLength, jsonType;
};

struct ChunkHeader {
    std::uint32_t length, type;
};

// Writers and tinygltf follow the nesting by recursion.
void requireShallow(std::string_view json) {
    int depth = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < json.size(); ++i) {
        const char letter = json[i];
        if (quoted || letter == '"') {
            quoted = quoted != (letter == '"');
            i += letter == '\\' ? 1 : 0;
        } else if (letter == '}' || letter == ']') {
            --depth;
        } else if ((letter == '{' || letter == '[') && ++depth > limits::jsonDepth) {
            failAsDamaged(fmt::format("its JSON is nested deeper than the limit of {}", limits::jsonDepth));
        }
    }
}

nlohmann::json parseRoot(std::string_view bytes) {
    const std::string text = decodeText(std::string(bytes));
    if (!trimmed(text).starts_with('{')) {
        throw Error("it is neither glTF's JSON nor a GLB; check that it is the right file");
    }
    requireShallow(text);
    try {
        return nlohmann::json::parse(text);
    } catch (const nlohmann::json::exception& error) {
        const std::string_view complaint = error.what();
        failAsDamaged(complaint.substr(complaint.find("] ") + 2, 200));
    }
}

Container openGlb(std::string_view bytes) {
    GlbHeader header{};
    if (bytes.size() < sizeof header) {
        failAsDamaged("it is cut short inside its header");
    }
    std::memcpy(&header, bytes.data(), sizeof header);
    if (header.version != 2) {
        throw Error(fmt::format("it is GLB version {}; convert it to glTF 2.0", header.version));
    }
    const std::size_t jsonEnd = sizeof header + header.jsonLength;
    std::size_t needed = std::max<std::size_t>(header.length, jsonEnd);
    ChunkHeader second{};
    if (header.length > jsonEnd) {
        bytes.substr(std::min(jsonEnd, bytes.size())).copy(reinterpret_cast<char*>(&second), sizeof second);
        needed = std::max(needed, jsonEnd + sizeof second + second.length);
    }
    if (needed > bytes.size()) {
        failAsDamaged(fmt::format("it is cut short, with {} of its {} bytes", bytes.size(), needed));
    }
    constexpr std::uint32_t binaryType = 0x004E4942;
    const std::string_view json = bytes.substr(sizeof header, header.jsonLength);
    // Some writers pad it with zeros in place of spaces.
    return {parseRoot(json.substr(0, json.find_last_not_of('\0') + 1)),
            second.type == binaryType ? bytes.substr(jsonEnd + sizeof second, second.length) : ""};
}

}  // namespace

Container openContainer(std::string_view file) {
    return file.starts_with("glTF") ? openGlb(file) : Container{parseRoot(file)};
}

}  // namespace penumbra::gltf
