// The scenes on which engines' shadows go wrong, each against the rays, with default settings.
#include <algorithm>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "base/files.h"
#include "scene/load_scene.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

class Faults : public testing::TestWithParam<std::string> {};

// Of the scored pixels whose whole 5x5 neighbourhood the rays call `truth`, the fraction that is far from it.
double fractionWrongInside(const FloatImage& mask, const Reference& reference, float truth) {
    int inside = 0;
    int wrong = 0;
    for (int y = 2; y < mask.size.y - 2; ++y) {
        for (int x = 2; x < mask.size.x - 2; ++x) {
            bool uniform = reference.scored.at(x, y) != 0;
            for (int i = 0; i < 25; ++i) {
                uniform = uniform && reference.visibility.at(x + i % 5 - 2, y + i / 5 - 2) == truth;
            }
            inside += uniform ? 1 : 0;
            wrong += uniform && std::abs(mask.at(x, y) - truth) > 0.2F ? 1 : 0;
        }
    }
    EXPECT_GT(inside, 50) << "too few pixels are wholly " << truth << " to judge by";
    return static_cast<double>(wrong) / inside;
}

// How much light the scored pixels of a rectangle lack, in all.
double shadowIn(const FloatImage& mask, const Reference& reference, glm::ivec2 low, glm::ivec2 high) {
    double sum = 0;
    for (int y = low.y; y < high.y; ++y) {
        for (int x = low.x; x < high.x; ++x) {
            sum += reference.scored.at(x, y) != 0 ? 1 - mask.at(x, y) : 0;
        }
    }
    return sum;
}

TEST_P(Faults, ALowSunLeavesNoAcneAndDetachesNoShadow) {
    for (const std::size_t view : {0, 1}) {
        test::Rig rig("contact", view);
        for (const std::string angle : {"0", "0.53", "2", "5", "10"}) {
            SCOPED_TRACE(fmt::format("view {}, {} degrees", view, angle));
            const Reference reference = rig.trace("sun-angle=" + angle);
            const FloatImage mask = rig.mask(GetParam() + ",sun-angle=" + angle);
            EXPECT_LT(score(mask, reference).rmse, 0.045);
            EXPECT_LT(fractionWrongInside(mask, reference, 1), 0.001);
            EXPECT_LT(fractionWrongInside(mask, reference, 0), 0.01);
            // In the close view, the lower half holds the slab's shadow alone.
            const glm::ivec2 high(mask.size.x, mask.size.y / 2);
            EXPECT_NEAR(shadowIn(mask, reference, {0, 0}, high) /
                            shadowIn(reference.visibility, reference, {0, 0}, high),
                        1, 0.15);
        }
    }
}

std::string movedObj(const std::string& text, double scale, glm::dvec3 offset) {
    std::istringstream lines(text);
    std::string moved;
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("v ")) {
            glm::dvec3 point(0);
            std::istringstream(line.substr(2)) >> point.x >> point.y >> point.z;
            point = point * scale + offset;
            line = fmt::format("v {} {} {}", point.x, point.y, point.z);
        }
        moved += line + '\n';
    }
    return moved;
}

TEST_P(Faults, ScaleAndDistanceFromTheOriginChangeNothing) {
    test::Rig original("contact");
    const FloatImage expected = original.mask(GetParam());
    EXPECT_LT(score(expected, original.trace()).rmse, 0.03);
    const test::TemporaryFolder folder;
    const std::string text = readText(test::smallSceneFile("contact"), 1U << 20U);
    for (const auto& [scale, offset] :
         {std::pair(0.01, 0.0), {100.0, 0.0}, {1.0, 10000.0}, {0.01, 10000.0}}) {
        test::Rig moved(loadScene(folder.write("moved.obj", movedObj(text, scale, glm::dvec3(offset)))));
        moved.settings = original.settings;
        moved.settings.camera.eye = *original.settings.camera.eye * scale + offset;
        moved.settings.camera.target = *original.settings.camera.target * scale + offset;
        EXPECT_LT(test::rmsDifference(moved.mask(GetParam()), expected), 0.005)
            << scale << " times, at " << offset;
    }
}

