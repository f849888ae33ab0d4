#include "rays/ray_scene.h"

#include <algorithm>
#include <cmath>

#include <glm/exponential.hpp>

namespace penumbra {
namespace {

// Moves a clamped or mirrored coordinate to where a repeating texture gives the same value.
float asRepeating(float coordinate, Wrap wrap, int texels) {
    if (wrap == Wrap::Mirror) {
        coordinate = 1 - std::abs(glm::mod(coordinate, 2.0F) - 1);
    }
    const float margin = 0.5F / static_cast<float>(texels);
    return wrap == Wrap::Repeat ? coordinate : std::clamp(coordinate, margin, 1 - margin);
}

// Bilinear, at the finest level.
glm::vec4 sampleTexture(const SceneTexture& texture, glm::vec2 uv) {
    const ColorImage& image = texture.image;
    uv = {asRepeating(uv.x, texture.wrap[0], image.size.x), asRepeating(uv.y, texture.wrap[1], image.size.y)};
    const glm::vec2 repeated = std::isfinite(uv.x + uv.y) ? glm::fract(uv) : glm::vec2(0);
    const glm::vec2 texel = repeated * glm::vec2(image.size) - 0.5F;
    const glm::ivec2 low = (glm::ivec2(glm::floor(texel)) + image.size) % image.size;
    const glm::ivec2 high = (low + 1) % image.size;
    const glm::vec2 weight = glm::fract(texel);
    const auto along = [&](int y) {
        return glm::mix(glm::vec4(image.at(low.x, y)), glm::vec4(image.at(high.x, y)), weight.x);
    };
    return glm::mix(along(low.y), along(high.y), weight.y) / 255.0F;
}

template <typename Result, typename Attribute>
Result cornerOf(const Scene& scene, const TriangleHit& hit, int corner, Attribute Vertex::*attribute) {
    return Result(scene.vertices[scene.indices[std::size_t{3} * hit.triangle + corner]].*attribute);
}

template <typename Result, typename Attribute>
Result interpolated(const Scene& scene, const TriangleHit& hit, Attribute Vertex::*attribute) {
    const auto corner = [&](int index) { return cornerOf<Result>(scene, hit, index, attribute); };
    const glm::vec<2, typename Result::value_type> weights(hit.barycentrics);
    return corner(0) + weights.x * (corner(1) - corner(0)) + weights.y * (corner(2) - corner(0));
}

glm::vec4 texelAt(const Scene& scene, const TriangleHit& hit) {
    const int texture = scene.materials[hit.material].texture;
    return texture < 0
               ? glm::vec4(1)
               : sampleTexture(scene.textures[texture], interpolated<glm::vec2>(scene, hit, &Vertex::uv));
}

}  // namespace

bool HitFilter::stopsAt(const TriangleHit& hit) {
    const Material& material = scene.materials[hit.material];
    if (kind == RayKind::Camera && material.hidesBack && !hit.front) {
        return false;
    }
    const bool hole =
        kind != RayKind::Solid && material.isCutOut() && texelAt(scene, hit).a < material.alphaCutoff;
    nearestHole = hole ? std::min(nearestHole, hit.distance) : nearestHole;
    return !hole;
}

RayScene::RayScene(const Scene& scene, Build build)
    : scene_(scene),
      bvh_(hasEmbree() && build != Build::WithoutEmbree ? makeEmbreeBvh(scene, build == Build::ForFewRays)
                                                        : makeFallbackBvh(scene)) {}

SurfacePoint RayScene::firstHit(const Ray& ray) const {
    HitFilter filter{scene_, ray.kind};
    const std::optional<TriangleHit> hit = bvh_->closestHit(ray, filter);
    if (!hit) {
        return {};
    }
    const auto corner = [&](int index) {
        return cornerOf<glm::dvec3>(scene_, *hit, index, &Vertex::position);
    };
    const glm::dvec3 across = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
    const glm::vec3 normal = glm::normalize(across == glm::dvec3(0) ? glm::dvec3(ray.direction) : across);
    const glm::dvec3 largest =
        glm::max(glm::abs(corner(0)), glm::max(glm::abs(corner(1)), glm::abs(corner(2))));
    constexpr double roundingErrors = 16 * std::numeric_limits<float>::epsilon();
    // The point comes from the triangle, not from the ray, so its error depends on the corners' size alone.
    return {.position = interpolated<glm::dvec3>(scene_, *hit, &Vertex::position),
            .normal = glm::dot(normal, ray.direction) > 0 ? -normal : normal,
            .clearance = static_cast<float>(roundingErrors * std::max({largest.x, largest.y, largest.z})),
            .hit = *hit,
            .cutOut = scene_.materials[hit->material].isCutOut() || filter.nearestHole < hit->distance};
}

glm::vec3 RayScene::albedoAt(const TriangleHit& hit) const {
    const glm::vec3 tint = interpolated<glm::vec3>(scene_, hit, &Vertex::color) / 255.0F;
    return scene_.materials[hit.material].baseColor * tint *
           glm::pow(glm::vec3(texelAt(scene_, hit)), glm::vec3(2.2F));
}

}  // namespace penumbra
