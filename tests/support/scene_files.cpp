#include "support/scene_files.h"

#include <algorithm>
#include <cstdlib>

#include <nlohmann/json.hpp>

#include "base/error.h"

namespace penumbra::test {

TriangleGltf::TriangleGltf(std::string_view patch, std::string_view moreBytes)
    : buffer(bytesOf<float>({0, 0, 0, 1, 0, 0, 0, 1, 0}).append(moreBytes)) {
    nlohmann::json document = nlohmann::json::parse(R"({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0}],
        "buffers": [{"uri": "data.bin"}]})");
    document["bufferViews"][0]["byteLength"] = document["buffers"][0]["byteLength"] = buffer.size();
    document.merge_patch(nlohmann::json::parse(patch));
    json = document.dump();
}

std::string TriangleGltf::asGlb() const {
    const auto chunk = [](std::string bytes, std::string_view type) {
        bytes.resize((bytes.size() + 3) / 4 * 4, ' ');
        return bytesOf<std::uint32_t>({static_cast<std::uint32_t>(bytes.size())}).append(type) + bytes;
    };
    const std::string chunks =
        chunk(replaced(json, R"(,"uri":"data.bin")", ""), "JSON") + chunk(buffer, {"BIN\0", 4});
    return "glTF" + bytesOf<std::uint32_t>({2, static_cast<std::uint32_t>(12 + chunks.size())}) + chunks;
}

std::string asUtf16(std::string_view text, bool bigEndian) {
    std::string wide(2 * text.size(), '\0');
    for (std::size_t i = 0; i < text.size(); ++i) {
        wide[2 * i + (bigEndian ? 1 : 0)] = text[i];
    }
    return wide;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

std::vector<glm::vec3> areaVectors(const Scene& scene) {
    std::vector<glm::vec3> vectors;
    for (std::size_t i = 0; i < scene.indices.size(); i += 3) {
        const auto point = [&](std::size_t corner) {
            return scene.vertices.at(scene.indices[i + corner]).position;
        };
        vectors.push_back(0.5F * glm::cross(point(1) - point(0), point(2) - point(0)));
    }
    return vectors;
}

double surfaceArea(const Scene& scene) {
    double area = 0;
    for (const glm::vec3 vector : areaVectors(scene)) {
        area += glm::length(vector);
    }
    return area;
}

bool sameContents(const Scene& a, const Scene& b) {
    const auto sameMaterial = [](const Material& x, const Material& y) {
        return x.baseColor == y.baseColor && x.texture == y.texture && x.alphaCutoff == y.alphaCutoff;
    };
    const auto sameTexture = [](const SceneTexture& x, const SceneTexture& y) {
        return x.image.pixels == y.image.pixels;
    };
    return a.origin == b.origin && a.indices == b.indices && bytesOf(a.vertices) == bytesOf(b.vertices) &&
           bytesOf(a.meshes) == bytesOf(b.meshes) &&
           std::ranges::equal(a.materials, b.materials, sameMaterial) &&
           std::ranges::equal(a.textures, b.textures, sameTexture);
}

std::string errorFrom(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return "no error";
}

std::filesystem::path realSceneFolder() {
    const char* folder = std::getenv("PENUMBRA_TEST_SCENES");
    return folder != nullptr ? folder : "";
}

std::vector<std::filesystem::path> realSceneFiles() {
    std::vector<std::filesystem::path> files;
    std::error_code absent;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(realSceneFolder(), absent)) {
        const std::filesystem::path extension = entry.path().extension();
        if (extension == ".obj" || extension == ".gltf" || extension == ".glb") {
            files.push_back(entry.path());
        }
    }
    std::sort(files.begin(), files.end());
    return files;
}

}  // namespace penumbra::test
