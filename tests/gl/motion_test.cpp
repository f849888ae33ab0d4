#include <cmath>
#include <optional>

#include <gtest/gtest.h>
#include <glm/trigonometric.hpp>

#include "bench/motion.h"
#include "support/gl_rig.h"
#include "support/gltf_builder.h"

namespace penumbra {
namespace {

test::GltfBuilder floorAndPosts() {
    test::GltfBuilder gltf;
    gltf.node({{"mesh", gltf.box({{-9, -0.1F, -9}, {9, 0, 9}})}});
    const int post = gltf.box({{0, 0, 0}, {0.1F, 1.1F, 0.1F}});
    for (const int x : {-2, 2}) {
        gltf.node({{"mesh", post}, {"translation", {x, 0, -1.5}}});
    }
    return gltf;
}

struct MovingRig : test::Rig {
    explicit MovingRig(const test::GltfBuilder& gltf) : Rig(gltf.load()) {
        settings.camera = {.size = {480, 300}, .eye = glm::dvec3(0, 4, 4.5), .target = glm::dvec3(0)};
        settings.light = {.sunDir = glm::dvec3(0.3, 1, -0.5), .sunAngle = 3};
    }

    FloatImage played(const Settings& last, int frames) {
        for (int before = frames - 1; before > 0; --before) {
            renderer.draw(Playback{.animation = true}.before(last, before));
        }
        return mask(last);
    }
};

TEST(Motion, WhatMayComeIntoViewTakesNoTexelsFromStillShadows) {
    for (const std::string technique : {"pcss", "layered"}) {
        test::Rig rig("mover-pop");
        rig.settings = test::with(rig.settings, technique + ",size=640x360,fov=55,sun-angle=0.53,time=0.1");
        const Reference truth = rig.trace("", 32);
        const double paused = score(rig.mask("time=0.09"), truth).rmse;
        EXPECT_LT(score(rig.mask(""), truth).rmse, 1.3 * paused) << technique;
    }
}

// The best axes for the map change at 36.9 degrees.
TEST(Motion, NoFrameOfARisingSunPops) {
    for (const double firstDegrees : {20.0, 36.75}) {
        test::Rig rig("sun-flip");
        rig.settings = test::with(rig.settings, "adaptive,size=640x360,fov=55,sun-angle=0.53");
        std::optional<FloatImage> last;
        for (int frame = 0; frame < 12; ++frame) {
            const double height = glm::radians(firstDegrees + 0.02 * frame);
            rig.settings.light.sunDir = {std::cos(0.6), std::tan(height), std::sin(0.6)};
            const FloatImage next = rig.mask("");
            EXPECT_LT(test::rmsDifference(last.value_or(next), next), 0.012) << glm::degrees(height);
            last = next;
        }
        EXPECT_EQ(test::darkest(last.value()), 0);
    }
}

// At 6 m/s, 1.5 m up.
test::GltfBuilder crossingPlate() {
    test::GltfBuilder gltf = floorAndPosts();
    gltf.animate(gltf.node({{"mesh", gltf.box({{-0.6F, 0, -0.6F}, {0.6F, 0.02F, 0.6F}})}}), "translation",
                 {0, 2}, {-6, 1.5F, -0.5F, 6, 1.5F, -0.5F});
    return gltf;
}

TEST(Motion, ModesWithHistoryLeaveNoGhostBehindAPlate) {
    MovingRig rig(crossingPlate());
    rig.settings.animation.time = 1;
    const Reference truth = rig.trace();
    for (const char* mode : {"pcss,checkerboard=temporal", "penumbra-mask,mask-resolution=interleaved",
                             "layered,checkerboard=temporal", "pcss,refine=on"}) {
        const Settings settings = test::with(rig.settings, mode);
        rig.mask(Playback{.animation = true}.before(settings, 8), 5);  // history from rest
        const Score error = score(rig.played(settings, 8), truth);
        EXPECT_LT(error.rmse, 0.015) << mode;
        EXPECT_LT(error.falseDark + error.falseLit, 0.0005) << mode;
    }
}

TEST(Motion, TaaLeavesNoShadowWhereAPlateHasPassed) {
    MovingRig rig(crossingPlate());
    rig.settings.animation.time = 1;
    for (const char* mode : {"pcss,taa=on", "pcss,taa=on,checkerboard=temporal"}) {
        const Settings settings = test::with(rig.settings, mode);
        const Score error = score(rig.played(settings, 16), rig.trace(settings, 128));
        EXPECT_LT(error.rmse, 0.02) << mode;
        EXPECT_LT(error.falseDark + error.falseLit, 0.003) << mode;
    }
}

TEST(Motion, ModesWithHistoryLeaveNoGhostOnAMovingReceiver) {
    // A slab slides in its own plane and rises, under a still bar, so depth alone cannot tell that it moved.
    test::GltfBuilder gltf = floorAndPosts();
    gltf.node({{"mesh", gltf.box({{-0.2F, 2.5F, -3}, {0.2F, 2.55F, 0}})}});
    gltf.animate(gltf.node({{"mesh", gltf.box({{-1.5F, 0, -1}, {1.5F, 0.05F, 1}})}}), "translation", {0, 1},
                 {-3, 0, 0, 3, 1.2F, 0});
    MovingRig rig(gltf);
    rig.settings.animation.time = 0.5;
    rig.settings.map.shareAtlas = false;  // or the map that is kept for motion would have other texels
    const Reference truth = rig.trace();
    for (const char* mode : {"pcss,checkerboard=temporal", "penumbra-mask,mask-resolution=interleaved"}) {
        const Settings settings = test::with(rig.settings, mode);
        rig.mask("hard");
        const double fresh = score(rig.mask(settings), truth).rmse;
        EXPECT_LT(score(rig.played(settings, 8), truth).rmse, 1.15 * fresh) << mode;
    }
}

TEST(Motion, TheStillCastersAreKeptAndThePictureIsAsRight) {
    MovingRig rig(crossingPlate());
    for (const char* mode : {"pcss", "layered", "adaptive,light=point,light-radius=0.1"}) {
        Settings settings = test::with(rig.settings, mode);
        settings.light.position = {1, 5, -2};
        int keptFrames = 0;
        for (int frame = 0; frame <= 40; ++frame) {
            settings.animation.time = 0.6 + frame / playedFramesPerSecond;
            const FloatImage mask = rig.mask(settings);
            keptFrames +=
                std::ranges::count(rig.renderer.times().passes, "cascade fit", &gl::PassTime::name) == 0 ? 1
                                                                                                         : 0;
            if (frame % 20 == 0 && frame > 0) {
                const Reference truth = rig.trace(settings, 64);
                Renderer fresh(test::sharedPrograms(), rig.gpuScene);
                fresh.draw(settings);
                EXPECT_LT(score(mask, truth).rmse, 1.25 * score(fresh.visibility().readFloat(), truth).rmse)
                    << mode << ", frame " << frame;
            }
        }
        EXPECT_GE(keptFrames, 37) << mode;
    }
}

TEST(Motion, SkinsMorphsAndInstancesAreWhereTheRaysFindThem) {
    test::GltfBuilder gltf = floorAndPosts();
    const int figure = gltf.box({{-0.2F, 0, -0.2F}, {0.2F, 2, 0.2F}}, 4);
    gltf.skinLastBox(1);
    std::vector<float> deltas;
    for (const glm::vec3 corner : gltf.corners()) {
        deltas.insert(deltas.end(), {corner.x * corner.y, 0, 0});
    }
    gltf.primitive(figure)["targets"][0]["POSITION"] = gltf.accessor(deltas, "VEC3");
    const int upper = gltf.node({{"name", "upper"}});
    const int lower = gltf.node({{"children", {upper}}, {"translation", {-1, 0, 0}}});
    gltf.animate(gltf.node({{"mesh", figure}, {"skin", gltf.add("skins", {{"joints", {lower, upper}}})}}),
                 "weights", {0, 1}, {0, 1});
    gltf.animate(upper, "rotation", {0, 1}, {0, 0, 0, 1, 0, 0, -0.3F, 0.95F});

    // One-sided, so that a mirrored copy with the wrong winding would show its inside.
    const int tree = gltf.box({{0, 0, 0}, {0.2F, 0.7F, 0.2F}}, 10);
    gltf.primitive(tree)["material"] = gltf.add("materials", {{"doubleSided", false}});
    for (int i = 0; i < 30; ++i) {
        gltf.node({{"mesh", tree},
                   {"translation", {0.5 * i - 7, 0, 1 + 0.3 * (i % 3)}},
                   {"scale", {i % 4 == 0 ? -1 : 1, 1 + 0.02 * i, 1}}});
    }
    MovingRig rig(gltf);
    ASSERT_EQ(rig.scene.assembly.instances.size(), 31);
    const Reference atRest = rig.trace();
    rig.settings.animation.time = 0.8;
    const Reference truth = rig.trace();
    EXPECT_GT(score(atRest.visibility, truth).rmse, 0.08);
    const FloatImage whole = rig.mask("layered,caster-culling=off");
    const std::size_t allTriangles = rig.renderer.stats().lightTriangles;
    EXPECT_LT(score(whole, truth).rmse, 0.015);
    EXPECT_LT(score(whole, truth).rmseAll, 0.02);
    EXPECT_LT(test::rmsDifference(rig.mask("layered"), whole), 0.006);
    EXPECT_LT(rig.renderer.stats().lightTriangles, allTriangles / 10);
    EXPECT_LT(score(rig.mask("layered,time=-1"), atRest).rmse, 0.015);
    EXPECT_LT(score(rig.mask("traced"), truth).rmseAll, 0.01);
    EXPECT_LT(score(rig.mask("traced,time=-1"), atRest).rmseAll, 0.01);
}

}  // namespace
}  // namespace penumbra