TEST_P(Faults, ATallCasterBehindTheCameraHasItsShadowAndItsSoftness) {
    test::Rig rig("tall-caster");
    // The larger map has thinner layers, which the tower's kernels reach across.
    for (const std::string angle : {"sun-angle=0.53", "sun-angle=2", "sun-angle=2,map-size=4096"}) {
        const Reference reference = rig.trace(angle);
        const FloatImage mask = rig.mask(GetParam() + "," + angle);
        EXPECT_EQ(mask.at(160, 40), 0);
        EXPECT_LT(test::rmsDifference(test::boxAverage(mask, 4), test::boxAverage(reference.visibility, 4)),
                  0.015)
            << angle;
    }
}

TEST_P(Faults, LikePolesAreEquallySoftInEveryCascade) {
    test::Rig rig("poles");
    rig.settings.light.sunAngle = 4;
    // A long lens from one place, on the shadows of poles ever farther away.
    for (const double z : {-2.0, -10.0, -26.0, -58.0, -122.0}) {
        const glm::dvec3 shadow(1.5, 0, z - 0.9);
        rig.settings.camera.eye = {2, 4 - z / 2, 3};
        rig.settings.camera.target = shadow;
        rig.settings.camera.fov = 150 / glm::distance(*rig.settings.camera.eye, shadow);
        const FloatImage truth = rig.trace().visibility;
        EXPECT_LT(test::rmsDifference(test::boxAverage(rig.mask(GetParam()), 4), test::boxAverage(truth, 4)),
                  0.04)
            << z;
    }
}

TEST_P(Faults, AnEdgeThatRunsThroughEveryCascadeShowsNoSeam) {
    test::Rig rig(test::BoxScene().floor(100).solid({{-30, 6, -100}, {0, 6.1F, 100}}).scene);
    rig.settings = test::with(rig.settings, "sun-angle=5,fov=25,size=200x400");
    rig.settings.camera.eye = {0, 3, 99};
    rig.settings.camera.target = {0, 0, 85};
    rig.settings.light.sunDir = {0, 1, 0.1};
    const FloatImage mask = rig.mask(GetParam());
    EXPECT_LT(test::largestDifference(test::boxAverage(mask, 8), test::boxAverage(rig.trace().visibility, 8)),
              0.08);

    rig.mask("show=cascades");
    const ColorImage tints = rig.renderer.image().readColor();
    std::set<std::array<int, 3>> colors;
    for (int y = 0; y < tints.size.y; ++y) {
        const Rgba8 color = tints.at(195, y);
        colors.insert({color.r / 32, color.g / 32, color.b / 32});
    }
    EXPECT_GE(colors.size(), 4U) << "the view must cross seams";
}

TEST_P(Faults, AClosedRoomOfSingleQuadsIsBlack) {
    for (const std::size_t view : {0, 1}) {
        test::Rig rig("closed-room", view);
        for (const glm::dvec3 sun :
             {*rig.settings.light.sunDir, {0.4, 1, 0.3}, {0.9, 0.3, -0.5}, {-0.3, 0.8, -1}}) {
            rig.settings.light.sunDir = sun;
            ASSERT_EQ(test::lightest(rig.trace("", 16).visibility), 0);
            EXPECT_LT(test::lightest(rig.mask(GetParam())), 0.02) << "view " << view << ", sun x " << sun.x;
        }
    }
}

