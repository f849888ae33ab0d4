// Near blockers inside the wide penumbra of a far one, where cells and pixels can disagree.
#include <algorithm>
#include <numeric>
#include <utility>

#include <gtest/gtest.h>

#include "support/box_scene.h"
#include "support/gl_rig.h"

namespace penumbra {
namespace {

// Low bars, whose sharp shadows cross the wide penumbra of a high roof.
Scene barsUnderARoofsEdge() {
    test::BoxScene boxes;
    boxes.floor(8).solid({{-8, 10, -8}, {0, 10.1F, 8}});
    for (const float z : {-0.5F, 0.0F, 0.5F}) {
        boxes.solid({{-2, 0.5F, z - 0.08F}, {2, 0.52F, z + 0.08F}});
    }
    return boxes.scene;
}

// Blockers pass from band to band of the filter, and cells from rate to rate.
TEST(WideningSun, ChangesThePictureByEvenSteps) {
    test::Rig rig(barsUnderARoofsEdge());
    rig.settings.light.sunDir = {0, 1, 0};
    rig.settings.camera.eye = {1, 0.45, 0.25};
    rig.settings.camera.target = {0.3, 0, 0.25};
    for (const std::string technique : {"adaptive", "layered"}) {
        std::vector<double> steps;
        FloatImage last = rig.mask(technique + ",map-size=512,sun-angle=0.5");
        for (int step = 1; step <= 11; ++step) {
            rig.settings.light.sunAngle = 0.5 + 0.5 * step;
            const FloatImage next = rig.mask(technique + ",map-size=512");
            steps.push_back(test::rmsDifference(std::exchange(last, next), next));
        }
        for (std::size_t i = 1; i + 1 < steps.size(); ++i) {
            EXPECT_LT(steps[i], 1.5 * (steps[i - 1] + steps[i + 1]) / 2) << technique << ", step " << i;
        }
    }
}

// The half of the sun that the wall could see is hidden by the ceiling. The open half is behind the wall.
TEST(WallAlongTheSun, IsDarkIndoorsAndHalfLitOutside) {
    test::Rig rig(test::BoxScene()
                      .floor(8)
                      .solid({{-4, 0, -0.02F}, {4, 3, 0}})
                      .solid({{-4, 3, -0.02F}, {0, 3.1F, 4}})
                      .scene);
    rig.settings.light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 4};
    rig.settings.camera.eye = {0, 1.2, 2};
    rig.settings.camera.target = {0, 1.2, 0};
    for (const char* technique : {"pcss", "penumbra-mask", "adaptive", "layered"}) {
        const FloatImage mask = rig.mask(technique);
        EXPECT_LT(mask.at(40, 100), 0.03) << technique;
        EXPECT_NEAR(mask.at(280, 100), 0.5, 0.03) << technique;
    }
}

class LowBars : public testing::Test {
protected:
    LowBars() {
        rig_.settings = test::with(rig_.settings, "sun-angle=6,size=320x200");
        rig_.settings.light.sunDir = {0, 1, 0};
        rig_.settings.camera.eye = {1, 0.45, 0.25};
        rig_.settings.camera.target = {0.3, 0, 0.25};
    }

    // The mask less the truth, over the lighter half of the roof's penumbra.
    std::vector<float> excessLight(const std::string& technique) {
        const Reference reference = rig_.trace("");
        const FloatImage mask = rig_.mask(technique);
        std::vector<float> excess;
        for (std::size_t i = 0; i < mask.pixels.size(); ++i) {
            const float truth = reference.visibility.pixels[i];
            if (reference.scored.pixels[i] != 0 && truth > 0.7F && truth < 0.98F) {
                excess.push_back(mask.pixels[i] - truth);
            }
        }
        EXPECT_GT(excess.size(), 2000U);
        return excess;
    }

