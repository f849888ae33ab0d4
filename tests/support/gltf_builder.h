#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "scene/scene.h"
#include "support/temporary_folder.h"

namespace penumbra::test {

// Makes a glTF part by part. Every node without a parent is in its scene, and every number is a float.
class GltfBuilder {
public:
    using Part = nlohmann::json;

    // Each returns the new part's index.
    int add(const char* list, Part part);
    int accessor(const std::vector<float>& numbers, const std::string& type);
    // One primitive with no normals, each of whose faces has this many squares along a side.
    int box(const Bounds& bounds, int cuts = 1);
    int node(Part part) { return add("nodes", std::move(part)); }

    Part& primitive(int mesh) { return json["meshes"][mesh]["primitives"][0]; }
    // Of the last box.
    const std::vector<glm::vec3>& corners() const { return corners_; }

    void animate(int node, const std::string& path, const std::vector<float>& times,
                 const std::vector<float>& keys, const std::string& interpolation = "LINEAR", int clip = 0);
    // The last box bends: what is over `height` follows the second joint, and the rest the first.
    void skinLastBox(float height);

    // As scene.gltf, whose path it returns.
    std::filesystem::path write(const TemporaryFolder& folder) const;
    Scene load() const;

    Part json{{"asset", {{"version", "2.0"}}}};

private:
    std::string bytes_;
    std::vector<glm::vec3> corners_;
};

}  // namespace penumbra::test
