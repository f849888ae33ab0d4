#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "truth/reference.h"

namespace penumbra {

// A pixel is falsely dark or lit when its visibility is wrong by more than this.
inline constexpr float falseThreshold = 0.25F;

// Why a view holds no shadow's edge, so that any technique would be right in it.
enum class EmptyView : std::uint8_t { No, OnlySky, NothingFacesLight, NothingIsLit };

// Error over a reference's scored pixels. With none of those, all but rmseAll is 0.
struct Score {
    double rmse = 0;
    double falseDark = 0;  // shares of the scored pixels, 0 to 1
    double falseLit = 0;
    std::size_t pixels = 0;
    double rmseAll = 0;  // over every pixel of the image, so that creases and grazed surfaces count too
    EmptyView empty = EmptyView::No;

    bool isEmpty() const { return empty != EmptyView::No; }
};

// Throws Error when the sizes differ. A NaN counts as the worst error possible.
Score score(const FloatImage& visibility, const Reference& reference);

// The RMSE of a picture from Show::Transmittance, over every pixel and channel. Throws Error when the sizes
// differ.
double transmittanceError(const Image<glm::vec4>& transmittance, const Reference& reference);

// For an empty score, a sentence that says so and names the likely cause. For any other, nothing.
std::string emptyScoreWarning(const Score& error, LightKind light);

// One line of figures, and then any such warning.
std::string describeScore(const Score& error, LightKind light);

}  // namespace penumbra
