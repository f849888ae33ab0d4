#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "scene/load_scene.h"

namespace penumbra::test {

// One right triangle with legs of 1, facing +z, with texture coordinates.
constexpr std::string_view triangleObj = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n";

template <typename Value>
std::string bytesOf(const std::vector<Value>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

// A glTF of the same triangle, changed by a JSON merge patch. Its buffer is "data.bin": the 36 bytes of
// the positions and then `moreBytes`.
struct TriangleGltf {
    explicit TriangleGltf(std::string_view patch = "{}", std::string_view moreBytes = "");
    std::string asGlb() const;

    std::string json;
    std::string buffer;
};

// Latin-1 text as UTF-16, with no byte-order mark.
std::string asUtf16(std::string_view text, bool bigEndian);
std::string replaced(std::string text, std::string_view from, std::string_view to);

// Each triangle's area vector: along its front normal, and as long as its area.
std::vector<glm::vec3> areaVectors(const Scene& scene);
double surfaceArea(const Scene& scene);
// Whether the two would draw the same picture.
bool sameContents(const Scene& a, const Scene& b);

// The message of the Error that the action throws, or "no error".
std::string errorFrom(const std::function<void()>& action);

// The folder of real scenes that PENUMBRA_TEST_SCENES names; empty if it is not set.
std::filesystem::path realSceneFolder();
std::vector<std::filesystem::path> realSceneFiles();

}  // namespace penumbra::test
