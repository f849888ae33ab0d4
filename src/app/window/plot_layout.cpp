#include "app/window/plot_layout.h"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "report/chart_layout.h"

namespace penumbra {

PlotLayout::PlotLayout(std::span<const glm::dvec2> values, glm::vec2 topLeft, glm::vec2 bottomRight)
    : topLeft_(topLeft), bottomRight_(bottomRight) {
    glm::dvec2 largest(1e-6);
    for (const glm::dvec2 value : values) {
        largest = glm::max(largest, value);
    }
    xTicks_ = axisTicks(largest.x);
    yTicks_ = axisTicks(largest.y);
    for (const glm::dvec2 value : values) {
        points_.push_back(pixelOf(value));
    }
}

glm::vec2 PlotLayout::pixelOf(glm::dvec2 value) const {
    const glm::vec2 share = value / glm::dvec2(xTicks_.back(), yTicks_.back());
    return glm::mix(topLeft_, bottomRight_, glm::vec2(share.x, 1 - share.y));
}

std::optional<std::size_t> PlotLayout::pointNear(glm::vec2 pixel, float reach) const {
    std::optional<std::size_t> nearest;
    for (std::size_t i = 0; i < points_.size(); ++i) {
        if (const float distance = glm::distance(points_[i], pixel); distance <= reach) {
            nearest = i;
            reach = distance;
        }
    }
    return nearest;
}

}  // namespace penumbra
