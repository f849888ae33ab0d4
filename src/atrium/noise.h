#pragma once

#include <cstdint>

#include <glm/common.hpp>
#include <glm/vec2.hpp>

namespace penumbra::atrium {

// From 0 to 1, and the same with every compiler, which the standard distributions are not.
inline float chance(int a, int b = 0, int c = 0) {
    std::uint32_t bits = 0x9E3779B9U;
    for (const int part : {a, b, c}) {
        bits = (bits ^ static_cast<std::uint32_t>(part)) * 0x85EBCA6BU;
        bits = (bits ^ (bits >> 15U)) * 0xC2B2AE35U;
        bits ^= bits >> 13U;
    }
    return static_cast<float>(bits >> 8U) / (1U << 24U);
}

// Fractal value noise, mostly within -1 to 1, that repeats with each unit of `uv`.
inline float mottle(glm::vec2 uv, glm::ivec2 cells, int octaves, int seed) {
    float sum = 0;
    float strength = 1;
    for (int octave = 0; octave < octaves; ++octave, cells *= 2, strength *= 0.6F) {
        const glm::vec2 point = glm::fract(uv + 0.37F * static_cast<float>(octave)) * glm::vec2(cells);
        const glm::ivec2 cell(point);
        const glm::vec2 blend = glm::smoothstep(0.0F, 1.0F, glm::fract(point));
        const auto corner = [&](int x, int y) {
            return chance((cell.x + x) % cells.x, (cell.y + y) % cells.y, 16 * seed + octave);
        };
        const float value = glm::mix(glm::mix(corner(0, 0), corner(1, 0), blend.x),
                                     glm::mix(corner(0, 1), corner(1, 1), blend.x), blend.y);
        sum += strength * 1.4F * (value - 0.5F);
    }
    return sum;
}

}  // namespace penumbra::atrium
