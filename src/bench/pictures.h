#pragma once

#include <vector>

#include "bench/bench_results.h"

namespace penumbra {

// Visibility as linear grey, as --show shadow writes it.
ColorImage greyPicture(const FloatImage& visibility);

// A rectangle of an image; `corner` is its bottom left pixel.
struct Crop {
    glm::ivec2 corner{0};
    glm::ivec2 size{0};
};

ColorImage cropped(const ColorImage& image, const Crop& crop);

// Up to `count` rectangles that do not overlap, where the scored pixels of the cases that share this
// reference differ most from each other and from it. The greatest difference comes first.
std::vector<Crop> tellingCrops(const BenchResults& results, std::size_t reference, glm::ivec2 size,
                               int count);

}  // namespace penumbra