// The plane of a post's side runs on across the floor, but the post does not.
TEST_P(Faults, ThinPostsLeaveNoSpecksOnTheLitFloor) {
    test::BoxScene boxes;
    boxes.floor(8);
    for (int post = -6; post <= 6; ++post) {
        const float x = 0.13F * static_cast<float>(post);
        boxes.solid({{x, 0, 0}, {x + 0.02F, 1, 0.02F}});
    }
    test::Rig rig(boxes.scene);
    rig.settings = test::with(rig.settings, "size=640x360,map-size=256");
    rig.settings.camera.eye = {0, 0.9, 1};
    rig.settings.camera.target = {0, 0, 0};
    rig.settings.light.sunDir = {-0.4, 1, -0.7};
    const Reference reference = rig.trace("", 16);
    EXPECT_LE(fractionWrongInside(rig.mask(GetParam()), reference, 1),
              fractionWrongInside(rig.mask(GetParam() + ",contact-trace=off"), reference, 1));
}

TEST_P(Faults, AGratingAndWiresLeaveNoGhostsOrBlocks) {
    test::Rig rig("grating");
    rig.settings.camera.size = {640, 400};
    for (const std::string angle : {"sun-angle=0", "sun-angle=0.53", "sun-angle=2", "sun-angle=5"}) {
        SCOPED_TRACE(angle);
        const Reference reference = rig.trace(angle);
        const FloatImage mask = rig.mask(GetParam() + "," + angle);
        EXPECT_LT(fractionWrongInside(mask, reference, 1), 0.0002);
        EXPECT_LT(
            test::largestDifference(test::boxAverage(mask, 8), test::boxAverage(reference.visibility, 8)),
            0.15);
        // The wires, in each band of the right half: no early-out may cut a piece from them.
        for (int y = 0; y < 280; y += 40) {
            const double truth = shadowIn(reference.visibility, reference, {330, y}, {640, y + 40});
            EXPECT_NEAR(shadowIn(mask, reference, {330, y}, {640, y + 40}) / truth, 1, 0.3) << "row " << y;
        }
    }
}

TEST_P(Faults, TheSunOverheadOnTheHorizonAndBelowItIsNoTrouble) {
    test::Rig rig("contact");
    for (const glm::dvec3 sun : {glm::dvec3(0, 1, 0), {1, 0, 0}, {0, 0, -1}, {1, -0.3, 0.2}, {0, -1, 0}}) {
        rig.settings.light.sunDir = sun;
        const FloatImage mask = rig.mask(GetParam());
        const Reference reference = rig.trace();
        SCOPED_TRACE(fmt::format("sun {} {} {}", sun.x, sun.y, sun.z));
        EXPECT_LT(score(mask, reference).rmse, 0.04);
        // Open floor sees all of the sun, half of it, or none.
        EXPECT_NEAR(mask.at(300, 10), sun.y > 0 ? 1 : sun.y == 0 ? 0.5 : 0, 0.02);
    }
}

TEST_P(Faults, ASpotLightMatchesTheRays) {
    test::Rig rig("contact");
    rig.settings = test::with(rig.settings, "light=spot,spot-radius=0.2");
    for (const glm::dvec3 lamp : {glm::dvec3(-4, 4, -1), {-9, 12, 3}, {-3.5, 0.9, 0}}) {
        rig.settings.light.position = lamp;
        rig.settings.light.target = {-0.5, 0, 0};
        EXPECT_LT(score(rig.mask(GetParam()), rig.trace()).rmse, 0.04) << "lamp at height " << lamp.y;
    }
}

INSTANTIATE_TEST_SUITE_P(Techniques, Faults,
                         testing::Values("pcss", "penumbra-mask", "adaptive", "layered", "traced"),
                         [](const auto& test) { return test::testName(test.param); });

TEST(Layered, KeepsALowFenceUnderAHighRoofThatPcssOverBlurs) {
    test::Rig rig("fence");
    rig.settings.light.sunAngle = 5;
    const Reference reference = rig.trace();
    const Score layered = score(rig.mask("layered"), reference);
    EXPECT_LT(layered.rmse, 0.02);
    EXPECT_LT(layered.falseLit + layered.falseDark, 0.001);
    EXPECT_GT(score(rig.mask("pcss"), reference).rmse, 2 * layered.rmse);
}

}  // namespace
}  // namespace penumbra
