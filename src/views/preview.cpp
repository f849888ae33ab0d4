#include "views/preview.h"

#include <cmath>

#include "placement/resolve_view.h"

namespace penumbra {
namespace {

glm::ivec2 previewSize(float share) {
    return glm::max(glm::ivec2(std::sqrt(share) * glm::vec2(48, 27)), {12, 7});
}

// Each pixel, with the one to its left and with the one below.
template <typename Visit>
void forEachNeighbours(glm::ivec2 size, const Visit& visit) {
    for (int i = size.x; i < size.x * size.y; ++i) {
        if (i % size.x > 0) {
            visit(i, i - 1);
            visit(i, i - size.x);
        }
    }
}

bool liesOffPlane(const SurfacePoint& point, const SurfacePoint& plane) {
    return std::abs(glm::dot(plane.normal, point.position - plane.position)) > 0.06F * plane.hit.distance;
}

// Nothing in an empty room does, since all of that is before each of its walls.
bool hides(const SurfacePoint& nearer, const SurfacePoint& farther) {
    return (nearer.hit.front || nearer.cutOut) && farther.hit.distance > 1.1F * nearer.hit.distance &&
           glm::dot(nearer.normal, nearer.position - farther.position) > 0.04F * nearer.hit.distance;
}

}  // namespace

Preview::Preview(const Scout& scout, const Viewpoint& viewpoint, float share)
    : pose(viewpoint), scout_(&scout), size_(previewSize(share)) {
    const Camera camera = resolveCamera({size_, pose.eye, pose.target, pose.fov}, scout.box, {});
    const Bounds subject{scout.box.min - scout.gap, scout.box.max + scout.gap};
    const float groundLevel =
        scout.box.min.y +
        (scout.scene.bounds.diagonal() > 1.5F * subject.diagonal() ? scout.gap : -scout.gap);
    float shown = 1e-3F;
    for (int i = 0; i < size_.x * size_.y; ++i) {
        const glm::vec3 ray = glm::normalize(camera.rayThrough(glm::vec2(i % size_.x, i / size_.x) + 0.5F));
        Pixel& pixel = pixels_.emplace_back(Pixel{scout.rays.firstHit({pose.eye, ray})});
        const SurfacePoint& surface = pixel.surface;
        pixel.onSubject = !surface.isSky() && subject.contains({surface.position, surface.position}) &&
                          (pose.indoors || surface.position.y > groundLevel);
        const bool culled =
            !surface.isSky() && !surface.hit.front && scout.scene.materials[surface.hit.material].hidesBack;
        abyss += (surface.isSky() || culled) && ray.y < 0 ? 1.0F / static_cast<float>(size_.x * size_.y) : 0;
        if (pixel.onSubject) {
            pixel.albedo = scout.rays.albedoAt(surface.hit);
            shown += 1;
            reach += 2 * surface.hit.distance / (surface.hit.distance + glm::distance(pose.eye, pose.target));
            backs += surface.hit.front ? 0 : 1;
            tooNear += surface.hit.distance < 0.12F * glm::distance(pose.eye, pose.target) ? 1 : 0;
        }
    }
    forEachNeighbours(size_, [&](int first, int second) {
        const Pixel& a = pixels_[first];
        const Pixel& b = pixels_[second];
        const auto standsBefore = [&](const Pixel& one, const Pixel& other) {
            const bool overhead = pose.indoors && one.surface.position.y - pose.eye.y > 0;
            return one.onSubject && !overhead && hides(one.surface, other.surface);
        };
        occlusions += standsBefore(a, b) || standsBefore(b, a) ? 0.5F : 0;
        if (a.onSubject && b.onSubject) {
            const bool apart = liesOffPlane(a.surface, b.surface) || liesOffPlane(b.surface, a.surface);
            const bool creased = glm::dot(a.surface.normal, b.surface.normal) < 0.93F;
            silhouettes += apart && !creased ? 0.5F : 0;
            detail += apart || creased ? 0.5F : glm::distance(a.albedo, b.albedo) > 0.25F ? 0.2F : 0;
        }
    });
    coverage = shown / static_cast<float>(pixels_.size());
    for (float* count : {&backs, &reach, &tooNear, &detail, &silhouettes, &occlusions}) {
        *count /= shown;
    }
}

Preview::Lighting Preview::under(glm::vec4 light) const {
    enum class Shade : std::uint8_t { Unlit, Shadowed, Lit };
    std::vector<Shade> shades(pixels_.size());
    float lit = 0;
    float all = 1e-3F;
    for (std::size_t i = 0; i < pixels_.size(); ++i) {
        const SurfacePoint& surface = pixels_[i].surface;
        const glm::vec3 toLight = glm::vec3(light) - light.w * surface.position;
        const float cosine = surface.isSky() ? 0 : glm::dot(surface.normal, glm::normalize(toLight));
        if (cosine > 0.1F) {
            const RayFan ray{surface.position + scout_->gap * surface.normal,
                             light.w > 0 ? 1 : std::numeric_limits<float>::infinity(),
                             1,
                             {toLight}};
            shades[i] = scout_->rays.countUnblocked(ray) > 0 ? Shade::Lit : Shade::Shadowed;
        }
        // Shadows read best on a floor.
        const float weight = !pixels_[i].onSubject ? 0 : pose.indoors && surface.normal.y > 0.9F ? 4 : 1;
        all += weight;
        lit += shades[i] == Shade::Lit ? weight * std::min(2 * cosine, 1.0F) : 0;
    }
    float edges = 0;
    forEachNeighbours(size_, [&](int a, int b) {
        edges += shades[a] != Shade::Unlit && shades[b] != Shade::Unlit && shades[a] != shades[b] ? 1 : 0;
    });
    return {lit / all, edges / static_cast<float>(pixels_.size())};
}

std::vector<glm::vec3> Preview::positions() const {
    std::vector<glm::vec3> seen;
    for (const Pixel& pixel : pixels_) {
        if (pixel.onSubject) {
            seen.push_back(pixel.surface.position);
        }
    }
    return seen;
}

}  // namespace penumbra
