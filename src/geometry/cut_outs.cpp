#include "geometry/cut_outs.h"

#include <algorithm>
#include <array>
#include <vector>

namespace penumbra {
namespace {

// So many lines in each direction are enough to judge by.
constexpr int measuredLines = 61;

// The lengths of the runs of holes, and of solid texels.
using Runs = std::array<std::vector<int>, 2>;

bool passes(Rgba8 texel, float cutoff) {
    return static_cast<float>(texel.a) >= 255 * cutoff;
}

// The line is taken to repeat.
void addRuns(const ColorImage& image, float cutoff, int axis, int line, Runs& runs) {
    const int length = image.size[axis];
    const auto isSolid = [&](int place) {
        return passes(axis == 0 ? image.at(place % length, line) : image.at(line, place % length), cutoff);
    };
    std::vector<int> edges;
    for (int place = 1; place <= length; ++place) {
        if (isSolid(place) != isSolid(place - 1)) {
            edges.push_back(place);
        }
    }
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const int end = i + 1 < edges.size() ? edges[i + 1] : edges.front() + length;
        runs.at(isSolid(edges[i]) ? 1 : 0).push_back(end - edges[i]);
    }
}

}  // namespace

ColorImage withHardAlpha(ColorImage image, float cutoff) {
    for (Rgba8& texel : image.pixels) {
        texel.a = passes(texel, cutoff) ? 255 : 0;
    }
    return image;
}

float featureWidthOf(const ColorImage& image, float cutoff) {
    Runs runs;
    for (int axis = 0; axis < 2; ++axis) {
        for (int line = 0; line < measuredLines; ++line) {
            addRuns(image, cutoff, axis, line * image.size[1 - axis] / measuredLines, runs);
        }
    }
    int width = 0;
    for (std::vector<int>& lengths : runs) {
        if (lengths.empty()) {
            return static_cast<float>(std::max(image.size.x, image.size.y));
        }
        const auto ninthDecile = lengths.begin() + 9 * std::ssize(lengths) / 10;
        std::ranges::nth_element(lengths, ninthDecile);
        width = std::max(width, *ninthDecile);
    }
    return static_cast<float>(width);
}

}  // namespace penumbra
