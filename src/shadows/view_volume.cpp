#include "shadows/view_volume.h"

#include <algorithm>
#include <array>
#include <vector>

namespace penumbra {
namespace {

constexpr int depthTilePixels = 16;

using Polygon = std::vector<glm::vec3>;
using Corners = std::array<glm::vec3, 8>;  // ordered as Bounds::corner
using HalfSpaces = std::array<glm::vec4, 6>;

Polygon clipped(const Polygon& polygon, glm::vec4 halfSpace) {
    Polygon inside;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const glm::vec3 from = polygon[i];
        const glm::vec3 to = polygon[(i + 1) % polygon.size()];
        const float fromSide = glm::dot(halfSpace, glm::vec4(from, 1));
        const float toSide = glm::dot(halfSpace, glm::vec4(to, 1));
        if (fromSide >= 0) {
            inside.push_back(from);
        }
        if ((fromSide >= 0) != (toSide >= 0)) {
            inside.push_back(glm::mix(from, to, fromSide / (fromSide - toSide)));
        }
    }
    return inside;
}

void addClippedFaces(Bounds& bounds, const Corners& solid, const HalfSpaces& limits,
                     const LightSpace& space) {
    constexpr std::array<std::array<int, 4>, 6> faces{
        {{0, 1, 3, 2}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 3, 7, 6}, {0, 2, 6, 4}, {1, 3, 7, 5}}};
    for (const auto& face : faces) {
        Polygon polygon{solid.at(face[0]), solid.at(face[1]), solid.at(face[2]), solid.at(face[3])};
        for (const glm::vec4 limit : limits) {
            polygon = clipped(polygon, limit);
        }
        for (const glm::vec3 point : polygon) {
            bounds.add(space.toLight(point));
        }
    }
}

Corners frustumCorners(const Camera& camera, glm::vec2 lowPixel, glm::vec2 highPixel, glm::vec2 distances) {
    const Bounds box{{lowPixel, distances.x}, {highPixel, distances.y}};
    Corners corners;
    for (int i = 0; i < 8; ++i) {
        const glm::vec3 corner = box.corner(i);
        corners.at(i) = camera.eye + corner.z * camera.rayThrough(corner);
    }
    return corners;
}

}  // namespace

Bounds frustumBounds(const Camera& camera, float distance, const Bounds& scene, const LightSpace& space) {
    const auto fromEye = [&](glm::vec3 normal, float offset) {
        return glm::vec4(normal, offset - glm::dot(normal, camera.eye));
    };
    const glm::vec3 wide = camera.forward * camera.tanHalfFov.x;
    const glm::vec3 high = camera.forward * camera.tanHalfFov.y;
    const HalfSpaces inFrustum{fromEye(wide + camera.right, 0), fromEye(wide - camera.right, 0),
                               fromEye(high + camera.up, 0),    fromEye(high - camera.up, 0),
                               fromEye(camera.forward, 0),      fromEye(-camera.forward, distance)};
    const HalfSpaces inScene{glm::vec4(1, 0, 0, -scene.min.x), glm::vec4(-1, 0, 0, scene.max.x),
                             glm::vec4(0, 1, 0, -scene.min.y), glm::vec4(0, -1, 0, scene.max.y),
                             glm::vec4(0, 0, 1, -scene.min.z), glm::vec4(0, 0, -1, scene.max.z)};
    Corners sceneCorners;
    for (int i = 0; i < 8; ++i) {
        sceneCorners.at(i) = scene.corner(i);
    }

    // The surface of two convex solids' intersection is each one's faces inside the other.
    Bounds bounds;
    addClippedFaces(bounds, sceneCorners, inFrustum, space);
    addClippedFaces(bounds, frustumCorners(camera, {0, 0}, camera.size, {0, distance}), inScene, space);
    return bounds;
}

VisibleDepths::VisibleDepths(gl::Passes& passes, const gl::Texture& depth, const Camera& camera)
    : camera_(camera), tiles_((camera.size + depthTilePixels - 1) / depthTilePixels) {
    const gl::Texture& ranges = passes.target("depth ranges", tiles_.size, GL_RG32F);
    passes.run(
        {.name = "depth ranges",
         .kind = gl::PassKind::Shadow,
         .program = {"host/depth_ranges.frag", {{"DEPTH_TILE_PIXELS", std::to_string(depthTilePixels)}}},
         .inputs = {{"cameraDepth", &depth}},
         .uniforms = {{"nearDistance", camera.nearDistance}}},
        {.colors = {&ranges}});
    std::ranges::transform(ranges.readVectors().pixels, tiles_.pixels.begin(),
                           [](glm::vec4 texel) { return glm::vec2(texel); });
    for (const glm::vec2 tile : tiles_.pixels) {
        if (tile.y > 0) {
            range_ = {range_.y > 0 ? std::min(range_.x, tile.x) : tile.x, std::max(range_.y, tile.y)};
        }
    }
}

Bounds VisibleDepths::bounds(float distance, const LightSpace& space) const {
    Bounds bounds;
    for (int y = 0; y < tiles_.size.y; ++y) {
        for (int x = 0; x < tiles_.size.x; ++x) {
            const glm::vec2 tile = tiles_.at(x, y);
            if (tile.y <= 0 || tile.x > distance) {
                continue;
            }
            const glm::ivec2 low = glm::ivec2(x, y) * depthTilePixels;
            const glm::ivec2 high = glm::min(low + depthTilePixels, camera_.size);
            for (const glm::vec3 corner : frustumCorners(camera_, low, high, glm::min(tile, distance))) {
                bounds.add(glm::clamp(space.toLight(corner), space.bounds.min, space.bounds.max));
            }
        }
    }
    return bounds;
}

}  // namespace penumbra
