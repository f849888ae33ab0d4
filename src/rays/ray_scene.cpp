#include "rays/ray_scene.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <glm/exponential.hpp>
#include <glm/matrix.hpp>

#include "base/error.h"
#include "scene/panes.h"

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

glm::vec4 storedOfTexel(Rgba8 texel) {
    return glm::vec4(texel) / 255.0F;
}

// At the finest level.
template <glm::vec4 (*Decode)(Rgba8) = storedOfTexel>
glm::vec4 sampleTexture(const SceneTexture& texture, glm::vec2 uv) {
    const ColorImage& image = texture.image;
    uv = {asRepeating(uv.x, texture.wrap[0], image.size.x), asRepeating(uv.y, texture.wrap[1], image.size.y)};
    const glm::vec2 repeated = std::isfinite(uv.x + uv.y) ? glm::fract(uv) : glm::vec2(0);
    const glm::vec2 texel = repeated * glm::vec2(image.size) - 0.5F;
    const glm::ivec2 low = (glm::ivec2(glm::floor(texel)) + image.size) % image.size;
    const glm::ivec2 high = (low + 1) % image.size;
    const glm::vec2 weight = texture.nearest ? glm::step(0.5F, glm::fract(texel)) : glm::fract(texel);
    const auto along = [&](int y) {
        return glm::mix(Decode(image.at(low.x, y)), Decode(image.at(high.x, y)), weight.x);
    };
    return glm::mix(along(low.y), along(high.y), weight.y);
}

template <typename Result, typename Attribute>
Result cornerOf(const TriangleHit& hit, int corner, Attribute Vertex::*attribute) {
    return Result(hit.shape->vertices[hit.shape->indices[std::size_t{3} * hit.triangle + corner]].*attribute);
}

template <typename Result, typename Attribute>
Result interpolated(const TriangleHit& hit, Attribute Vertex::*attribute) {
    const auto corner = [&](int index) { return cornerOf<Result>(hit, index, attribute); };
    const glm::vec<2, typename Result::value_type> weights(hit.barycentrics);
    return corner(0) + weights.x * (corner(1) - corner(0)) + weights.y * (corner(2) - corner(0));
}

glm::vec4 texelAt(const Scene& scene, const TriangleHit& hit) {
    const int texture = scene.materials[hit.material].texture;
    return texture < 0 ? glm::vec4(1)
                       : sampleTexture(scene.textures[texture], interpolated<glm::vec2>(hit, &Vertex::uv));
}

float alphaAt(const Scene& scene, const TriangleHit& hit) {
    const bool fades = scene.materials[hit.material].hasVertexAlpha;
    return texelAt(scene, hit).a * (fades ? interpolated<glm::vec4>(hit, &Vertex::color).a / 255 : 1);
}

// The texture's linear colour and alpha, times the vertices'.
glm::vec4 paintAt(const Scene& scene, const TriangleHit& hit) {
    const Material& material = scene.materials[hit.material];
    glm::vec4 paint = interpolated<glm::vec4>(hit, &Vertex::color) / 255.0F;
    paint.a = material.hasVertexAlpha ? paint.a : 1;
    return material.texture < 0
               ? paint
               : paint * sampleTexture<linearOfTexel>(scene.textures[material.texture],
                                                      interpolated<glm::vec2>(hit, &Vertex::uv));
}

glm::vec4 mapAt(const Scene& scene, const TriangleHit& hit, MapKind kind) {
    const MaterialMap& map = scene.materials[hit.material].map(kind);
    if (map.texture < 0) {
        return glm::vec4(1);
    }
    const glm::vec2 uv = map.uvTransform * glm::vec3(interpolated<glm::vec2>(hit, &Vertex::uv), 1);
    const SceneTexture& texture = scene.textures[map.texture];
    return texture.linear ? sampleTexture(texture, uv) : sampleTexture<linearOfTexel>(texture, uv);
}

void removeBlocked(RayFan& fan, unsigned blocked) {
    for (int i = fan.count - 1; i >= 0; --i) {
        if ((blocked >> i & 1U) != 0) {
            fan.remove(i);
        }
    }
}

}  // namespace

bool HitFilter::stopsAt(const TriangleHit& hit) {
    const Material& material = scene.materials[hit.material];
    metGlass = metGlass || material.hasGlass();
    if ((kind != RayKind::Solid && material.isGlass()) ||
        (kind == RayKind::Camera && material.hidesBack && !hit.front)) {
        return false;
    }
    const bool hole =
        kind != RayKind::Solid && material.isCutOut() && alphaAt(scene, hit) < material.alphaCutoff;
    nearestHole = hole ? std::min(nearestHole, hit.distance) : nearestHole;
    return !hole;
}

