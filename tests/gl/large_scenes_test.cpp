// The fault scenes that have a limit on their error: large worlds, thin things, and lamps close to walls.
#include <gtest/gtest.h>

#include "support/gl_rig.h"

namespace penumbra {
namespace {

struct Fault {
    std::string scene;
    std::size_t view = 0;
    std::string settings = "sun-angle=0.53";
    double limit = 0;
    bool everyPixel = false;
    bool layeredOnly = false;  // one map cannot hold it
    std::optional<glm::dvec3> lamp;
};

void PrintTo(const Fault& fault,
             std::ostream* out) {  // NOLINT(readability-identifier-naming): GoogleTest's name
    *out << fault.scene;
}

class FaultScenes : public testing::TestWithParam<Fault> {};

TEST_P(FaultScenes, MatchTheRays) {
    const Fault& fault = GetParam();
    test::Rig rig(fault.scene, fault.view);
    rig.settings = test::with(rig.settings, "size=640x360,fov=55," + fault.settings);
    if (fault.lamp) {
        rig.settings = test::with(rig.settings, "light=spot,spot-cone=80");
        rig.settings.light.position = fault.lamp;
        rig.settings.light.target = glm::dvec3(0);
    }
    const Reference reference = rig.trace();
    for (const std::string technique : {"pcss", "penumbra-mask", "adaptive", "layered", "traced"}) {
        if (!fault.layeredOnly || technique == "layered" || technique == "traced") {
            const Score error = score(rig.mask(technique), reference);
            EXPECT_LT(fault.everyPixel ? error.rmseAll : error.rmse, fault.limit) << technique;
        }
    }
}

INSTANTIATE_TEST_SUITE_P(
    Kinds, FaultScenes,
    testing::Values(
        Fault{.scene = "big-world", .limit = 0.03, .everyPixel = true},
        Fault{.scene = "big-world", .view = 1, .limit = 0.015},
        Fault{.scene = "big-world", .view = 2, .limit = 0.015}, Fault{.scene = "near-clip", .limit = 0.03},
        Fault{.scene = "graze", .limit = 0.01, .everyPixel = true},
        Fault{.scene = "holes", .limit = 0.015, .everyPixel = true},
        Fault{.scene = "mast-search", .settings = "sun-angle=4", .limit = 0.018},
        Fault{.scene = "wire-dashes", .limit = 0.014},
        Fault{.scene = "room-leak", .settings = "sun-angle=2", .limit = 0.01, .everyPixel = true},
        Fault{.scene = "room-leak", .view = 0, .settings = "sun-angle=2,map-size=128", .limit = 0.01},
        Fault{.scene = "spot-near", .settings = "spot-radius=0.04", .limit = 0.04, .lamp = {{0, 4, 0}}},
        Fault{.scene = "slab", .settings = "sun-angle=5", .limit = 0.02, .layeredOnly = true},
        Fault{.scene = "ridge", .limit = 0.03, .layeredOnly = true},
        Fault{.scene = "spot-steps",
              .settings = "spot-radius=0.6",
              .limit = 0.016,
              .layeredOnly = true,
              .lamp = {{-4, 4, -3.5}}},
        // A wide kernel's bias must not reach through a wall or a shelf.
        Fault{.scene = "next-door", .limit = 0.014, .everyPixel = true},
        Fault{.scene = "next-door", .view = 1, .limit = 0.006, .everyPixel = true},
        Fault{.scene = "strip-leak", .limit = 0.055},
        // A lamp's texels must be where the camera looks.
        Fault{.scene = "far-lamp", .limit = 0.045}, Fault{.scene = "wide-spot", .limit = 0.025},
        // The contact trace must leave lit, grazed corners alone.
        Fault{.scene = "sconce", .limit = 0.018, .everyPixel = true},
        Fault{.scene = "terraces", .settings = "sun-angle=2", .limit = 0.016, .everyPixel = true},
        // Holes must survive simplifying, and be dithered where they are finer than the map.
        Fault{.scene = "thin-sheet", .limit = 0.018},
        Fault{.scene = "net", .limit = 0.06, .everyPixel = true},
        Fault{.scene = "cage", .limit = 0.035, .layeredOnly = true},
        Fault{.scene = "blinds", .settings = "sun-angle=2", .limit = 0.025, .layeredOnly = true}),
    [](const auto& test) { return test::testName(test.param.scene) + std::to_string(test.index); });

TEST(FaultScenes, TheNearPlaneCutsNothingAwayOnTwentyKilometresOfGround) {
    test::Rig rig("near-clip");
    rig.mask("hard");
    EXPECT_GT(rig.renderer.depth().readFloat().at(160, 0), 0);
}

// Grain and hatching are the difference of each pixel from the mean of its neighbours.
TEST(FaultScenes, AWidePenumbraHasNoGrain) {
    test::Rig rig("grain");
    const auto roughness = [&](const std::string& technique) {
        const FloatImage mask = rig.mask(technique + ",sun-angle=6,size=640x360,fov=55");
        double sum = 0;
        for (int y = 1; y + 1 < mask.size.y; ++y) {
            for (int x = 1; x + 1 < mask.size.x; ++x) {
                sum += std::abs(4 * mask.at(x, y) - mask.at(x - 1, y) - mask.at(x + 1, y) -
                                mask.at(x, y - 1) - mask.at(x, y + 1));
            }
        }
        return sum;
    };
    EXPECT_LT(roughness("adaptive"), 0.2 * roughness("pcss"));
    EXPECT_LT(roughness("layered"), 0.2 * roughness("pcss"));
}

TEST(FaultScenes, TheLitPictureHasNoStepAtACoarseBallsTerminator) {
    test::Rig rig("terminator");
    const FloatImage mask = rig.mask("pcss,sun-angle=0.53,show=lit,size=640x360,fov=55");
    const FloatImage lit = rig.renderer.image().readFloat();
    int crossings = 0;
    // These rows cross the ball, whose left is dark.
    for (int y = 130; y < 230; y += 5) {
        for (int x = 270; x < 370; ++x) {
            if (mask.at(x - 2, y) == 0 && mask.at(x, y) == 1) {
                EXPECT_LT(lit.at(x + 1, y) - lit.at(x - 3, y), 0.04) << x << ", " << y;
                ++crossings;
            }
        }
    }
    EXPECT_GT(crossings, 10);
}

}  // namespace
}  // namespace penumbra
