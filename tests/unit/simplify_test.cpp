#include "geometry/simplify.h"

#include <gtest/gtest.h>
#include <glm/geometric.hpp>

namespace penumbra::casters {
namespace {

// A flat square of unit cells. With `gap`, each cell's diagonal has a vertex on one side only, that far from
// it.
struct Sheet {
    static constexpr std::uint32_t side = 16;
    std::vector<glm::vec3> positions;
    Indices indices;

    explicit Sheet(std::optional<float> gap) {
        for (std::uint32_t y = 0; y <= side; ++y) {
            for (std::uint32_t x = 0; x <= side; ++x) {
                positions.emplace_back(x, y, 0);
            }
        }
        for (std::uint32_t cell = 0; cell < side * side; ++cell) {
            const std::uint32_t a = cell + cell / side;
            const std::uint32_t c = a + side + 2;
            indices.insert(indices.end(), {a, c, c - 1});
            if (!gap) {
                indices.insert(indices.end(), {a, a + 1, c});
                continue;
            }
            const auto middle = static_cast<std::uint32_t>(positions.size());
            positions.push_back(positions[a] + glm::vec3(0.5F + *gap, 0.5F, 0));
            indices.insert(indices.end(), {a, a + 1, middle, middle, a + 1, c});
        }
    }

    float areaOf(const Indices& corners) const {
        float area = 0;
        for (std::size_t i = 0; i < corners.size(); i += 3) {
            const glm::vec3 first = positions[corners[i]];
            area += glm::cross(positions[corners[i + 1]] - first, positions[corners[i + 2]] - first).z / 2;
        }
        return area;
    }
};

TEST(Simplify, LeavesOfAFlatSheetLittleMoreThanItsBorderNeedsWithOrWithoutTJunctions) {
    for (const Sheet& sheet : {Sheet(std::nullopt), Sheet(0.0F), Sheet(1e-5F)}) {
        const SimplifiedCopy copy = simplified(sheet.indices, sheet.positions).value_or(SimplifiedCopy{});
        EXPECT_LT(copy.indices.size() / 3, 1.5 * 4 * Sheet::side);
        EXPECT_NEAR(sheet.areaOf(copy.indices), Sheet::side * Sheet::side, 0.01);
        EXPECT_LT(copy.error, 1e-3);
    }
}

TEST(Simplify, ClosesNoSlitThatLightWouldPass) {
    const Sheet sheet(0.02F);
    const SimplifiedCopy copy =
        simplified(sheet.indices, sheet.positions).value_or(SimplifiedCopy{sheet.indices});
    EXPECT_NEAR(sheet.areaOf(copy.indices), Sheet::side * Sheet::side * (1 - 0.02 / 2), 0.01);
}

}  // namespace
}  // namespace penumbra::casters
