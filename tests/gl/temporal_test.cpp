#include <gtest/gtest.h>

#include "support/box_scene.h"
#include "support/gl_rig.h"

namespace penumbra {
namespace {

// Lit bars high above a floor that is wholly in shadow: every edge on the screen is a depth edge.
struct BarsOverShadow : test::Rig {
    static Scene build() {
        test::BoxScene boxes;
        boxes.floor(9).solid({{-6, 0, -9}, {-5.9F, 2.5F, 9}});
        for (int i = 0; i < 6; ++i) {
            const float x = -0.5F + 0.19F * static_cast<float>(i);
            boxes.solid({{x, 4, -0.25F}, {x + 0.03F + 0.01F * static_cast<float>(i), 4, 0.25F}});
        }
        return boxes.scene;
    }
    BarsOverShadow() : Rig(build()) {
        settings.camera.eye = {0.03, 5, 0.1};
        settings.camera.target = {0, 0, 0};
        settings.light.sunDir = {-1, 0.2, 0};
        settings.light.sunAngle = 0.53;
        settings.map.size = 1024;
    }
};

TEST(Checkerboard, BleedsNothingAcrossADepthEdgeAtAnySize) {
    BarsOverShadow rig;
    for (const glm::ivec2 size : {glm::ivec2(320, 200), {321, 199}, {1, 1}, {3, 2}}) {
        rig.settings.camera.size = size;
        for (const std::string technique : {"hard", "pcf", "pcss", "penumbra-mask", "min-filter"}) {
            const FloatImage full = rig.mask(technique);
            EXPECT_EQ(test::darkest(full), 0);
            EXPECT_TRUE(size.x < 10 || test::lightest(full) == 1);
            EXPECT_LT(test::largestDifference(rig.mask(technique + ",checkerboard=spatial"), full), 0.02)
                << technique << " at " << size.x << 'x' << size.y;
        }
    }
}

TEST(Checkerboard, TemporalReachesTheFullMaskOnAStillView) {
    test::Rig rig("fence");
    rig.settings.camera.size = {321, 199};
    for (const std::string technique : {"pcss", "penumbra-mask", "adaptive"}) {
        const FloatImage full = rig.mask(technique);
        EXPECT_GT(test::largestDifference(rig.mask(technique + ",checkerboard=temporal"), full), 0.1);
        EXPECT_LE(test::largestDifference(rig.mask(technique + ",checkerboard=temporal"), full), 1.01 / 255)
            << technique;
    }
}

TEST(History, IsReprojectedOrRejectedWhenCameraOrLightMoves) {
    test::Rig rig("fence");
    for (const std::string mode :
         {"pcss,checkerboard=temporal", "penumbra-mask,mask-resolution=interleaved"}) {
        const Settings before = test::with(rig.settings, mode);
        Settings stepped = before;
        *stepped.camera.eye += glm::dvec3(0.2, 0, 0.1);
        Settings relit = before;
        relit.light.sunDir = {0.4, 1, -0.2};
        for (const Settings& after : {stepped, relit}) {
            const Reference truth = rig.trace(after, 64);
            rig.mask("hard");
            const double withoutHistory = score(rig.mask(after), truth).rmse;
            rig.mask(before, 4);
            EXPECT_LT(score(rig.mask(after), truth).rmse, 1.15 * withoutHistory) << mode;
        }
    }
}

TEST(History, IsUsedWhileTheCameraMoves) {
    // From straight above the floor, this slide shifts the picture by exactly two pixels.
    test::Rig rig("grating");
    rig.settings.camera.eye = {-1.5, 3, 0};
    rig.settings.camera.target = {-1.5, 0, 0};
    const Camera camera = rig.view().camera;
    const glm::dvec3 slide(2 * 3.0 * 2 * camera.tanHalfFov.y / camera.size.y, 0, 0);
    for (const auto& [mode, frames] :
         {std::pair("pcss,rotation=none,sun-angle=0.53,checkerboard=temporal", 2),
          {"rotation=none,mask-blur=off,sun-angle=5,mask-resolution=interleaved", 4}}) {
        Settings moving = test::with(rig.settings, mode);
        FloatImage reprojected;
        for (int frame = 0; frame < frames; ++frame) {
            *moving.camera.eye += slide;
            *moving.camera.target += slide;
            reprojected = rig.mask(moving);
        }
        const FloatImage complete = rig.mask(moving, frames);
        rig.mask("hard");
        const FloatImage withoutHistory = rig.mask(moving);
        EXPECT_LT(test::rmsDifference(reprojected, complete),
                  0.7 * test::rmsDifference(withoutHistory, complete))
            << mode;
    }
}

TEST(History, AnInterleavedMaskIsCompleteAfterFourFrames) {
    test::Rig rig("fence");
    const FloatImage first = rig.mask("mask-resolution=interleaved");
    const FloatImage fourth = rig.mask("mask-resolution=interleaved", 3);
    EXPECT_GT(test::largestDifference(first, fourth), 0);
    EXPECT_EQ(test::largestDifference(rig.mask("mask-resolution=interleaved"), fourth), 0);
}

TEST(Refine, ConvergesOnTheRaysAndDropsBackAtOnce) {
    test::Rig rig("fence");
    rig.settings = test::with(rig.settings, "pcss,sun-angle=5,map-size=1024,cascades=2");
    const Reference reference = rig.trace("", 256);
    const FloatImage live = rig.mask("");
    EXPECT_EQ(test::largestDifference(rig.mask("refine=on"), live), 0);
    EXPECT_LT(test::largestDifference(rig.mask("refine=on", 3), live), 0.02) << "it must fade in";
    EXPECT_LT(score(rig.mask("refine=on", 60), reference).rmse, 0.015);

    *rig.settings.camera.eye += glm::dvec3(0.3, 0, 0);
    const FloatImage moved = rig.mask("refine=on");
    EXPECT_EQ(rig.renderer.stats().refinedFrames, 0);
    EXPECT_EQ(test::largestDifference(moved, rig.mask("")), 0);
}

TEST(Refine, ConvergesUnderASpotLight) {
    test::Rig rig("contact");
    rig.settings = test::with(rig.settings, "light=spot,spot-radius=0.4,refine=on");
    rig.settings.light.position = {-4, 4, -1};
    rig.settings.light.target = {-0.5, 0, 0};
    EXPECT_LT(score(rig.mask("", 64), rig.trace("", 256)).rmse, 0.02);
}

TEST(Steadiness, TexelsAndWorldNoiseHoldStillAsTheCameraSlides) {
    // Looking straight down from 3 m, a slide of ten pixels' width shifts the picture by exactly ten pixels.
    test::Rig rig("grating");
    rig.settings = test::with(rig.settings, "map-size=256,sun-angle=1");
    rig.settings.camera.eye = {-1.5, 3, 0};
    rig.settings.camera.target = {-1.5, 0, 0};
    const Camera camera = rig.view().camera;
    const double slide = 10 * 3.0 * 2 * camera.tanHalfFov.y / camera.size.y;
    const auto shareChanged = [&](const std::string& technique) {
        Settings moved = test::with(rig.settings, technique + ",cascade-blend=0");
        const FloatImage before = rig.mask(moved);
        moved.camera.eye->x += slide;
        moved.camera.target->x += slide;
        const FloatImage after = rig.mask(moved);
        int changed = 0;
        for (int y = 50; y < 150; ++y) {
            for (int x = 110; x < 210; ++x) {
                changed += std::abs(before.at(x + 10, y) - after.at(x, y)) > 0.02F ? 1 : 0;
            }
        }
        return changed / 1e4;
    };
    EXPECT_LT(shareChanged("hard"), 0.01);
    // World-space noise changes only on the ring where its cells double in size.
    EXPECT_LT(shareChanged("pcss,rotation=world"), 0.25 * shareChanged("pcss,rotation=ign"));
}

}  // namespace
}  // namespace penumbra
