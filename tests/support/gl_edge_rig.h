#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/box_scene.h"
#include "support/gl_rig.h"

namespace penumbra::test {

// A plate over the half x < 0 of a floor, lit from straight above and seen from below the plate, looking
// down. Its shadow has an exact answer.
class EdgeRig : public Rig {
public:
    explicit EdgeRig(float plateHeight)
        : Rig(BoxScene()
                  .floor(6)
                  .solid({{-4, plateHeight, -4}, {0, plateHeight + 0.002F, 4}})
                  .solid({{5, 0, 5}, {5.5F, 5, 5.5F}})
                  .scene) {
        settings.camera.eye = {0, 0.6, 0};
        settings.camera.target = {0, 0, 0};
        settings.light.sunDir = {0, 1, 0};
        settings.light.sunAngle = 5;
    }

    // The share of a disc that a straight edge leaves open, `offset` radii from its middle.
    static float openShare(float offset) {
        const float x = std::clamp(offset, -1.0F, 1.0F);
        return 0.5F + (x * std::sqrt(1 - x * x) + std::asin(x)) / std::numbers::pi_v<float>;
    }

    FloatImage exactMask(float penumbraRadius) const {
        FloatImage exact(settings.camera.size);
        for (int y = 0; y < exact.size.y; ++y) {
            for (int x = 0; x < exact.size.x; ++x) {
                exact.at(x, y) = openShare(floorX(x) / penumbraRadius);
            }
        }
        return exact;
    }

    // From the integral of v (1 - v) across the edge, which for a disc is 128 r / (45 pi^2).
    float measuredRadius(const FloatImage& image) const {
        float integral = 0;
        for (int x = 0; x < image.size.x; ++x) {
            float mean = 0;
            for (int y = 0; y < image.size.y; ++y) {
                mean += image.at(x, y) / static_cast<float>(image.size.y);
            }
            integral += mean * (1 - mean) * (floorX(1) - floorX(0));
        }
        return integral * 45 * std::numbers::pi_v<float> * std::numbers::pi_v<float> / 128;
    }

private:
    float floorX(int column) const {
        const Camera camera = view().camera;
        return camera.eye.x + camera.eye.y * camera.rayThrough({static_cast<float>(column) + 0.5F, 0}).x;
    }
};

}  // namespace penumbra::test
