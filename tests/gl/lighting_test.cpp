#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>
#include <glm/trigonometric.hpp>

#include "render/renderer.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "support/gltf_builder.h"

namespace penumbra {
namespace {

using test::BoxScene;

constexpr glm::ivec2 litSize{129, 97};  // odd, with a pixel on the target

Settings litSettings(glm::dvec3 eye, glm::dvec3 target, glm::dvec3 sunDir) {
    return {.camera = {.size = litSize, .eye = eye, .target = target},
            .light = {.sunDir = sunDir},
            .technique = {.name = "hard"},
            .map = {.size = 512}};
}

struct LitScene {
    explicit LitScene(Scene built) : scene(std::move(built)), onGpu(scene) {}

    Scene scene;
    GpuScene onGpu;
};

class Lighting : public testing::Test {
protected:
    static ColorImage draw(const LitScene& scene, const Settings& settings,
                           const FrameOptions& options = {}) {
        Renderer renderer(test::sharedPrograms(), scene.onGpu);
        renderer.draw(settings, options);
        return renderer.image().readColor();
    }
    static glm::ivec3 colorAtTarget(const LitScene& scene, const Settings& settings) {
        return draw(scene, settings).at(litSize.x / 2, litSize.y / 2);
    }
};

TEST_F(Lighting, EmissionShowsAtNight) {
    BoxScene built;
    built.floor(5).paint(glm::vec3(0)).solid({{-1, 0, -1}, {1, 2, 1}});
    const Settings night = litSettings({0, 1, 5}, {0, 1, 0}, {0, -1, 0});
    EXPECT_LT(colorAtTarget(LitScene(built.scene), night).g, 10);
    built.scene.materials.back().emission = {0, 2, 0};
    const glm::ivec3 glowing = colorAtTarget(LitScene(built.scene), night);
    EXPECT_GT(glowing.g, 200);
    EXPECT_LT(glowing.r, 120);
}

TEST_F(Lighting, GlassTintsWhatIsBehindItAndTakesNothingFromVisibility) {
    BoxScene built;
    built.floor(5).solid({{1, 0, 1}, {2, 1, 2}});
    Settings settings = litSettings({0, 6, 3}, {0, 0, 0}, {0.1, 1, 0});
    settings.display.glassShadows = false;
    const glm::ivec3 bare = colorAtTarget(LitScene(built.scene), settings);
    test::Rig without(built.scene);
    built.paint({1, 0.1F, 0.1F}).solid({{-3, 2, -3}, {3, 2.1F, 3}}).scene.materials.back().opacity = 0.3F;
    const glm::ivec3 tinted = colorAtTarget(LitScene(built.scene), settings);
    EXPECT_NEAR(tinted.r, bare.r, 25);
    EXPECT_LT(tinted.g, bare.g - 50);

    test::Rig with(built.scene);
    const FloatImage mask = without.mask(settings);
    EXPECT_EQ(test::darkest(mask), 0);
    EXPECT_LT(test::rmsDifference(with.mask(settings), mask), 0.01);
    EXPECT_EQ(with.trace(settings, 8).visibility.pixels, without.trace(settings, 8).visibility.pixels);
}

TEST_F(Lighting, ASceneMayBeAllGlass) {
    BoxScene built;
    built.solid({{-1, 0, -1}, {1, 2, 1}}).scene.materials.back().opacity = 0.3F;
    EXPECT_EQ(test::darkest(test::Rig(built.scene).mask(litSettings({0, 1, 5}, {0, 1, 0}, {0, 1, 0}))), 1);
}

double meanColorDifference(const ColorImage& a, const ColorImage& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.pixels.size(); ++i) {
        const glm::ivec3 difference = glm::abs(glm::ivec3(a.pixels[i]) - glm::ivec3(b.pixels[i]));
        sum += difference.x + difference.y + difference.z;
    }
    return sum / (3.0 * static_cast<double>(a.pixels.size()));
}

TEST_F(Lighting, AClosedRoomOfSingleQuadsIsBlackEvenInItsCorners) {
    const LitScene scene(
        BoxScene().room({{-2.1F, 0, -1.7F}, {2, 2.6F, 3}}).solid({{4, 0, 4}, {5, 1, 5}}).floor(9).scene);
    for (const glm::dvec3 corner : {glm::dvec3(2, 0, 3), glm::dvec3(-2.1, 2.6, -1.7)}) {
        Settings settings = litSettings({0, 1.3, 0}, corner, {0.4, 1, 0.3});
        settings.camera.fov = 90;
        settings.technique.name = "reference";  // with the true mask, so that only ambient light could leak
        const FloatImage noSun(litSize, 0);
        const ColorImage image = draw(scene, settings, {.reference = {.visibility = &noSun}});
        EXPECT_EQ(std::ranges::count_if(image.pixels, [](Rgba8 pixel) { return pixel.y > 20; }), 0);
    }
}

TEST_F(Lighting, ShadeDeepensAlongATunnel) {
    const LitScene scene(BoxScene().room({{-1, 0, -8}, {1, 2, 0}}, {0, 0, 1}).scene);
    int last = 256;
    for (const double z : {-0.7, -2.0, -4.0, -6.5}) {
        const int shade = colorAtTarget(scene, litSettings({0, 1.5, z + 0.3}, {0, 0, z}, {0, 1, -0.2})).y;
        EXPECT_LT(shade, last - 3) << z;
        EXPECT_GT(shade, 0) << z;
        last = shade;
    }
}

TEST_F(Lighting, ASunlitRedFloorReddensTheCeilingAboveItUntilTheSunSets) {
    const LitScene scene(BoxScene()
                             .solid({{-1, 2, -1}, {1, 2.1F, 1}})
                             .solid({{5, 0, 5}, {6, 1, 6}})
                             .solid({{-6, 0, -6}, {-5, 1, -5}})
                             .paint({0.8F, 0.05F, 0.05F})
                             .floor(6)
                             .scene);
    const glm::ivec3 day = colorAtTarget(scene, litSettings({0, 1, 0.5}, {0, 2, 0}, {0.6, 1, 0}));
    const glm::ivec3 night = colorAtTarget(scene, litSettings({0, 1, 0.5}, {0, 2, 0}, {1, -0.5, 0}));
    EXPECT_GT(day.x, day.y + 60);
    EXPECT_LT(night.x, day.x / 3);
}

TEST_F(Lighting, ThePictureDependsOnNeitherScaleNorEarlierFrames) {
    const auto picture = [](float scale, bool afterAnotherSun) {
        const LitScene scene(BoxScene(scale).solid({{-1, 0, -1}, {1, 2, 1}}).floor(5).scene);
        const glm::dvec3 eye = double{scale} * glm::dvec3(3, 3, 5);
        if (afterAnotherSun) {
            draw(scene, litSettings(eye, {0, 0, 0}, {1, 0.2, 0}));
        }
        return draw(scene, litSettings(eye, {0, 0, 0}, {-1, 1, 0.3}));
    };
    const ColorImage plain = picture(1, false);
    EXPECT_EQ(meanColorDifference(picture(1, true), plain), 0);
    EXPECT_LT(meanColorDifference(picture(0.01F, false), plain), 0.5);
    EXPECT_LT(meanColorDifference(picture(100, false), plain), 0.5);
}

TEST_F(Lighting, AutomaticExposureRaisesADimViewAndLeavesABrightOne) {
    const LitScene scene(BoxScene().room({{-1, 0, -8}, {1, 2, 0}}, {0, 0, 1}).floor(20).scene);
    const auto gain = [&](Settings settings) {
        const int fixed = colorAtTarget(scene, settings).y;
        settings.display.autoExposure = true;
        return colorAtTarget(scene, settings).y - fixed;
    };
    EXPECT_GT(gain(litSettings({0, 1.5, -2}, {0, 0, -4}, {0, 1, -0.2})), 25);
    EXPECT_EQ(gain(litSettings({5, 1.5, 5}, {5, 0, 3}, {0, 1, -0.2})), 0);
}

TEST_F(Lighting, AMoverLeavesNoStainWhereItStoodAtRest) {
    test::GltfBuilder file;
    file.node({{"mesh", file.box({{-6, -0.1F, -6}, {6, 0, 6}})}});
    for (const float corner : {-6.0F, 5.0F}) {
        file.node({{"mesh", file.box({{corner, 0, corner}, {corner + 1, 2, corner + 1}})}});
    }
    const LitScene bare(file.load());
    const int mover = file.node({{"mesh", file.box({{-2, 0.5F, -2}, {2, 1.5F, 2}})}});
    file.animate(mover, "translation", {0, 1}, {0, 0, 0, 50, 0, 0});
    const LitScene visited(file.load());
    Settings settings = litSettings({0, 0.3, 1}, {0, 0, 0}, {0, -0.02, 1});
    const int open = colorAtTarget(bare, settings).z;
    EXPECT_LT(colorAtTarget(visited, settings).z, open - 15);
    settings.animation.time = 1;
    EXPECT_NEAR(colorAtTarget(visited, settings).z, open, 3);
}

TEST_F(Lighting, TheFloorDimsAsTheSunSinksAndIsNeverLost) {
    const LitScene scene(BoxScene().floor(5).scene);
    int last = 255;
    for (const glm::dvec3 sunDir : {glm::dvec3(0, 1, 0), {1, 0.4, 0}, {1, 0, 0}, {1, -0.1, 0}, {0, -1, 0}}) {
        const int floor = colorAtTarget(scene, litSettings({0, 2, 3}, {0, 0, 0}, sunDir)).y;
        EXPECT_LT(floor, last);
        EXPECT_GT(floor, 3);  // NaN would be stored as 0
        last = floor;
    }
}

TEST_F(Lighting, TheSunsDiscHasItsAngularSize) {
    Settings settings = litSettings({0, 1, 0}, {1, 2, 0}, {1, 1, 0});
    settings.light.sunAngle = 10;
    settings.camera.fov = 30;
    settings.display.exposure = -3;
    const ColorImage image = draw(LitScene(BoxScene().floor(5).scene), settings);
    const auto area = std::ranges::count_if(image.pixels, [](Rgba8 pixel) { return pixel.x > 190; });
    const double radius = std::tan(glm::radians(5.0)) / std::tan(glm::radians(15.0)) * litSize.y / 2;
    EXPECT_NEAR(std::sqrt(static_cast<double>(area) / std::numbers::pi), radius, 0.7);
}

TEST_F(Lighting, ASpotLightFadesOutAtItsCone) {
    const LitScene scene(BoxScene().floor(8).scene);
    const auto floorAt = [&](double x) {
        Settings settings = litSettings({x, 1, 1}, {x, 0, 0}, {0, 1, 0});
        settings.light.kind = LightKind::Spot;
        settings.light.position = {0, 4, 0};
        settings.light.spotCone = 90;  // so it ends 4 from the centre
        return colorAtTarget(scene, settings).y;
    };
    EXPECT_GT(floorAt(0), floorAt(2.5) + 15);
    EXPECT_GT(floorAt(2.5), floorAt(3.5) + 15);
    EXPECT_GT(floorAt(3.5), floorAt(3.95) + 15);
    EXPECT_NEAR(floorAt(3.95), floorAt(5), 6);
}

TEST_F(Lighting, ASlantedEdgeIsSmoothed) {
    const LitScene scene(BoxScene().paint(glm::vec3(0)).solid({{-50, 0, -1}, {50, 2, 0}}).scene);
    const ColorImage image = draw(scene, litSettings({0, 1, 4}, {2, 2, 0}, {0, 1, -1}));
    int blendedColumns = 0;
    for (int x = 0; x < litSize.x; ++x) {
        int y = litSize.y - 1;
        while (y > 1 && image.at(x, y - 1).z > 12) {
            --y;
        }
        blendedColumns += image.at(x, y).z < image.at(x, y + 3).z - 12 ? 1 : 0;
    }
    EXPECT_GT(blendedColumns, litSize.x * 2 / 3);
}

}  // namespace
}  // namespace penumbra
