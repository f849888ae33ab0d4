#include <algorithm>
#include <numeric>

#include <gtest/gtest.h>
#include <glm/trigonometric.hpp>

#include "shadows/technique_list.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"

namespace penumbra {
namespace {

// A plane is tilted by moving the sun; the far post gives kernels their full width.
struct BarePlane : test::Rig {
    explicit BarePlane(double degreesFromNormal)
        : Rig(test::BoxScene().floor(8).solid({{-7.9F, 0, 7}, {-7.5F, 3, 7.4F}}).scene) {
        const double angle = glm::radians(degreesFromNormal);
        settings.camera.eye = {0, 2, 3};
        settings.camera.target = {0.3, 0, 0};
        settings.light.sunDir = {0.8 * std::sin(angle), std::cos(angle), -0.6 * std::sin(angle)};
        settings.light.sunAngle = 4;
        settings.map.size = 512;
        settings.map.culling = false;  // which would leave the plane out of the map
    }
};

TEST(TiltedPlane, IsFullyLitByEveryTechnique) {
    for (const double tilt : {0.0, 35.0, 60.0, 81.0}) {
        BarePlane plane(tilt);
        for (const Technique& technique : allTechniques()) {
            if (!technique.tracedOnCpu && technique.name != "custom") {
                EXPECT_GT(test::darkest(plane.mask(technique.name)), 0.99)
                    << technique.name << " at " << tilt;
            }
        }
    }
}

TEST(TiltedPlane, IsFullyLitWithEveryStorage) {
    BarePlane plane(70);
    for (const std::string_view format : findSetting("map-format")->choices) {
        EXPECT_EQ(test::darkest(plane.mask("pcf,map-format=" + std::string(format))), 1) << format;
    }
}

TEST(Bias, EachKindCuresTheAcneOfAPlaneByItself) {
    BarePlane plane(60);
    plane.settings = test::with(plane.settings, "hard,bias-constant=0,bias-slope=0,contact-trace=off");
    EXPECT_EQ(test::darkest(plane.mask("")), 0);
    for (const char* cure : {"bias-constant=2", "bias-slope=1", "bias-normal=1", "back-faces=on"}) {
        EXPECT_EQ(test::darkest(plane.mask(cure)), 1) << cure;
    }
    EXPECT_EQ(test::darkest(plane.mask("bias-slope=1,bias-slope-cap=0.1")), 0);
}

TEST(Bias, AWideKernelNeedsTheReceiverPlaneOrABiasThatGrowsWithIt) {
    BarePlane plane(60);
    plane.settings =
        test::with(plane.settings, "pcf,assumed-distance=1,bias-cone=0,bias-constant=3,bias-slope=0");
    EXPECT_LT(test::darkest(plane.mask("receiver-plane=off")), 0.8);
    EXPECT_EQ(test::darkest(plane.mask("receiver-plane=on")), 1);
    EXPECT_EQ(test::darkest(plane.mask("receiver-plane=off,bias-slope=1")), 1);
}

TEST(Bias, TheDitheredFallOffDarkensOnlyTheTerminator) {
    EXPECT_EQ(test::darkest(BarePlane(75).mask("pcf,terminator-dither=on")), 1);
    const FloatImage grazing = BarePlane(83).mask("pcf,terminator-dither=on");
    EXPECT_LT(test::darkest(grazing), 0.4);
    EXPECT_GT(test::darkest(grazing), 0.1);
}

// A wavy roof, 8 m square and 1 m up, whose ridges run along z.
Scene corrugatedRoof() {
    constexpr int facets = 512;
    Scene scene = test::BoxScene().scene;
    for (std::uint32_t i = 0; i <= facets; ++i) {
        const float x = 8 * static_cast<float>(i) / facets - 4;
        for (const float z : {-4.0F, 4.0F}) {
            scene.vertices.push_back({{x, 1 + 0.03F * std::sin(20 * x), z}, {0, 1, 0}});
            scene.bounds.add(scene.vertices.back().position);
        }
        if (i < facets) {
            scene.indices.insert(scene.indices.end(),
                                 {2 * i, 2 * i + 1, 2 * i + 2, 2 * i + 2, 2 * i + 1, 2 * i + 3});
        }
    }
    scene.meshes.push_back({0, 6 * facets, 0});
    scene.meshes.back().bounds = scene.bounds;
    return scene;
}

// A low sun is on the far side, so all that is seen is dark, though part of each wave faces the light.
TEST(Bias, LetsLittleLightThroughTheFoldsOfABacklitSheet) {
    test::Rig rig(corrugatedRoof());
    rig.settings = test::with(rig.settings, "sun-angle=2,map-size=256");
    rig.settings.camera.eye = {0, -1, 0.3};
    rig.settings.camera.target = {0, 1, 0};
    rig.settings.light.sunDir = {0.7, 0.25, 0.6};
    const auto leak = [&](const std::string& technique) {
        const FloatImage mask = rig.mask(technique);
        return std::reduce(mask.pixels.begin(), mask.pixels.end()) / static_cast<float>(mask.pixels.size());
    };
    const float limit = 0.04F;
    for (const std::string technique : {"pcss", "penumbra-mask", "adaptive", "layered"}) {
        EXPECT_LT(leak(technique), limit) << technique;
        EXPECT_GT(leak(technique + ",contact-trace=off"), 2 * limit) << technique;
    }
}

TEST(Gradient, EachPartCuresWhatItIsFor) {
    BarePlane plane(70);
    plane.settings =
        test::with(plane.settings, "gradient,fov=30,bias-constant=0.02,gradient-bias=off,fuzzy-compare=off");
    // Filtered depths rebuild a plane exactly, so either gradient is exact and next to no bias is needed.
    EXPECT_EQ(test::darkest(plane.mask("")), 1);
    EXPECT_EQ(test::darkest(plane.mask("regression-gradient=off")), 1);
    EXPECT_LT(test::darkest(plane.mask("follow-gradient=off")), 0.7);

    const float stepped = test::darkest(plane.mask("linear-depth=off"));
    // Not 0.5: four shadowed taps of eight give exactly a half, which the 8-bit mask stores as 128 / 255.
    EXPECT_LT(stepped, 0.51) << "at least four of the eight taps are shadowed";
    EXPECT_GT(test::darkest(plane.mask("linear-depth=off,fuzzy-compare=on")), stepped + 0.3);
    EXPECT_GT(test::darkest(plane.mask("linear-depth=off,gradient-bias=on")), stepped + 0.3);
}

TEST(OptimizedPcf, EqualsThePlainFilterAndTheGatheredOne) {
    test::Rig rig("contact");
    for (const std::string size : {"3x3", "5x5", "7x7"}) {
        rig.settings = test::with(rig.settings, "optimized-pcf,map-size=256,pcf-size=" + size);
        const FloatImage plain = rig.mask("pcf-method=plain");
        EXPECT_GT(std::ranges::count_if(plain.pixels, [](float lit) { return lit > 0.1F && lit < 0.9F; }),
                  300);
        // Hardware weighs a comparison's texels with eight bits.
        EXPECT_LE(test::largestDifference(plain, rig.mask("pcf-method=optimized")), 2.01 / 255) << size;
        EXPECT_LE(test::largestDifference(plain, rig.mask("pcf-method=gather")), 2.01 / 255) << size;
    }
}

}  // namespace
}  // namespace penumbra
