#include "measure/score.h"

#include <cmath>

#include "base/error.h"

namespace penumbra {

Score score(const FloatImage& visibility, const Reference& reference) {
    if (visibility.size != reference.visibility.size) {
        throw Error("the image and its reference differ in size");
    }
    Score sum;
    for (std::size_t i = 0; i < visibility.pixels.size(); ++i) {
        if (reference.scored.pixels[i] == 0) {
            continue;
        }
        const float truth = reference.visibility.pixels[i];
        const float worst = truth > 0.5F ? -1.0F : 1.0F;
        const double error = std::isfinite(visibility.pixels[i]) ? visibility.pixels[i] - truth : worst;
        sum.rmse += error * error;
        sum.falseDark += error < -falseThreshold ? 1 : 0;
        sum.falseLit += error > falseThreshold ? 1 : 0;
        ++sum.pixels;
    }
    if (sum.pixels == 0) {
        return sum;
    }
    const auto count = static_cast<double>(sum.pixels);
    return {std::sqrt(sum.rmse / count), sum.falseDark / count, sum.falseLit / count, sum.pixels};
}

}  // namespace penumbra
