#include "bench/self_check.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "base/platform.h"
#include "placement/resolve_view.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

// The roof is at a height of 1.
constexpr double checkSunDegrees = 6;
constexpr double checkLampHeight = 4;
constexpr double checkLampRadius = 0.15;

// A hard edge has an RMSE of 0.26 across the penumbra of a disc.
constexpr double mostPenumbraRmse = 0.06;
constexpr double mostOuterRmse = 0.02;
// In half-widths of the penumbra. It leaves room for the techniques whose kernel has a fixed size.
constexpr double outerOffset = 3;

double openFraction(LightKind kind, double offset) {
    const double x = std::clamp(offset, -1.0, 1.0);
    return kind == LightKind::Rect ? (1 + x) / 2
                                   : 0.5 + (x * std::sqrt(1 - x * x) + std::asin(x)) / std::numbers::pi;
}

double offsetUnderFlatLamp(glm::dvec2 floor) {
    return floor.x * (checkLampHeight - 1) / checkLampRadius;
}

// The plane through the point and the edge cuts the cone that the sphere fills.
double offsetUnderSphere(glm::dvec2 floor) {
    const double toCentre = glm::length(glm::dvec3(floor, checkLampHeight));
    const double centreFromPlane = floor.x * (checkLampHeight - 1) / std::hypot(floor.x, 1.0);
    return std::tan(std::asin(centreFromPlane / toCentre)) / std::tan(std::asin(checkLampRadius / toCentre));
}

struct RootMeanSquare {
    double sum = 0;
    int count = 0;

    void add(double value) {
        sum += value * value;
        ++count;
    }
    double value() const { return std::sqrt(sum / std::max(count, 1)); }
};

}  // namespace

std::filesystem::path selfCheckScene() {
    return assetDirectory() / "check" / "half-roof.obj";
}

std::vector<SelfCheck> selfChecks() {
    const auto under = [](LightKind kind) {
        return Settings{.camera = {.size = {256, 144}, .eye = glm::dvec3(0, 0.4, 0), .target = glm::dvec3(0)},
                        .light = {.kind = kind,
                                  .sunDir = glm::dvec3(0, 1, 0),
                                  .sunAngle = checkSunDegrees,
                                  .position = glm::dvec3(0, checkLampHeight, 0),
                                  .target = glm::dvec3(0),
                                  .radius = checkLampRadius,
                                  .width = 2 * checkLampRadius,
                                  .height = 2 * checkLampRadius},
                        .display = {.show = Show::Shadow},
                        .map = {.size = 512}};
    };
    Settings grazed = under(LightKind::Sun);
    grazed.camera.eye = {1, 0.8, 0};
    grazed.camera.target = {2, 0, 0.3};
    grazed.light.sunDir = {1, 0.25, 0.4};
    return {{"sun", under(LightKind::Sun),
             [](glm::dvec2 floor) { return floor.x / std::tan(glm::radians(checkSunDegrees / 2)); }},
            {"low sun", grazed, [](glm::dvec2 /*floor*/) { return 2 * outerOffset; }},
            {"spot", under(LightKind::Spot), offsetUnderFlatLamp},
            {"point", under(LightKind::Point), offsetUnderSphere},
            {"rect", under(LightKind::Rect), offsetUnderFlatLamp}};
}

SelfCheckResult judge(const SelfCheck& check, const Camera& camera, const FloatImage& visibility,
                      bool followsLight) {
    const glm::dvec3 eye = check.settings.camera.eye.value();  // in the file's coordinates
    RootMeanSquare penumbra;
    RootMeanSquare outer;
    for (int y = 0; y < visibility.size.y; ++y) {
        for (int x = 0; x < visibility.size.x; ++x) {
            const glm::dvec3 ray = camera.rayThrough(glm::vec2(x, y) + 0.5F);
            const glm::dvec3 floor = eye - ray * eye.y / ray.y;
            const double offset = check.offset({floor.x, floor.z});
            const double error = visibility.at(x, y) - openFraction(check.settings.light.kind, offset);
            if (std::abs(offset) < 1) {
                penumbra.add(error);
            } else if (std::abs(offset) > outerOffset) {
                outer.add(error);
            }
        }
    }
    return {penumbra.value(), outer.value(),
            outer.value() < mostOuterRmse && (!followsLight || penumbra.value() < mostPenumbraRmse)};
}

SelfCheckResult runSelfCheck(const SelfCheck& check, std::string_view technique, gl::Programs& programs,
                             const GpuScene& scene) {
    Settings settings = check.settings;
    settings.technique.name = technique;
    Renderer renderer(programs, scene);
    renderer.draw(settings);
    return judge(check, resolveView(settings, scene.scene()).camera, renderer.visibility().readFloat(),
                 findTechnique(technique)->followsLight);
}

}  // namespace penumbra
