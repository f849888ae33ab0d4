#pragma once

#include <cstddef>
#include <functional>

namespace penumbra {

// Runs work(0) to work(count - 1) on all cores, and rethrows the first exception once all have stopped.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace penumbra