    // The share of the borders between cells, one above another, where the mask jumps and the truth is
    // smooth.
    double shareOfSteps(const std::string& technique) {
        rig_.settings.camera.size = {800, 500};
        // Askew, or one band of a filter's taps could lie along a whole row of cells and count as steps.
        rig_.settings.camera.target = {0.3, 0, 0.3};
        const FloatImage truth = rig_.trace("").visibility;
        const FloatImage mask = rig_.mask(technique);
        int smooth = 0;
        int steps = 0;
        for (int y = 4; y < mask.size.y; y += 4) {
            for (int x = 0; x < mask.size.x; ++x) {
                const auto rise = [&](int row) { return std::abs(mask.at(x, row) - mask.at(x, row - 1)); };
                if (truth.at(x, y) > 0.1F && std::abs(truth.at(x, y) - truth.at(x, y - 1)) < 0.02F) {
                    ++smooth;
                    steps += rise(y) > std::max(rise(y - 1), rise(y + 1)) + 0.04F ? 1 : 0;
                }
            }
        }
        return static_cast<double>(steps) / smooth;
    }

private:
    test::Rig rig_{barsUnderARoofsEdge()};
};

// The bars are within the filter's reach of the floor between them, but too low to hide any light from there.
TEST_F(LowBars, DoNotDarkenTheWidePenumbraBesideThem) {
    for (const std::string technique : {"penumbra-mask", "adaptive", "layered"}) {
        const std::vector<float> excess = excessLight(technique);
        EXPECT_NEAR(std::reduce(excess.begin(), excess.end()) / static_cast<float>(excess.size()), 0, 0.03)
            << technique << "; a filter that counts every blocker has -0.058";
    }
}

// A filter that is as narrow as their own penumbrae cannot see the roof.
TEST_F(LowBars, CutNoBrightHaloOutOfIt) {
    for (const std::string technique : {"adaptive", "layered"}) {
        const std::vector<float> excess = excessLight(technique);
        const auto bright = std::ranges::count_if(excess, [](float light) { return light > 0.12F; });
        EXPECT_LT(static_cast<double>(bright) / static_cast<double>(excess.size()), 0.005)
            << technique << "; one radius for both gives 0.044";
    }
}

TEST_F(LowBars, LeaveFewStepsAtTheBordersOfCells) {
    for (const std::string technique : {"adaptive", "layered"}) {
        EXPECT_LT(shareOfSteps(technique), 0.001) << technique << "; with no fade it is over 0.0013";
    }
}

// The map is too coarse for the kerb, so only the contact checks see its shadow, and cells must heed them.
TEST(Kerb, HasNoJaggedGapInItsShadowWhereAFarWallHidesItFromTheMap) {
    test::Rig rig(test::BoxScene()
                      .floor(8)
                      .solid({{-8, 0, 6}, {0, 3, 6.1F}})
                      .solid({{-1, 0, 0}, {1, 0.1F, 0.05F}})
                      .scene);
    rig.settings = test::with(rig.settings, "sun-angle=4,map-size=256");
    rig.settings.light.sunDir = {0, 0.05, 1};
    rig.settings.camera.eye = {0.1, 0.2, -0.2};
    rig.settings.camera.target = {-0.1, 0, 0};
    const FloatImage truth = rig.trace().visibility;
    for (const std::string technique : {"adaptive", "layered"}) {
        const FloatImage mask = rig.mask(technique);
        int leaks = 0;
        for (std::size_t i = 0; i < mask.pixels.size(); ++i) {
            leaks += truth.pixels[i] == 0 && mask.pixels[i] > 0.5F ? 1 : 0;
        }
        EXPECT_LT(leaks, 10) << technique << "; cells that ignore the checks give adaptive 3229";
    }
}

int pixelsDarkerBy(float margin, const FloatImage& mask, const FloatImage& truth) {
    int count = 0;
    for (std::size_t i = 0; i < mask.pixels.size(); ++i) {
        count += mask.pixels[i] < truth.pixels[i] - margin ? 1 : 0;
    }
    return count;
}

// Beside a silhouette, a cell can pool a near blocker's radius, with which it would see only the roof.
TEST(Step, HasNoBlackSpotsAtItsCornerUnderARoofsEdge) {
    test::Rig rig(test::BoxScene()
                      .floor(8)
                      .solid({{-8, 10, -8}, {0, 10.1F, 8}})
                      .solid({{-1, 0, -1}, {0.02F, 0.1F, 0}})
                      .scene);
    rig.settings = test::with(rig.settings, "sun-angle=6,map-size=256");
    rig.settings.light.sunDir = {0, 1, -0.02};
    rig.settings.camera.eye = {-0.5, 1.2, -0.1};
    rig.settings.camera.target = {0, 0.1, 0};
    const FloatImage truth = rig.trace().visibility;
    for (const std::string technique : {"adaptive", "layered"}) {
        EXPECT_LT(pixelsDarkerBy(0.25F, rig.mask(technique), truth), 10)
            << technique << "; the near radius gives adaptive 49";
    }
}

// Some of the slats lie where two layers overlap.
TEST(Slats, AtManyHeightsAreNotCountedTwiceByLayered) {
    test::BoxScene boxes;
    boxes.floor(8).solid({{-8, 20, -8}, {-0.3F, 20.1F, 8}});
    for (int i = 0; i < 16; ++i) {
        const glm::vec3 low(-2, (i + 1) / 16.0, 0.1 * i - 0.8);
        boxes.solid({low, low + glm::vec3(4, 0.01F, 0.04F)});
    }
    test::Rig rig(boxes.scene);
    rig.settings.light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 4};
    rig.settings.camera.eye = {1.2, 0.5, 0};
    rig.settings.camera.target = {0.2, 0, 0};
    // Drivers differ here: llvmpipe gives 115, and an NVIDIA H200 gives 121.
    EXPECT_LT(pixelsDarkerBy(0.1F, rig.mask("layered"), rig.trace().visibility), 125)
        << "their product gives 207";
}

}  // namespace
}  // namespace penumbra
