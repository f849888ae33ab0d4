#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <glm/vec2.hpp>

namespace penumbra {

// Where a scatter plot's parts lie on the screen, whose y runs down. Both axes start at 0.
class PlotLayout {
public:
    PlotLayout(std::span<const glm::dvec2> values, glm::vec2 topLeft, glm::vec2 bottomRight);

    const std::vector<double>& xTicks() const { return xTicks_; }
    const std::vector<double>& yTicks() const { return yTicks_; }
    glm::vec2 pixelOf(glm::dvec2 value) const;
    const std::vector<glm::vec2>& points() const { return points_; }
    // The nearest point, if it is within reach.
    std::optional<std::size_t> pointNear(glm::vec2 pixel, float reach) const;

private:
    glm::vec2 topLeft_;
    glm::vec2 bottomRight_;
    std::vector<double> xTicks_;
    std::vector<double> yTicks_;
    std::vector<glm::vec2> points_;
};

}  // namespace penumbra
