#include "scene/panes.h"

#include <algorithm>
#include <array>

#include <glm/gtc/color_space.hpp>

namespace penumbra {
namespace {

// How much of the material is there.
float presentFraction(const Material& material, float alpha) {
    if (material.alphaCutoff == 0 || material.paneAlpha == PaneAlpha::LacksTransmission) {
        return 1;
    }
    return material.paneAlpha == PaneAlpha::Cuts ? glm::step(material.alphaCutoff, alpha) : alpha;
}

}  // namespace

glm::vec4 linearOfTexel(Rgba8 texel) {
    static const std::array<float, 256> linear = [] {
        std::array<float, 256> table{};
        for (std::size_t code = 0; code < table.size(); ++code) {
            table[code] = glm::convertSRGBToLinear(glm::vec3(static_cast<float>(code) / 255)).r;
        }
        return table;
    }();
    return {linear[texel.r], linear[texel.g], linear[texel.b], static_cast<float>(texel.a) / 255};
}

bool isPaneAt(const Material& material, glm::vec4 paint) {
    const bool isClear = material.isGlass() || (material.glassInHoles && paint.a < material.alphaCutoff);
    return isClear && material.coverage * presentFraction(material, paint.a) > 0;
}

glm::vec3 paneTint(const Material& material, glm::vec4 paint) {
    // What is blended away has no colour left to give.
    constexpr float fullyColoredCoverage = 0.05F;
    const float present = presentFraction(material, paint.a);
    const bool isMapped = material.paneAlpha == PaneAlpha::LacksTransmission && material.alphaCutoff > 0;
    const float stopped = material.opacity * (isMapped ? 1 - material.transmission * (1 - paint.a) : present);
    const float colored = std::min(material.coverage * present / fullyColoredCoverage, 1.0F);
    const glm::vec3 color = material.baseColor * material.filter * glm::vec3(paint);
    return glm::clamp((1 - stopped) * glm::mix(glm::vec3(1), color, colored), 0.0F, 1.0F);
}

}  // namespace penumbra
