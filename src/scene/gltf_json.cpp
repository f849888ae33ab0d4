#include "scene/gltf_json.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "scene/gltf_compression.h"
#include "scene/scene_limits.h"

namespace penumbra::gltf {
namespace {

struct GlbHeader {
    std::uint32_t magic, version, length, jsonLength, jsonType;
};

// The JSON chunk of a GLB, once its header has proved to fit the file.
std::string_view glbJson(std::string_view bytes) {
    GlbHeader header{};
    if (bytes.size() < sizeof header) {
        failAsDamaged("it is cut short inside its header");
    }
    std::memcpy(&header, bytes.data(), sizeof header);
    if (header.version != 2) {
        throw Error(fmt::format("it is GLB version {}; convert it to glTF 2.0", header.version));
    }
    const std::size_t binaryStart = sizeof header + header.jsonLength;
    std::size_t needed = std::max<std::size_t>(header.length, binaryStart);
    if (header.length > binaryStart) {
        std::uint32_t binaryLength = 0;
        if (binaryStart + 8 <= bytes.size()) {
            std::memcpy(&binaryLength, bytes.data() + binaryStart, sizeof binaryLength);
        }
        needed = std::max(needed, binaryStart + 8 + binaryLength);
    }
    if (needed > bytes.size()) {
        failAsDamaged(fmt::format("it is cut short, with {} of its {} bytes", bytes.size(), needed));
    }
    return bytes.substr(sizeof header, header.jsonLength);
}

// tinygltf takes 288.0 for no integer. Spaces keep the length, so that its messages name the right column.
std::string asIntegerIfWhole(std::string_view number) {
    double value = 0;
    const bool valid = std::from_chars(number.data(), number.data() + number.size(), value).ptr ==
                       number.data() + number.size();
    const bool whole =
        valid && value == std::floor(value) && std::abs(value) <= std::numeric_limits<int>::max();
    return whole ? fmt::format("{:<{}}", static_cast<int>(value), number.size()) : std::string(number);
}

// Also checks the nesting, since both parsers follow it by recursion.
std::string withWholeNumbersAsIntegers(std::string_view json) {
    std::string mended;
    mended.reserve(json.size());
    int depth = 0;
    while (!json.empty()) {
        const char letter = json.front();
        const bool isNumber = letter == '-' || (letter >= '0' && letter <= '9');
        std::size_t length = isNumber ? json.find_first_not_of("0123456789+-.eE") : 1;
        if (letter == '"') {
            for (; length < json.size() && json[length] != '"'; length += json[length] == '\\' ? 2 : 1) {
            }
            ++length;
        } else if (letter == '}' || letter == ']') {
            --depth;
        } else if ((letter == '{' || letter == '[') && ++depth > limits::jsonDepth) {
            failAsDamaged(fmt::format("its JSON is nested deeper than the limit of {}", limits::jsonDepth));
        }
        const std::string_view token = json.substr(0, length);
        if (isNumber && token.find_first_of(".eE") != std::string_view::npos) {
            mended += asIntegerIfWhole(token);
        } else {
            mended += token;
        }
        json.remove_prefix(token.size());
    }
    return mended;
}

// tinygltf wants data for every buffer and a view for all indices, which a compressed file has only once it
// is decoded.
void addStandIns(nlohmann::json& root) {
    for (nlohmann::json& buffer : root["buffers"]) {
        if (buffer.contains("extensions") && buffer["extensions"].contains(meshoptExtension)) {
            buffer = {{"byteLength", 1}, {"uri", "data:application/octet-stream;base64,AA=="}};
        }
    }
    for (nlohmann::json& mesh : root["meshes"]) {
        for (nlohmann::json& primitive : mesh["primitives"]) {
            if (primitive.contains("indices") && primitive.contains("extensions") &&
                primitive["extensions"].contains(dracoExtension)) {
                root["accessors"].at(primitive["indices"].get<std::size_t>()).emplace("bufferView", 0);
            }
        }
    }
}

std::string mendedJson(std::string_view json) {
    std::string mended = withWholeNumbersAsIntegers(json);
    if (mended.find(meshoptExtension) == std::string::npos &&
        mended.find(dracoExtension) == std::string::npos) {
        return mended;
    }
    try {
        nlohmann::json root = nlohmann::json::parse(mended);
        addStandIns(root);
        return root.dump();
    } catch (const nlohmann::json::exception&) {
        return mended;  // tinygltf meets the same fault, and says where
    }
}

}  // namespace

void prepareJson(std::string& file) {
    if (!file.starts_with("glTF")) {
        file = mendedJson(file);
        return;
    }
    std::string json = mendedJson(glbJson(file));
    GlbHeader header{};
    std::memcpy(&header, file.data(), sizeof header);
    // Chunks stay aligned, and the binary one moves only if it must.
    json.resize(json.size() <= header.jsonLength ? header.jsonLength : (json.size() + 3) / 4 * 4, ' ');
    file.replace(sizeof header, header.jsonLength, json);
    header.length += static_cast<std::uint32_t>(json.size()) - header.jsonLength;
    header.jsonLength = static_cast<std::uint32_t>(json.size());
    std::memcpy(file.data(), &header, sizeof header);
}

}  // namespace penumbra::gltf
