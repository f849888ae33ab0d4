#include <gtest/gtest.h>

#include "base/platform.h"
#include "base/random.h"
#include "scene/load_scene.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "views/random_view.h"

namespace penumbra {
namespace {

// Posts and plates around the origin, on ground that ends just beyond the view.
test::BoxScene propsFrom(SeededRandom& random) {
    test::BoxScene boxes;
    boxes.floor(12);
    for (int i = 0; i < 12; ++i) {
        const glm::vec3 low{random.between(-2.5F, 2), i % 2 == 0 ? 0 : random.between(0.3F, 4),
                            random.between(-2.5F, 1.5F)};
        const glm::vec3 size = i % 2 == 0 ? glm::vec3(0.08F, random.between(0.5F, 2), 0.08F)
                                          : glm::vec3(random.between(0.3F, 1), 0.04F, 0.5F);
        boxes.solid({low, low + size});
    }
    return boxes;
}

class Independence : public testing::TestWithParam<unsigned> {};

TEST_P(Independence, WhatShadesNothingInViewMovesTheErrorByUnderATenth) {
    SeededRandom random(GetParam());
    const test::BoxScene props = propsFrom(random);
    Settings settings{.camera = {.size = {320, 200},
                                 .eye = glm::dvec3(random.between(-1, 1), 4.5, 3),
                                 .target = glm::dvec3(0)},
                      .light = {.sunDir = glm::dvec3(random.between(-1, 1), 1, random.between(-0.8F, -0.1F)),
                                .sunAngle = random.between(0.5F, 5)},
                      .display = {.show = Show::Shadow}};
    test::Rig plain(props.scene);
    const Reference reference = plain.trace(settings, 128);

    // The sun is in front of the camera, and these stand behind it or under the floor.
    const float x = random.between(-9, 9);
    for (const Bounds& added : {Bounds{{-400, 0, 300}, {500, random.between(100, 900), 900}},
                                Bounds{{x, 0, 11}, {x + 0.2F, random.between(30, 200), 11.2F}},
                                Bounds{{-2000, -random.between(10, 300), -2000}, {2000, -0.5F, 2000}}}) {
        test::Rig cluttered(test::BoxScene(props).solid(added).scene);
        for (const char* technique : {"pcss", "penumbra-mask", "adaptive", "layered"}) {
            const Settings drawn = test::with(settings, technique);
            EXPECT_NEAR(
                score(cluttered.mask(drawn), reference).rmse / score(plain.mask(drawn), reference).rmse, 1,
                0.1)
                << technique << ", with a box up to " << added.max.y;
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Seeds, Independence, testing::Values(1, 2, 3));

TEST(Culling, ChangesNoPictureAndLeavesOutMostTriangles) {
    test::Rig rig(loadScene(atriumFile()));
    rig.settings.map.size = 1024;
    for (const unsigned seed : {21, 22, 23}) {
        Settings settings = rig.settings;
        completeSettings(settings, randomView(Scout(rig.scene), seed));
        if (seed == 22) {  // a low sun behind the camera
            const glm::dvec3 back = glm::normalize(*settings.camera.eye - *settings.camera.target);
            settings.light.sunDir = {back.x, 0.45, back.z};
        } else if (seed == 23) {
            settings.light.kind = LightKind::Spot;
        }
        for (const std::string technique : {"pcss", "layered"}) {
            const FloatImage whole = rig.mask(test::with(settings, technique + ",caster-culling=off"));
            const std::size_t allTriangles = rig.renderer.stats().lightTriangles;
            const FloatImage culled = rig.mask(test::with(settings, technique));
            EXPECT_LT(test::rmsDifference(culled, whole), 0.006) << technique << ", seed " << seed;
            EXPECT_LT(rig.renderer.stats().lightTriangles, allTriangles / 2)
                << technique << ", seed " << seed;
        }
    }
}

TEST(Culling, KeepsCastersBehindTheCameraUnderASunOnTheHorizon) {
    test::Rig rig("tall-caster");
    for (const double rise : {0.3, 0.05, 0.01}) {
        rig.settings.light.sunDir->y =
            rise * std::hypot(rig.settings.light.sunDir->x, rig.settings.light.sunDir->z);
        for (const std::string technique : {"pcss", "layered"}) {
            const FloatImage whole = rig.mask(technique + ",caster-culling=off");
            EXPECT_LT(test::darkest(whole), 0.1);
            EXPECT_LT(test::rmsDifference(rig.mask(technique), whole), 0.006) << technique << " at " << rise;
        }
    }
}

TEST(Culling, LeavesOutWhatStandsOnARoofUnlessTheRoofIsInView) {
    test::BoxScene boxes;
    boxes.floor(20).solid({{-8, 4, -8}, {8, 4.2F, 8}});
    for (int i = 0; i < 25; ++i) {
        const glm::vec3 low(i % 5 - 2, 4.2F, i / 5 - 2);  // NOLINT(bugprone-integer-division): a grid
        boxes.solid({low, low + 0.05F});
    }
    test::Rig rig(boxes.scene);
    rig.settings.light.sunDir = {0.2, 1, 0.1};
    rig.settings.camera.target = glm::dvec3(0);
    for (const char* technique : {"pcss", "layered"}) {
        rig.settings.camera.eye = {0, 3.5, 2};
        EXPECT_EQ(test::lightest(rig.mask(technique)), 0) << technique;
        EXPECT_LT(rig.renderer.stats().lightTriangles, 25) << technique;
        rig.settings.camera.eye = {0, 6, 0.5};
        EXPECT_LT(score(rig.mask(technique), rig.trace()).rmse, 0.02) << technique;
        EXPECT_GT(rig.renderer.stats().lightTriangles, 25) << technique;
    }
}

TEST(Culling, DrawsTheSameWithoutADrawCountFromTheGpu) {
    test::Rig rig("contact");
    const FloatImage counted = rig.mask("layered");
    const int available = std::exchange(GLAD_GL_ARB_indirect_parameters, 0);
    rig.renderer.draw(test::with(rig.settings, "layered"), {.redrawAll = true});
    GLAD_GL_ARB_indirect_parameters = available;
    EXPECT_EQ(test::largestDifference(rig.renderer.visibility().readFloat(), counted), 0);
}

TEST(Culling, AViewOfNothingButSkyDrawsNothing) {
    test::Rig rig("contact");
    rig.settings.camera.target = *rig.settings.camera.eye + glm::dvec3(0, 1, 0.1);
    for (const char* technique : {"pcss", "layered", "evsm"}) {
        EXPECT_EQ(test::darkest(rig.mask(technique)), 1) << technique;
        EXPECT_EQ(rig.renderer.stats().lightTriangles, 0) << technique;
    }
}

// How often one of the nearer three cascades changes its texels, or comes into use, on a walk of four metres.
int stepsOnAWalk(test::Rig& rig, const std::string& technique, glm::dvec3 start, double heading) {
    rig.settings = test::with(rig.settings, technique + ",size=160x100,map-size=256");
    int steps = 0;
    glsl::MapLayout last{};
    for (int step = 0; step < 40; ++step) {
        rig.settings.camera.eye = start + glm::dvec3(0, 0, 0.1 * heading * step);
        rig.settings.camera.target =
            *rig.settings.camera.eye + glm::dvec3(0.02 * std::sin(step), -0.3, heading);
        rig.mask("");
        const glsl::MapLayout layout = rig.renderer.readMapLayout();
        for (int i = 0; i < 3; ++i) {
            const glsl::Cascade& cascade = layout.cascades[i];
            if (cascade.texelSize == last.cascades[i].texelSize) {
                const glm::vec2 texels = (cascade.centre - last.cascades[i].centre) / cascade.texelSize;
                EXPECT_LT(glm::length(texels - glm::round(texels)), 0.01);
            } else if (step > 0 && cascade.tileSize.x > 0) {
                ++steps;
            }
        }
        last = layout;
    }
    return steps;
}

TEST(StableCascades, KeepTheirTexelsAsTheCameraWalksAndSways) {
    test::Rig open("big-world");
    // Equal tiles are allowed a second step. They take it since the splits came to weigh creased and lit
    // surfaces, and no hysteresis of the splits removes it.
    EXPECT_LE(stepsOnAWalk(open, "hard", {0, 1.7, 4}, 1), 2);
    EXPECT_LE(stepsOnAWalk(open, "pcss", {0, 1.7, 4}, 1), 1) << "with a shared atlas";
    test::Rig poles("poles");
    EXPECT_LE(stepsOnAWalk(poles, "hard", {2, 1.7, 3}, -1), 4)
        << "a cascade must also grow when a pole enters it";
    EXPECT_LE(stepsOnAWalk(poles, "pcss", {2, 1.7, 3}, -1), 5) << "and a shared atlas may be divided afresh";
}

// The true shadow moves by under a twentieth of a pixel in each step.
TEST(StableCascades, DoNotCrawlUnderATurningSunFarFromTheOrigin) {
    const glm::vec3 place(300, 0, 200);
    test::Rig rig(test::BoxScene().floor(400).solid({place, place + glm::vec3(1, 0.5F, 1)}).scene);
    rig.settings.camera.target = place;
    rig.settings.camera.eye = place + glm::vec3(-1, 3, -1.5F);
    for (const std::string technique : {"hard", "pcss", "adaptive", "layered"}) {
        const auto maskAt = [&](int step) {
            const double azimuth = glm::radians(30 + 0.02 * step);
            rig.settings.light.sunDir = {std::cos(azimuth), 0.7, std::sin(azimuth)};
            return rig.mask(technique + ",map-size=256");
        };
        FloatImage last = maskAt(0);
        double change = 0;
        for (int step = 1; step <= 10; ++step) {
            const FloatImage next = maskAt(step);
            change += test::rmsDifference(std::exchange(last, next), next) / 10;
        }
        EXPECT_LT(test::darkest(last), 0.1);
        EXPECT_LT(change, 0.008) << technique << "; texels that turn about the origin give 0.014 to 0.028";
    }
}

TEST(StableCascades, ShrinkToWhatIsInView) {
    test::Rig rig("big-world");
    rig.settings.camera.target = *rig.settings.camera.eye - glm::dvec3(0, 1, 0.1);
    rig.mask("hard,cascades=1");
    // The view is 3.2 by 2 metres of ground.
    EXPECT_LT(glm::length(rig.renderer.readMapLayout().cascades[0].texelSize) * 2048, 6);
}

}  // namespace
}  // namespace penumbra
