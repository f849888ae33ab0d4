#include "truth/score.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/error.h"

namespace penumbra {

Score score(const FloatImage& visibility, const Reference& reference) {
    if (visibility.size != reference.visibility.size) {
        throw Error("the image and its reference differ in size");
    }
    Score sum;
    for (std::size_t i = 0; i < visibility.pixels.size(); ++i) {
        const float truth = reference.visibility.pixels[i];
        const float worst = truth > 0.5F ? -1.0F : 1.0F;
        const double error = std::isfinite(visibility.pixels[i]) ? visibility.pixels[i] - truth : worst;
        sum.rmseAll += error * error / static_cast<double>(visibility.pixels.size());
        if (reference.scored.pixels[i] != 0) {
            sum.rmse += error * error;
            sum.falseDark += error < -falseThreshold ? 1 : 0;
            sum.falseLit += error > falseThreshold ? 1 : 0;
            ++sum.pixels;
        }
    }
    const double count = std::max(static_cast<double>(sum.pixels), 1.0);
    return {std::sqrt(sum.rmse / count), sum.falseDark / count, sum.falseLit / count, sum.pixels,
            std::sqrt(sum.rmseAll)};
}

std::string describeScore(const Score& error) {
    return fmt::format(
        "RMSE {:.4f} over {} pixels; {:.2f}% falsely dark, {:.2f}% falsely lit; {:.4f} over all pixels",
        error.rmse, error.pixels, 100 * error.falseDark, 100 * error.falseLit, error.rmseAll);
}

}  // namespace penumbra
