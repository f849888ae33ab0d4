#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <glm/vec3.hpp>

namespace penumbra::casters {

using Indices = std::vector<std::uint32_t>;

struct SimplifiedCopy {
    Indices indices;
    float error = 0;  // how far it strays from the original
};

// The copy keeps the original's border, so it meets its neighbours without cracks. There is none if it would
// save little, or lose thin parts.
std::optional<SimplifiedCopy> simplified(const Indices& indices, std::span<const glm::vec3> positions);

}  // namespace penumbra::casters
