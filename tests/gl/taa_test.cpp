#include <gtest/gtest.h>

#include "bench/motion.h"
#include "render/gbuffer.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "support/gltf_builder.h"

namespace penumbra {
namespace {

// The visibility after the frames that bench would draw.
FloatImage accumulated(test::Rig& rig, const Settings& settings, const Playback& playback = {}) {
    rig.mask("hard");
    for (int before = settlingFrames(settings, playback.moves()) - 1; before > 0; --before) {
        rig.renderer.draw(playback.before(settings, before));
    }
    return rig.mask(settings);
}

// Bars 2 high over a floor, seen from under them, so that the picture is all penumbra.
struct UnderBars : test::Rig {
    static Scene build() {
        test::BoxScene boxes;
        boxes.floor(6);
        for (int bar = -5; bar <= 5; ++bar) {
            const float x = 0.5F * static_cast<float>(bar);
            boxes.solid({{x, 2, -5}, {x + 0.25F, 2, 5}});
        }
        return boxes.scene;
    }
    UnderBars() : Rig(build()) {
        settings.camera = {.size = {160, 100}, .eye = glm::dvec3(0, 1, 0.01), .target = glm::dvec3(0)};
        settings.light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 5};
        settings.map.size = 512;
        settings = test::with(settings, "pcss,search-taps=8,filter-taps=8");
    }
};

TEST(Taa, AveragesAwayTheNoiseOfFewTapsAtRestAndOnAWalk) {
    UnderBars rig;
    const double plain = score(rig.mask(rig.settings), rig.trace()).rmseAll;
    Settings settings = test::with(rig.settings, "taa=on");
    const Reference truth = rig.trace(settings, 128);
    EXPECT_LT(score(accumulated(rig, settings), truth).rmseAll, 0.7 * plain);

    // It comes to the same place at about two pixels a frame.
    const glm::dvec3 step(1.5, 0, 0);
    const auto walk = std::make_shared<const Walk>(
        Walk{{{0, *settings.camera.eye - step, -step}, {1, *settings.camera.eye, glm::dvec3(0)}}});
    EXPECT_LT(score(accumulated(rig, settings, {.walk = walk, .walkSeconds = 1}), truth).rmseAll,
              0.7 * plain);
}

TEST(Taa, APixelOnASilhouetteShowsWhatItCoversAsTheReferenceDoes) {
    // A lit plate over the floor that it shades. Its edge lies a quarter of the way across column 40.
    const auto edge = static_cast<float>(8.25 / 32 * std::sqrt(1.0 / 3));
    test::Rig rig(test::BoxScene().floor(2).solid({{-9, 2, -9}, {edge, 2, 9}}).scene);
    rig.settings.camera = {.size = {64, 64}, .eye = glm::dvec3(0, 3, 0), .target = glm::dvec3(0)};
    rig.settings.light = {.sunDir = glm::dvec3(-1, 1, 0), .sunAngle = 0};
    const Settings settings = test::with(rig.settings, "hard,map-size=256,taa=on");
    const FloatImage truth = rig.trace(settings, 1).visibility;
    const FloatImage drawn = accumulated(rig, settings);
    for (const auto& [column, covered] : {std::pair(39, 1.0), {40, 0.25}, {41, 0.0}}) {
        EXPECT_NEAR(truth.at(column, 32), covered, 0.5 / pixelSampleCount);
        EXPECT_NEAR(drawn.at(column, 32), covered, 0.08);
    }
    EXPECT_EQ(rig.trace("", 1).visibility.at(40, 32), 0);
}

TEST(Taa, KeepsTheMapAndLetsRefinementGoOn) {
    UnderBars rig;
    rig.mask("taa=on", 2);
    rig.renderer.draw(test::with(rig.settings, "taa=on"), {.countWork = true});
    EXPECT_EQ(rig.renderer.stats().work.value_or(Work{.mapTexels = 1}).mapTexels, 0);

    const Settings refined = test::with(rig.settings, "taa=on,refine=on");
    EXPECT_LT(score(accumulated(rig, refined), rig.trace(refined, 256)).rmseAll, 0.03);
    EXPECT_EQ(rig.renderer.stats().refinedFrames, 63);
}

TEST(Taa, TheLitPictureSettlesNearTheOneWithout) {
    UnderBars rig;
    const auto meanRed = [&](std::string_view changes, int frames) {
        rig.mask(changes, frames);
        const ColorImage picture = rig.renderer.image().readColor();
        double sum = 0;
        for (const Rgba8 pixel : picture.pixels) {
            sum += pixel.r;
        }
        return sum / static_cast<double>(picture.pixels.size());
    };
    EXPECT_NEAR(meanRed("show=lit,taa=on", 8), meanRed("show=lit", 1), 2);
}

// A plate that slides along x at 1 a second, as an instance, by a joint or by a morph target.
Scene slidingPlate(std::string_view how) {
    test::GltfBuilder gltf;
    gltf.node({{"mesh", gltf.box({{-9, -0.1F, -9}, {9, 0, 9}})}});
    const int plate = gltf.box({{-1, 0.9F, -0.5F}, {0.5F, 1, 0.5F}});
    const std::vector<float> slide{0, 0, 0, 1, 0, 0};
    if (how == "skin") {
        gltf.skinLastBox(0);
        const int joint = gltf.node({{"name", "slider"}});
        const int root = gltf.node({{"children", {joint}}});
        gltf.node({{"mesh", plate}, {"skin", gltf.add("skins", {{"joints", {root, joint}}})}});
        gltf.animate(joint, "translation", {0, 1}, slide);
    } else if (how == "morph") {
        std::vector<float> deltas;
        for (std::size_t corner = 0; corner < gltf.corners().size(); ++corner) {
            deltas.insert(deltas.end(), {1, 0, 0});
        }
        gltf.primitive(plate)["targets"][0]["POSITION"] = gltf.accessor(deltas, "VEC3");
        gltf.animate(gltf.node({{"mesh", plate}}), "weights", {0, 1}, {0, 1});
    } else {
        gltf.animate(gltf.node({{"mesh", plate}}), "translation", {0, 1}, slide);
    }
    return gltf.load();
}

TEST(MotionVectors, LeadToWhereTheCameraAndEachKindOfMoverWere) {
    for (const char* how : {"instance", "skin", "morph"}) {
        test::Rig rig(slidingPlate(how));
        rig.settings.camera = {
            .size = {64, 64}, .eye = glm::dvec3(0, 3, 0), .target = glm::dvec3(0), .fov = 90};
        rig.settings.light.sunDir = {0, 1, 0};
        gl::Passes passes(test::sharedPrograms());
        for (const double time : {0.3, 0.5}) {
            rig.settings.animation.time = time - 0.2;
            View last = rig.view();
            last.camera.eye.x -= 0.06F;
            rig.settings.animation.time = time;
            passes.beginFrame();
            const Geometry& geometry = rig.gpuScene.geometryMoving(passes, last.moment, rig.view().moment);
            const FloatImage offsets = drawGBuffer(passes, geometry, rig.view().camera,
                                                   {.jitter = {0.4F, 0}, .lastCamera = &last.camera})
                                           .motionVectors->readFloat();
            passes.endFrame();
            // The picture is twice as wide as its distance, which is 3 for the floor and 2 for the plate.
            EXPECT_NEAR(offsets.at(32, 2), 0.06 / 6, 1e-4) << how;
            EXPECT_NEAR(offsets.at(32, 32), (0.06 - 0.2) / 4, 1e-4) << how;
        }
    }
}

}  // namespace
}  // namespace penumbra
