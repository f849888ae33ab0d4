#pragma once

#include <vector>

namespace penumbra {

// Of no values, both are 0.
double median(std::vector<double> values);
// Half the distance between the quartiles: half of the values lie within about this of the median.
double spread(std::vector<double> values);

// Whether two times are too close to tell apart.
bool withinSpread(double first, double firstSpread, double second, double secondSpread);

}  // namespace penumbra
