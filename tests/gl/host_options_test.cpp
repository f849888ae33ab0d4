// The plain map, and the parts of the host that an engine may leave out.
#include <gmock/gmock.h>

#include "base/platform.h"
#include "gl/context.h"
#include "scene/load_scene.h"
#include "support/box_scene.h"
#include "support/gl_edge_rig.h"
#include "support/scene_files.h"
#include "views/first_view.h"

namespace penumbra::test {
namespace {

// A roof's shadow lies along the line of sight, from the camera's feet to far away.
class LongShadow : public testing::Test {
protected:
    LongShadow() {
        rig.settings.camera = {
            .size = {200, 200}, .eye = glm::dvec3(0, 2, 30), .target = glm::dvec3(0, 0, 22)};
        rig.settings.light.sunDir = {0, 1, 0};
        rig.settings.map.size = 512;
    }

    Rig rig{BoxScene().floor(30).solid({{-1, 3, -30}, {1, 3.1F, 30}}).scene};
};

TEST_F(LongShadow, PlainCascadesEndAtTheirSplits) {
    rig.settings.map.splits = "4,12";
    for (const char* technique : {"hard", "pcss", "adaptive", "layered"}) {
        const FloatImage mask = rig.mask(technique);
        const FloatImage depth = rig.renderer.depth().readFloat();
        EXPECT_EQ(rig.renderer.readMapLayout().splits.x, 4);
        for (int y = 0; y < 115; ++y) {
            const float distance = rig.view().camera.nearDistance / depth.at(100, y);
            if (std::abs(distance - 12) > 0.2F) {
                EXPECT_EQ(mask.at(100, y), distance < 12 ? 0 : 1) << technique << " at " << distance;
            }
        }
    }
}

TEST_F(LongShadow, APlainMapRunsNothingOnTheGpuButItsDraws) {
    rig.renderer.draw(with(rig.settings, "pcss,cascade-splits=auto"), {.countWork = true});
    EXPECT_THAT(rig.renderer.stats().work.value().commands, testing::FieldsAre(4 + 1, 0, 0));
}

TEST(PlainMap, MatchesTheRaysUnderEveryLightHoweverItsCascadeIsChosen) {
    Rig rig("contact");
    rig.settings = with(rig.settings, "cascade-splits=auto,map-size=1024");
    for (const std::string light :
         {"light=sun", "cascade-choice=bounds", "light=spot", "light=point", "light=rect"}) {
        const Reference truth = rig.trace(light);
        for (const char* technique : {",pcss", ",layered"}) {
            EXPECT_LT(score(rig.mask(light + technique), truth).rmse, 0.04) << light << technique;
        }
    }
}

TEST(PlainMap, HoldsStillAsTheCameraMoves) {
    Rig rig("contact");
    rig.mask("hard,cascade-splits=auto,map-size=256");
    const glsl::Cascade before = rig.renderer.readMapLayout().cascades[1];
    *rig.settings.camera.eye += glm::dvec3(0.013, 0, -0.4);
    *rig.settings.camera.target += glm::dvec3(1, 0, 0);
    rig.mask("hard,cascade-splits=auto,map-size=256");
    const glsl::Cascade after = rig.renderer.readMapLayout().cascades[1];
    EXPECT_NEAR(after.texelSize.x / before.texelSize.x, 1, 1e-5);
    const glm::vec2 texels = (after.centre - before.centre) / after.texelSize;
    EXPECT_LT(glm::length(texels - glm::round(texels)), 0.01);
}

TEST(HostOptions, EachCanBeLeftOutAtLittleCostInError) {
    Rig rig("contact");
    rig.settings = with(rig.settings, "adaptive,map-size=1024");
    const Reference truth = rig.trace();
    const double error = score(rig.mask(""), truth).rmse;
    for (const char* option :
         {"tile-list=off", "face-normals=off", "search-bounds=off", "contact-trace=off"}) {
        EXPECT_LT(score(rig.mask(option), truth).rmse, 1.3 * error) << option;
    }
}

// A roof's wide penumbra lies on ground that has part of the sun below its horizon.
TEST(HostOptions, NoPixelIsLighterThanItsHorizonAllows) {
    Rig rig(BoxScene()
                .floor(30)
                .solid({{-1, 0, -12}, {1, 1.5F, -11}})
                .solid({{0.6F, 0, -3}, {0.7F, 0.3F, -2.9F}})
                .scene);
    rig.settings.camera = {.size = {320, 200}, .eye = glm::dvec3(0, 3, 1), .target = glm::dvec3(0.5, 0, -1)};
    rig.settings.light = {.sunDir = glm::dvec3(0, 0.05, -1), .sunAngle = 10};
    const float height = rig.view().light.towardLight.y / rig.view().light.tanRadius;
    const float horizon = test::EdgeRig::openShare(height);
    for (const char* technique : {"adaptive", "layered"}) {
        EXPECT_NEAR(lightest(rig.mask(technique)), horizon, 0.01) << technique;
    }
}

TEST(HostOptions, WithoutEarlyOutsAWidePenumbraStillGetsItsTaps) {
    Rig rig(BoxScene().floor(9).solid({{-9, 6, -9}, {0, 6.1F, 9}}).scene);
    rig.settings.camera = {.size = {128, 64}, .eye = glm::dvec3(0, 0.2, 0.001), .target = glm::dvec3(0)};
    rig.settings.light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 5};
    rig.renderer.draw(with(rig.settings, "adaptive,early-out=off"), {.countWork = true});
    EXPECT_GT(rig.renderer.stats().work.value().reads.map, 4 * rig.settings.technique.filterTaps);
}

class Atrium : public testing::Test {
protected:
    Atrium() { completeSettings(rig.settings, sceneViews(rig.scene, atriumFile()).front()); }
    void TearDown() override { gl::driverLimits() = limits; }

    Rig rig{loadScene(atriumFile())};
    gl::Limits limits = gl::driverLimits();
};

TEST_F(Atrium, LayeredTakesFewDrawsAndBarriers) {
    rig.renderer.draw(with(rig.settings, "layered,map-size=256"), {.countWork = true});
    EXPECT_LE(rig.renderer.stats().work.value().commands.draws, 2000);
    EXPECT_LE(rig.renderer.stats().work.value().commands.barriers, 16);
}

TEST_F(Atrium, NoCasterVanishesUnderALowLimitOnStorage) {
    rig.settings = with(rig.settings, "pcss,map-size=1024,share-atlas=off,bias-constant=0.01");
    const FloatImage whole = rig.mask("");
    const std::size_t listed = rig.renderer.stats().lightTriangles;
    gl::driverLimits().storageBlockBytes = std::size_t{3} << 20;
    rig.renderer.draw(rig.settings, {.redrawAll = true});
    EXPECT_LT(rmsDifference(rig.renderer.visibility().readFloat(), whole), 0.01);
    EXPECT_GT(rig.renderer.stats().lightTriangles, listed) << "a list with no room draws its whole batch";

    gl::driverLimits().storageBlockBytes = std::size_t{1} << 19;
    EXPECT_THAT(errorFrom([&] { rig.renderer.draw(rig.settings, {.redrawAll = true}); }),
                testing::HasSubstr("this driver lets a shader see only 0.5 MiB"));
    EXPECT_EQ(darkest(rig.mask("cascade-splits=auto")), 0);
}

}  // namespace
}  // namespace penumbra::test
