#include "views/random_view.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/random.h"
#include "placement/resolve_view.h"
#include "rays/ray_scene.h"
#include "views/scout.h"

namespace penumbra {
namespace {

constexpr int maxCandidates = 4000;
constexpr glm::ivec2 previewSize{32, 18};
constexpr int rimRays = 8;

// The least fraction of the picture that is in penumbra, and that is lit.
constexpr float wantedFraction = 0.1F;
// The most that is sky, the backs of surfaces or right before the lens.
constexpr float maxUselessFraction = 0.3F;

// 1 or more for a view that will do.
float suitability(const RayScene& rays, const View& view, float tooNear) {
    const glm::vec3 sun = view.light.towardLight;
    const glm::vec3 side = glm::normalize(glm::cross(sun, {0, 1, 0}));
    RayFan rim{.maxDistance = std::numeric_limits<float>::infinity(), .count = rimRays};
    for (int i = 0; i < rimRays; ++i) {
        const glm::vec3 around = compassDirection(360.0F * static_cast<float>(i) / rimRays);
        rim.directions.at(i) =
            sun + view.light.tanRadius * (around.x * side + around.z * glm::cross(sun, side));
    }
    constexpr int pixels = previewSize.x * previewSize.y;
    int useless = 0;
    int lit = 0;
    int penumbra = 0;
    for (int i = 0; i < pixels; ++i) {
        const glm::vec2 pixel = glm::vec2(i % previewSize.x, i / previewSize.x) + 0.5F;
        const SurfacePoint surface = rays.firstHit(
            {.origin = view.camera.eye, .direction = view.camera.rayThrough(pixel), .kind = RayKind::Camera});
        if (surface.hit.distance < tooNear || !surface.hit.front) {
            ++useless;
        } else if (glm::dot(surface.normal, sun) > 0) {
            rim.origin = surface.position + surface.clearance * surface.normal;
            const int unblocked = rays.countUnblocked(rim);
            lit += unblocked == rimRays ? 1 : 0;
            penumbra += unblocked > 0 && unblocked < rimRays ? 1 : 0;
        }
    }
    return useless > maxUselessFraction * pixels
               ? 0
               : static_cast<float>(std::min(lit, penumbra)) / (wantedFraction * pixels);
}

}  // namespace

NamedView randomView(const Scene& scene, unsigned seed) {
    const RayScene rays(scene, RayScene::Build::ForFewRays);
    const Bounds box = subjectBounds(scene);
    SeededRandom random(seed);
    const auto direction = [&](float lowest, float highest) {
        const float azimuth = random.between(0, 360);
        return glm::dvec3(compassDirection(azimuth, random.between(lowest, highest)));
    };
    NamedView best;
    float bestSuitability = -1;
    for (int candidate = 0; candidate < maxCandidates && bestSuitability < 1; ++candidate) {
        const glm::vec3 place{random.between(0.1F, 0.9F), random.between(0.1F, 0.6F),
                              random.between(0.1F, 0.9F)};
        NamedView view{.name = fmt::format("random-{}", seed),
                       .eye = scene.origin + glm::dvec3(box.min + place * box.extent())};
        view.target = view.eye + 0.1 * box.diagonal() * direction(-45, 5);
        view.sunDir = direction(25, 80);
        Settings settings{.camera = {.size = previewSize}, .light = {.sunAngle = 2}};
        completeSettings(settings, view);
        const float suited = suitability(rays, resolveView(settings, scene), 0.03F * box.diagonal());
        if (suited > bestSuitability) {
            bestSuitability = suited;
            best = view;
        }
    }
    return best;
}

}  // namespace penumbra
