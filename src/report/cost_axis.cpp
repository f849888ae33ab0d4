#include "report/cost_axis.h"

#include <array>

namespace penumbra {

std::span<const CostAxis> costAxes() {
    static constexpr std::array<CostAxis, 4> axes{{
        {"time", "time", "Map and shadow passes, ms", false,
         [](const CaseResult& result) { return result.wholeMs(); }},
        {"wave-reads", "reads by the wave", "Reads by the wave, per pixel", true,
         [](const CaseResult& result) { return result.work.value_or(Work()).reads.byWave; }},
        {"map-reads", "map reads", "Map reads per pixel", true,
         [](const CaseResult& result) { return result.work.value_or(Work()).reads.map; }},
        {"triangles", "triangles", "Triangles drawn from the light, thousands", false,
         [](const CaseResult& result) { return static_cast<double>(result.lightTriangles) / 1000; }},
    }};
    return axes;
}

}  // namespace penumbra
