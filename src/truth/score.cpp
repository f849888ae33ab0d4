#include "truth/score.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/error.h"

namespace penumbra {
namespace {

EmptyView emptinessOf(const Reference& reference) {
    bool anyScored = false;
    for (std::size_t i = 0; i < reference.scored.pixels.size(); ++i) {
        if (reference.scored.pixels[i] != 0) {
            if (reference.visibility.pixels[i] > 0) {
                return EmptyView::No;
            }
            anyScored = true;
        }
    }
    if (anyScored) {
        return EmptyView::NothingIsLit;
    }
    const bool allWhite =
        std::ranges::all_of(reference.visibility.pixels, [](float value) { return value == 1; });
    return allWhite ? EmptyView::OnlySky : EmptyView::NothingFacesLight;
}

}  // namespace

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
            std::sqrt(sum.rmseAll),      emptinessOf(reference)};
}

double transmittanceError(const Image<glm::vec4>& transmittance, const Reference& reference) {
    if (transmittance.size != reference.transmittance.size) {
        throw Error("the image and its reference differ in size");
    }
    double sum = 0;
    for (std::size_t i = 0; i < transmittance.pixels.size(); ++i) {
        const glm::vec3 error = transmittance.pixels[i] - reference.transmittance.pixels[i];
        sum += glm::dot(error, error);
    }
    return std::sqrt(sum / (3.0 * static_cast<double>(transmittance.pixels.size())));
}

std::string emptyScoreWarning(const Score& error, LightKind light) {
    const bool sun = light == LightKind::Sun;
    std::string_view finding;
    std::string_view cause;
    switch (error.empty) {
        case EmptyView::No:
            return {};
        case EmptyView::OnlySky:
            finding = "the camera sees no surface that can be scored";
            cause = "Check --eye, --target and --up.";
            break;
        case EmptyView::NothingFacesLight:
            finding = "no surface in view faces the light";
            cause = sun ? "--sun-dir points toward the sun, so check its sign."
                        : "The lamp may be behind the surfaces, or aimed away from them.";
            break;
        case EmptyView::NothingIsLit:
            finding = "no light reaches any surface in view";
            cause = sun ? "The room may be closed, or --sun-dir, which points toward the sun, may have the "
                          "wrong sign."
                        : "The lamp may be shut in its fixture or in a wall, so move --light-position.";
            break;
    }
    return fmt::format("The error means nothing, because {}. {}", finding, cause);
}

std::string describeScore(const Score& error, LightKind light) {
    if (error.pixels == 0) {
        return fmt::format("No RMSE, over 0 pixels; {:.4f} over all pixels\n{}", error.rmseAll,
                           emptyScoreWarning(error, light));
    }
    return fmt::format(
        "RMSE {:.4f} over {} pixels; {:.2f}% falsely dark, {:.2f}% falsely lit; {:.4f} over all pixels{}",
        error.rmse, error.pixels, 100 * error.falseDark, 100 * error.falseLit, error.rmseAll,
        error.isEmpty() ? "\n" + emptyScoreWarning(error, light) : "");
}

}  // namespace penumbra
