#include "views/view_fractions.h"

#include <limits>

#include "placement/resolve_view.h"

namespace penumbra {

ViewFractions measureView(const Scout& scout, const NamedView& named, float tooNear) {
    constexpr glm::ivec2 previewSize{32, 18};
    constexpr int rimRays = 8;
    Settings settings{.camera = {.size = previewSize}, .light = {.sunAngle = 2}};
    completeSettings(settings, named);
    const View view = resolveView(settings, scout.scene);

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
    int abyss = 0;
    int lit = 0;
    int penumbra = 0;
    for (int i = 0; i < pixels; ++i) {
        const glm::vec2 pixel = glm::vec2(i % previewSize.x, i / previewSize.x) + 0.5F;
        const glm::vec3 direction = view.camera.rayThrough(pixel);
        const SurfacePoint surface =
            scout.rays.firstHit({.origin = view.camera.eye, .direction = direction, .kind = RayKind::Camera});
        abyss += surface.isSky() && direction.y < 0 ? 1 : 0;
        if (surface.hit.distance < tooNear || !surface.hit.front) {
            ++useless;
        } else if (glm::dot(surface.normal, sun) > 0) {
            rim.origin = surface.position + surface.clearance * surface.normal;
            const int unblocked = scout.rays.countUnblocked(rim);
            lit += unblocked == rimRays ? 1 : 0;
            penumbra += unblocked > 0 && unblocked < rimRays ? 1 : 0;
        }
    }
    const auto fraction = [](int count) { return static_cast<float>(count) / pixels; };
    return {fraction(useless), fraction(abyss), fraction(lit), fraction(penumbra)};
}

}  // namespace penumbra