RayScene::RayScene(const Scene& scene, Build build, Moment moment, std::stop_token stop)
    : scene_(scene),
      build_(build),
      stop_(std::move(stop)),
      still_(makeBvh(scene)),
      models_(scene.assembly.models.size()),
      instances_(scene.assembly.instances.size()),
      instanceBounds_(instances_.size()) {
    pose(moment);
}

void RayScene::stopIfAsked() const {
    if (stop_.stop_requested()) {
        throw Cancelled();
    }
}

std::unique_ptr<Bvh> RayScene::makeBvh(const Shape& shape) const {
    stopIfAsked();
    return hasEmbree() && build_ != Build::WithoutEmbree
               ? makeEmbreeBvh(shape, scene_.materials, build_ == Build::ForFewRays)
               : makeFallbackBvh(shape);
}

void RayScene::pose(Moment moment) {
    if (moment_ == moment) {
        return;
    }
    const bool first = !std::exchange(moment_, std::nullopt);  // none, if this throws
    const Pose pose(scene_.assembly.rig, moment);
    for (std::size_t i = 0; i < instances_.size(); ++i) {
        if (first || scene_.assembly.instances[i].moves) {
            instanceBounds_[i] = place(scene_.assembly.instances[i], pose, instances_[i]);
        }
    }
    instanceTree_ = BoxTree(instanceBounds_);
    moment_ = moment;
}

void RayScene::leaveOut(std::span<const std::size_t> instances) {
    for (const std::size_t instance : instances) {
        instanceBounds_[instance] = {};
    }
    instanceTree_ = BoxTree(instanceBounds_);
}

Bounds RayScene::place(const Instance& instance, const Pose& pose, PlacedShape& placed) {
    const Placement placement(scene_.assembly, instance, pose);
    placed = {.worldFromShape = placement.worldFromModel};
    // A model that is scaled flat has no space of its own to cast rays in.
    if (scene_.assembly.deforms(instance) ||
        !std::isnormal(static_cast<float>(glm::determinant(placed.worldFromShape)))) {
        placed = {.deformed = std::make_unique<Shape>(static_cast<const Shape&>(placement.model))};
        for (std::size_t i = 0; i < placed.deformed->vertices.size(); ++i) {
            placed.deformed->vertices[i].position = placement.position(i);
        }
        for (std::size_t i = 0; placement.mirrors() && i < placed.deformed->indices.size(); i += 3) {
            std::swap(placed.deformed->indices[i], placed.deformed->indices[i + 1]);
        }
        placed.ownBvh = makeBvh(*placed.deformed);
    } else if (!models_[instance.model]) {
        models_[instance.model] = makeBvh(placement.model);
    }
    placed.bvh = placed.ownBvh ? placed.ownBvh.get() : models_[instance.model].get();
    placed.shapeFromWorld = glm::inverse(placed.worldFromShape);
    const Bounds bounds = placement.bounds();
    const float rounding = 1e-5F * (bounds.diagonal() + glm::length(bounds.center()));
    return std::isfinite(rounding) ? Bounds{bounds.min - rounding, bounds.max + rounding} : Bounds();
}

int RayScene::countUnblocked(RayFan fan) const {
    HitFilter filter{scene_};
    keepUnblocked(fan, filter);
    return fan.count;
}

ArrivingRays RayScene::traceThroughGlass(RayFan fan) const {
    HitFilter filter{scene_};
    keepUnblocked(fan, filter);
    ArrivingRays arriving{.count = fan.count};
    for (int i = 0; i < fan.count; ++i) {
        arriving.tints += filter.metGlass
                              ? tintAlong({fan.origin, fan.directions[i], 0, fan.maxDistance, RayKind::Solid})
                              : glm::vec3(1);
    }
    return arriving;
}

// Triangles that the ray meets at one distance are one pane, as on the edge between two.
glm::vec3 RayScene::tintAlong(Ray unblocked) const {
    constexpr float pastThePane = 1.00002F;
    constexpr float black = 1e-4F;
    glm::vec3 tint(1);
    for (SurfacePoint met = firstHit(unblocked); !met.isSky() && tint.r + tint.g + tint.b > black;
         met = firstHit(unblocked)) {
        const Material& material = scene_.materials[met.hit.material];
        const glm::vec4 paint = material.hasGlass() ? paintAt(scene_, met.hit) : glm::vec4(1);
        tint *= isPaneAt(material, paint) ? paneTint(material, paint) : glm::vec3(1);
        unblocked.minDistance = pastThePane * std::max(met.hit.distance, unblocked.minDistance) +
                                std::numeric_limits<float>::min();
    }
    return tint;
}

