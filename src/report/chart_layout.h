#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <glm/vec2.hpp>

namespace penumbra {

// Round values to mark on an axis: from 0 to the first that is at least `largest`.
std::vector<double> axisTicks(double largest);

struct ChartLabel {
    glm::vec2 point{0};        // in pixels, as are all below
    glm::vec2 size{0};         // of the text
    bool prefersLeft = false;  // as on the front, whose line leaves to the right
};

// The top left corner of each label, within the area from `low` to `high`, as near to its point as it can
// be while it covers no other label and no marker.
std::vector<glm::vec2> placeLabels(std::span<const ChartLabel> labels, glm::vec2 low, glm::vec2 high,
                                   float markerRadius);

}  // namespace penumbra
