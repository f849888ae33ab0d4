#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

#include "render/renderer.h"

namespace penumbra {

// A floor under the straight edge of a roof, whose shadow has a closed form under every kind of light.
std::filesystem::path selfCheckScene();

struct SelfCheck {
    std::string_view name;
    Settings settings;
    // How far a point of the floor is from the middle of the penumbra, in its half-widths, toward the light.
    std::function<double(glm::dvec2 floor)> offset;
};

std::vector<SelfCheck> selfChecks();

struct SelfCheckResult {
    double penumbraRmse = 0;
    double outerRmse = 0;  // well away from the edge, where acne and leaks show
    bool passed = false;
};

// Judges a picture of visibility. Only a technique that follows the light is held to the penumbra's shape.
SelfCheckResult judge(const SelfCheck& check, const Camera& camera, const FloatImage& visibility,
                      bool followsLight);

SelfCheckResult runSelfCheck(const SelfCheck& check, std::string_view technique, gl::Programs& programs,
                             const GpuScene& scene);

}  // namespace penumbra
