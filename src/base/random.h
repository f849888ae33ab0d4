#pragma once

#include <cmath>
#include <random>

namespace penumbra {

// The same numbers on every platform. The standard fixes mt19937's output, but not its distributions'.
class SeededRandom {
public:
    explicit SeededRandom(unsigned seed) : engine_(seed) {}

    float next() { return std::ldexp(static_cast<float>(engine_() >> 8U), -24); }
    float between(float low, float high) { return low + (high - low) * next(); }

private:
    std::mt19937 engine_;
};

}  // namespace penumbra
