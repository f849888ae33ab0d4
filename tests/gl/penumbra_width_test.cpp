#include <gtest/gtest.h>
#include <glm/trigonometric.hpp>

#include "support/gl_edge_rig.h"

namespace penumbra {
namespace {

using test::EdgeRig;

float sunRadiusAt(float distance, float diameterDegrees = 5) {
    return distance * std::tan(glm::radians(diameterDegrees / 2));
}

class ContactHardening : public testing::TestWithParam<std::string> {};

TEST_P(ContactHardening, PlatesAtOneTwoAndFourMetresHaveTheWidthsThatGeometryPredicts) {
    for (const float height : {1.0F, 2.0F, 4.0F}) {
        EdgeRig rig(height);
        const FloatImage mask = rig.mask(GetParam());
        EXPECT_NEAR(rig.measuredRadius(mask) / sunRadiusAt(height), 1, 0.08) << height << " m";
        EXPECT_LT(test::rmsDifference(mask, rig.exactMask(sunRadiusAt(height))), 0.035) << height << " m";
    }
}

TEST_P(ContactHardening, WidthFollowsTheSunAndNotTheMapOrTheCamera) {
    EdgeRig rig(2);
    EXPECT_NEAR(rig.measuredRadius(rig.mask(GetParam() + ",sun-angle=10")) / sunRadiusAt(2, 10), 1, 0.08);
    for (const std::string change : {",map-size=512", ",map-size=3001,cascades=1", ",cascade-fit=visible"}) {
        EXPECT_NEAR(rig.measuredRadius(rig.mask(GetParam() + change)) / sunRadiusAt(2), 1, 0.08) << change;
    }
    rig.settings.camera.eye = {0.2, 1.7, 1};
    rig.settings.camera.target = {0.2, 0, 1};
    EXPECT_NEAR(rig.measuredRadius(rig.mask(GetParam())) / sunRadiusAt(2), 1, 0.08);
}

TEST_P(ContactHardening, ASpotLightsPenumbraFollowsSimilarTriangles) {
    EdgeRig rig(2);
    rig.settings = test::with(rig.settings, "light=spot,spot-radius=0.3");
    rig.settings.light.position = {0, 7, 0};
    rig.settings.light.target = {0, 0, 0};
    const float radius = 0.3F * 2 / (7 - 2);
    EXPECT_NEAR(rig.measuredRadius(rig.mask(GetParam())) / radius, 1, 0.1);
}

INSTANTIATE_TEST_SUITE_P(Techniques, ContactHardening,
                         testing::Values("pcss", "penumbra-mask", "adaptive", "layered",
                                         "pcss,checkerboard=spatial"),
                         [](const auto& test) { return test::testName(test.param); });

// Every way of sampling must still describe the same disc.
class SameEdge : public testing::TestWithParam<std::string> {};

TEST_P(SameEdge, MatchesTheExactAnswer) {
    EdgeRig rig(4);
    const FloatImage mask = rig.mask(GetParam(), 4);
    EXPECT_LT(
        test::rmsDifference(test::boxAverage(mask, 4), test::boxAverage(rig.exactMask(sunRadiusAt(4)), 4)),
        0.03);
    EXPECT_EQ(test::darkest(mask), 0);
    EXPECT_EQ(test::lightest(mask), 1);
}

INSTANTIATE_TEST_SUITE_P(
    Variants, SameEdge,
    testing::Values(
        "pcss,pattern=poisson", "pcss,pattern=blue-noise,rotation=texture", "pcss,rotation=world",
        "pcss,pattern=grid,rotation=none,search-taps=36,filter-taps=64,search-shape=disc",
        "pcss,pattern=grid,filter-taps=256", "pcss,cone-compare=on", "pcss,early-out=off",
        "pcss,far-tap-mips=on", "pcss,far-tap-mips=on,map-format=r32f", "pcss,map-format=depth16",
        "pcss,map-format=depth24", "pcss,map-format=r16f", "pcss,map-format=rgba8", "pcss,back-faces=on",
        "pcss,receiver-plane=off,bias-normal=1,cascades=2", "pcss,cascades=3,terminator-dither=on",
        "pcf,assumed-distance=0.8", "pcf,assumed-distance=0.8,pattern=grid,filter-taps=121,rotation=none",
        "min-filter", "penumbra-mask,mask-blur=off", "penumbra-mask,mask-resolution=half,search-taps=16",
        "penumbra-mask,mask-resolution=interleaved", "penumbra-mask,unblocked=zero,kernel-scale=1.6",
        "penumbra-mask,unblocked=one,depth-aware-blur=off", "penumbra-mask,blur-by-distance=on",
        "penumbra-mask,max-filter=on", "penumbra-mask,small-search-map=on",
        "penumbra-mask,checkerboard=temporal", "adaptive,checkerboard=spatial", "layered,early-out=off"),
    [](const auto& test) { return test::testName(test.param); });

TEST(PenumbraCurve, SternasIsSquaredAndSaturates) {
    // The light's camera is twice the scene's depth above its top.
    const auto predicted = [](float height) {
        const float ratio = height / (5 - height + 2 * 5.0F);
        return std::min(80 * ratio * ratio, 1.0F) * sunRadiusAt(5);
    };
    for (const float height : {1.0F, 4.0F}) {
        EdgeRig rig(height);
        const FloatImage mask = rig.mask("pcss,penumbra-curve=sterna,search-shape=disc,search-taps=128");
        EXPECT_NEAR(rig.measuredRadius(mask) / predicted(height), 1, 0.1) << height << " m";
    }
}

TEST(PenumbraView, ShowsTheRadiusAsAShareOfTheWidest) {
    EdgeRig rig(2);
    for (const std::string technique : {"pcss", "penumbra-mask", "adaptive", "layered"}) {
        rig.mask(technique + ",show=penumbra");
        EXPECT_NEAR(rig.renderer.image().readFloat().at(160, 100), 2.0 / 5, 0.02) << technique;
    }
}

Scene platesAtFourHeights() {
    test::BoxScene built;
    built.floor(9);
    for (int i = 0; i < 4; ++i) {
        const glm::vec3 corner(2.4F * static_cast<float>(i) - 4.5F, 0.4F * std::exp2(static_cast<float>(i)),
                               -1);
        built.solid({corner, corner + glm::vec3(1.4F, 0.02F, 2)});
    }
    return built.scene;
}

const Settings overPlates{.camera = {{320, 200}, glm::dvec3(0, 7, 8), glm::dvec3(0, 0, 1)},
                          .light = {.sunDir = glm::dvec3(0.2, 1, -0.6), .sunAngle = 6},
                          .display = {.show = Show::Shadow},
                          .map = {.size = 1024}};

TEST(PlatesUnderAWideSun, MomentsAndMarchedHalveTheErrorOfHardShadows) {
    test::Rig rig(platesAtFourHeights());
    rig.settings = overPlates;
    for (const auto& [eye, sun] :
         {std::pair(glm::dvec3(0, 7, 8), glm::dvec3(0.2, 1, -0.6)), {{-7, 3, 5}, {-0.4, 1, -0.3}}}) {
        rig.settings.camera.eye = eye;
        rig.settings.light.sunDir = sun;
        const Reference truth = rig.trace();
        const double hard = score(rig.mask("hard"), truth).rmse;
        for (const char* technique : {"moments", "marched", "adaptive"}) {
            EXPECT_LT(score(rig.mask(technique), truth).rmse, 0.4 * hard)
                << technique << " from x = " << eye.x;
        }
    }
}

TEST(PlatesUnderAWideSun, MomentsReadsNoMoreUnderAWiderOne) {
    test::Rig rig(platesAtFourHeights());
    rig.settings = overPlates;
    const auto reads = [&](const char* angle) {
        rig.renderer.draw(test::with(rig.settings, std::string("moments,early-out=off,") + angle),
                          {.redrawAll = true, .countWork = true});
        return rig.renderer.stats().work.value().reads.map;
    };
    EXPECT_NEAR(reads("sun-angle=16") / reads("sun-angle=4"), 1, 0.05);
}

// The floor sees the sky between a low plate's edge and a high one's, which one mean distance cannot give.
TEST(MarchedRays, MeetEachBlockerAtItsOwnDistance) {
    test::Rig rig(test::BoxScene()
                      .floor(6)
                      .solid({{-4, 0.5F, -4}, {-0.05F, 0.51F, 4}})
                      .solid({{0.1F, 5, -4}, {4, 5.01F, 4}})
                      .scene);
    rig.settings = test::with(overPlates, "marched,sun-angle=8,filter-taps=64");
    rig.settings.camera.eye = {0.4, 0.45, 0.6};
    rig.settings.camera.target = {0, 0, 0};
    rig.settings.light.sunDir = {0, 1, 0};
    const Reference truth = rig.trace();
    EXPECT_LT(score(rig.mask(""), truth).rmse, 0.5 * score(rig.mask("pcss"), truth).rmse);
}

TEST(VarianceMaps, BlurToTheAssumedWidthAndMipsFindTheTrueOne) {
    EdgeRig rig(2);
    for (const std::string technique : {"vsm", "evsm"}) {
        const FloatImage mask = rig.mask(technique + ",assumed-distance=0.4,bleed-reduction=0,map-size=512");
        EXPECT_NEAR(rig.measuredRadius(mask) / sunRadiusAt(2), 1, 0.15) << technique;
    }
    for (const float height : {1.0F, 4.0F}) {
        EdgeRig plate(height);
        const FloatImage mask = plate.mask("evsm,mip-hardening=on,bleed-reduction=0,map-size=1024");
        EXPECT_NEAR(plate.measuredRadius(mask) / sunRadiusAt(height), 1, 0.35) << height << " m";
    }
}

TEST(VarianceMaps, BleedBehindOverlappingBlockersUntilReducedOrWarped) {
    // The floor lies wholly under a low plate; a high plate's edge is above that.
    test::Rig rig(test::BoxScene()
                      .floor(6)
                      .solid({{-4, 1, -4}, {4, 1.01F, 4}})
                      .solid({{-4, 4, -4}, {0, 4.01F, 4}})
                      .scene);
    rig.settings = test::with(EdgeRig(1).settings, "map-size=512,bleed-reduction=0");
    EXPECT_GT(test::lightest(rig.mask("vsm")), 0.3);
    EXPECT_LT(test::lightest(rig.mask("vsm,bleed-reduction=0.6")), 0.02);
    EXPECT_LT(test::lightest(rig.mask("evsm")), 0.02);
}

TEST(UserShader, TheExampleIsAsRightAsPcssAndFollowsItsSlider) {
    EdgeRig rig(2);
    rig.settings.technique.shader =
        (test::smallSceneFile("").parent_path() / "../shaders/example.glsl").string();
    EXPECT_LT(test::rmsDifference(rig.mask("custom"), rig.exactMask(sunRadiusAt(2))), 0.03);
    EXPECT_NEAR(rig.measuredRadius(rig.mask("custom,user-value=0.25")) / sunRadiusAt(1), 1, 0.08);
}

}  // namespace
}  // namespace penumbra