void RayScene::keepUnblocked(RayFan& fan, HitFilter& filter) const {
    stopIfAsked();
    removeBlocked(fan, still_->blockedRays(fan, filter));
    if (instances_.empty()) {
        return;
    }
    std::array<BoxRay, RayFan::width> rays;
    const int started = fan.count;
    std::transform(fan.directions.begin(), fan.directions.begin() + started, rays.begin(),
                   [&](glm::vec3 direction) { return BoxRay(fan.origin, direction); });
    instanceTree_.search(
        fan.directions[0],
        [&](const Bounds& box) {
            return fan.count > 0 && std::any_of(rays.begin(), rays.begin() + started, [&](const BoxRay& ray) {
                       return ray.meets(box, fan.maxDistance);
                   });
        },
        [&](std::uint32_t instance) {
            const PlacedShape& placed = instances_[instance];
            RayFan local = fan;
            local.origin = placed.shapeFromWorld * glm::vec4(fan.origin, 1);
            for (glm::vec3& direction : local.directions) {
                direction = glm::mat3(placed.shapeFromWorld) * direction;
            }
            removeBlocked(fan, placed.bvh->blockedRays(local, filter));
        });
}

SurfacePoint RayScene::firstHit(const Ray& ray) const {
    stopIfAsked();
    HitFilter filter{scene_, ray.kind};
    std::optional<TriangleHit> hit = still_->closestHit(ray, filter);
    const PlacedShape* owner = nullptr;
    const BoxRay boxRay(ray.origin, ray.direction);
    instanceTree_.search(
        ray.direction,
        [&](const Bounds& box) { return boxRay.meets(box, hit ? hit->distance : ray.maxDistance); },
        [&](std::uint32_t instance) {
            const PlacedShape& placed = instances_[instance];
            const Ray local{placed.shapeFromWorld * glm::vec4(ray.origin, 1),
                            glm::mat3(placed.shapeFromWorld) * ray.direction, ray.minDistance,
                            hit ? hit->distance : ray.maxDistance, ray.kind};
            if (const std::optional<TriangleHit> nearer = placed.bvh->closestHit(local, filter)) {
                hit = nearer;
                owner = &placed;
            }
        });
    if (!hit) {
        return {};
    }
    const auto inWorld = [&](glm::dvec3 point) {
        return owner != nullptr ? glm::dvec3(owner->worldFromShape * glm::dvec4(point, 1)) : point;
    };
    const auto corner = [&](int index) {
        return inWorld(cornerOf<glm::dvec3>(*hit, index, &Vertex::position));
    };
    const glm::dvec3 across = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
    const glm::vec3 normal = glm::normalize(across == glm::dvec3(0) ? glm::dvec3(ray.direction) : across);
    const glm::dvec3 largest =
        glm::max(glm::abs(corner(0)), glm::max(glm::abs(corner(1)), glm::abs(corner(2)))) +
        glm::abs(inWorld(glm::dvec3(0)));
    constexpr double roundingErrors = 16 * std::numeric_limits<float>::epsilon();
    // The point comes from the triangle, not from the ray, so its error depends on the corners' size alone.
    return {.position = inWorld(interpolated<glm::dvec3>(*hit, &Vertex::position)),
            .normal = glm::dot(normal, ray.direction) > 0 ? -normal : normal,
            .clearance = static_cast<float>(roundingErrors * std::max({largest.x, largest.y, largest.z})),
            .hit = *hit,
            .cutOut = scene_.materials[hit->material].isCutOut() || filter.nearestHole < hit->distance};
}

glm::vec3 RayScene::albedoAt(const TriangleHit& hit) const {
    const glm::vec3 tint = interpolated<glm::vec3>(hit, &Vertex::color) / 255.0F;
    return scene_.materials[hit.material].baseColor * tint *
           glm::pow(glm::vec3(texelAt(scene_, hit)), glm::vec3(2.2F));
}

glm::vec3 RayScene::translucencyAt(const TriangleHit& hit) const {
    const Material& material = scene_.materials[hit.material];
    if (material.translucency == 0) {
        return glm::vec3(0);
    }
    const float metalness = material.metalness * mapAt(scene_, hit, MapKind::Metalness).b;
    return (1 - metalness) * material.translucency * mapAt(scene_, hit, MapKind::Translucency).a *
           material.translucentColor * glm::vec3(mapAt(scene_, hit, MapKind::TranslucentColor));
}

}  // namespace penumbra
