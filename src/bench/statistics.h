#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <glm/vec2.hpp>

namespace penumbra {

// Of no values, both are 0.
double median(std::vector<double> values);
// Half the distance between the quartiles: half of the values lie within about this of the median.
double spread(std::vector<double> values);

// Whether two times are too close to tell apart.
bool withinSpread(double first, double firstSpread, double second, double secondSpread);

// The indices, from left to right, of the points that no other beats in both x and y: the best trade-offs.
std::vector<std::size_t> paretoFront(std::span<const glm::dvec2> points);

}  // namespace penumbra
