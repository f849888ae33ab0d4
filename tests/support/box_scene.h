#pragma once

#include "scene/scene.h"

namespace penumbra::test {

// Builds a scene of axis-aligned quads, one mesh each, with every length multiplied by `scale`.
class BoxScene {
public:
    explicit BoxScene(float scale = 1) : scale_(scale) { paint(glm::vec3(0.6F)); }

    // The colour of what is added next, which is matte.
    BoxScene& paint(glm::vec3 albedo) {
        scene.materials.push_back({.baseColor = albedo, .specular = 0});
        return *this;
    }
    BoxScene& floor(float halfSide) {
        return face({{-halfSide, 0, -halfSide}, {halfSide, 0, halfSide}}, 1, true, true);
    }
    // One level quad, at the box's top.
    BoxScene& sheet(const Bounds& box) { return face(box, 1, true, true); }
    // A sheet of clear glass of this tint.
    BoxScene& pane(const Bounds& box, glm::vec3 tint) {
        scene.materials.push_back({.baseColor = tint, .opacity = 0, .roughness = 0, .transmission = 1});
        return sheet(box);
    }
    BoxScene& solid(const Bounds& box) { return faces(box, false, {0, 0, 0}); }
    // Single quads that face inward, less the one on the side that `opening` points to.
    BoxScene& room(const Bounds& box, glm::ivec3 opening = {0, 0, 0}) { return faces(box, true, opening); }

    Scene scene;

private:
    BoxScene& faces(const Bounds& box, bool inward, glm::ivec3 opening) {
        for (int axis = 0; axis < 3; ++axis) {
            for (const bool high : {false, true}) {
                if (opening[axis] != (high ? 1 : -1)) {
                    face(box, axis, high, high != inward);
                }
            }
        }
        return *this;
    }

    BoxScene& face(const Bounds& box, int axis, bool high, bool facesHigh) {
        const auto first = static_cast<std::uint32_t>(scene.vertices.size());
        Mesh mesh{static_cast<std::uint32_t>(scene.indices.size()), 6,
                  static_cast<std::uint32_t>(scene.materials.size() - 1)};
        const int u = 1 << ((axis + (facesHigh ? 1 : 2)) % 3);
        const int v = 1 << ((axis + (facesHigh ? 2 : 1)) % 3);
        glm::vec3 normal{0};
        normal[axis] = facesHigh ? 1 : -1;
        for (const int corner : {0, u, u | v, v}) {
            scene.vertices.push_back({scale_ * box.corner(corner | (high ? 1 << axis : 0)), normal});
            mesh.bounds.add(scene.vertices.back().position);
        }
        scene.indices.insert(scene.indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
        scene.bounds.add(mesh.bounds);
        scene.meshes.push_back(mesh);
        return *this;
    }

    float scale_;
};

}  // namespace penumbra::test
