#include "bench/swimming.h"

#include "placement/resolve_view.h"

#include <cmath>
#include <functional>

#include <gtest/gtest.h>

namespace penumbra {
namespace {

// A floor at y = 0, shaded by any function of the point and of the step along the path.
double swimmingOfFloor(float scale, const std::function<float(glm::vec3, int)>& shade,
                       float laterHeight = 0) {
    const Settings start{
        .camera = {.size = {160, 90}, .eye = glm::dvec3(0, 3 * scale, 2 * scale), .target = glm::dvec3(0)},
        .light = {.sunDir = glm::dvec3(0, 1, 0)}};
    const auto frameAt = [&](const Settings& settings, int step) {
        SeenFrame frame{resolveCamera(settings.camera, {glm::vec3(-scale), glm::vec3(scale)}, glm::dvec3(0)),
                        FloatImage(start.camera.size), FloatImage(start.camera.size)};
        for (int y = 0; y < start.camera.size.y; ++y) {
            for (int x = 0; x < start.camera.size.x; ++x) {
                const glm::vec3 ray = frame.camera.rayThrough(glm::vec2(x, y) + 0.5F);
                const float distance = (static_cast<float>(step) * laterHeight - frame.camera.eye.y) / ray.y;
                frame.depth.at(x, y) = frame.camera.nearDistance / distance;
                frame.visibility.at(x, y) = shade((frame.camera.eye + distance * ray) / scale, step);
            }
        }
        return frame;
    };
    const SeenFrame first = frameAt(start, 0);
    SwimmingMeter meter;
    meter.add(first, frameAt(alongSwimmingPath(start, first, 3), 1));
    return meter.value();
}

float wavesOnFloor(glm::vec3 point, int /*step*/) {
    return 0.5F + 0.4F * std::sin(3 * point.x);
}

TEST(Swimming, ShadowsFixedToTheSurfaceDoNotSwim) {
    EXPECT_LT(swimmingOfFloor(1, wavesOnFloor), 0.001);
}

TEST(Swimming, AChangeAtEveryPointIsMeasuredExactlyAtAnyScale) {
    for (const float scale : {0.01F, 100.0F}) {
        const auto brightening = [](glm::vec3 point, int step) {
            return wavesOnFloor(point, 0) + 0.1F * static_cast<float>(step);
        };
        EXPECT_NEAR(swimmingOfFloor(scale, brightening), 0.1, 0.001);
    }
}

TEST(Swimming, ANewlySeenSurfaceDoesNotCount) {
    EXPECT_EQ(swimmingOfFloor(
                  1, [](glm::vec3, int step) { return static_cast<float>(step); }, 0.5F),
              0);
}

}  // namespace
}  // namespace penumbra
