#pragma once

#include <cstddef>
#include <string>

#include "truth/reference.h"

namespace penumbra {

// A pixel is falsely dark or lit when its visibility is wrong by more than this.
inline constexpr float falseThreshold = 0.25F;

// Error over a reference's scored pixels. With none of those, all but rmseAll is 0.
struct Score {
    double rmse = 0;
    double falseDark = 0;  // shares of the scored pixels, 0 to 1
    double falseLit = 0;
    std::size_t pixels = 0;
    double rmseAll = 0;  // over every pixel of the image, so that creases and grazed surfaces count too
};

// Throws Error when the sizes differ. A NaN counts as the worst error possible.
Score score(const FloatImage& visibility, const Reference& reference);

// One line.
std::string describeScore(const Score& error);

}  // namespace penumbra
