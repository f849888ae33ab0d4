#include <gmock/gmock.h>

#include "base/error.h"
#include "shadows/technique_list.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

// Every pixel sees a lit floor.
class Counting : public testing::Test {
protected:
    Counting() {
        rig.settings = test::with(rig.settings, "size=64x32,map-size=256,cascades=1,contact-trace=off");
        rig.settings.camera.eye = {0, 1, 0};
        rig.settings.camera.target = {0, 0, 0};
        rig.settings.light.sunDir = {0, 1, 0};
    }

    gl::ReadCounts count(std::string_view changes) {
        rig.renderer.draw(test::with(rig.settings, changes), {.countWork = true});
        return rig.renderer.stats().work.value().reads;
    }

    // What a user's shader adds to one that reads nothing.
    gl::ReadCounts added(const std::string& body) {
        const auto countShader = [&](const std::string& text) {
            const std::string name = std::to_string(++shaders) + ".glsl";
            rig.settings.technique.shader =
                folder.write(name, "float visibility(Receiver r) {" + text + "}").string();
            return count("custom");
        };
        const gl::ReadCounts none = countShader("return 1.0;");
        const gl::ReadCounts some = countShader(body);
        return {some.map - none.map, some.other - none.other, some.byWave - none.byWave};
    }

    test::Rig rig{test::BoxScene().floor(9).solid({{8, 0, 8}, {9, 1, 9}}).scene};
    test::TemporaryFolder folder;
    int shaders = 0;
};

// The slats' penumbrae are about 6 pixels in radius, which is too narrow to pool, and they cover the floor.
TEST(CountingCells, AGentlePenumbraIsFilteredAtAQuarterOfItsPixels) {
    test::BoxScene boxes;
    boxes.floor(9);
    for (int i = -20; i < 20; ++i) {
        const float x = 0.2F * static_cast<float>(i);
        boxes.solid({{x, 3, -4}, {x + 0.1F, 3.01F, 4}});
    }
    test::Rig rig(boxes.scene);
    rig.settings.camera = {.size = {320, 200}, .eye = glm::dvec3(0, 1.6, 0.01), .target = glm::dvec3(0)};
    rig.settings.light.sunDir = {0, 1, 0};
    const Reference reference = rig.trace();
    const auto mapReads = [&](const std::string& changes) {
        rig.renderer.draw(test::with(rig.settings, changes), {.countWork = true});
        EXPECT_LT(score(rig.renderer.visibility().readFloat(), reference).rmse, 0.04) << changes;
        return rig.renderer.stats().work.value().reads.map;
    };
    for (const std::string technique : {"adaptive", "layered"}) {
        EXPECT_LT(mapReads(technique), 0.4 * mapReads(technique + ",early-out=off")) << technique;
    }
}

TEST_F(Counting, TheTapsOfThePapersAreExact) {
    EXPECT_EQ(count("hard").map, 1);
    EXPECT_EQ(count("pcss,early-out=off").map, 32 + 16);
    EXPECT_EQ(count("pcss").map, 32);
    EXPECT_EQ(count("pcss,early-out=off,checkerboard=spatial").map, (32 + 16) / 2);
    EXPECT_EQ(count("penumbra-mask,early-out=off").map, 32 / 16 + 16);
    EXPECT_EQ(count("optimized-pcf,pcf-size=5x5").map, 9);
}

TEST_F(Counting, AUsersLoopsGathersAndNestedReadsAreCounted) {
    using testing::FieldsAre;
    EXPECT_THAT(added("float sum = 0.0; for (int i = 0; i < 7; ++i) sum += litShare(r, vec2(0.001 * i)); "
                      "return sum / 7.0;"),
                FieldsAre(7, 0, 7, 0, 0, 0));
    EXPECT_THAT(added("// texture(shadowMap, vec2(0.5))\n"
                      "return textureGather(shadowMap, texelFetch(cameraDepth, ivec2(0), 0).rr).x;"),
                FieldsAre(1, 1, 2, 0, 0, 0));
    EXPECT_THAT(added("if (litShare(r, vec2(0.0)) > 0.5) discard; else return 1.0; return 0.0;"),
                FieldsAre(1, 0, 1, 0, 0, 0));
}

TEST_F(Counting, AWavePaysForItsBusiestPixel) {
    const gl::ReadCounts onePerWave =
        added("return r.surface.pixel % ivec2(8, 4) == ivec2(3, 1) ? filterDisc(r, 0.1) : 1.0;");
    EXPECT_EQ(onePerWave.map, 16.0 / 32);
    EXPECT_EQ(onePerWave.byWave, 16);
    EXPECT_EQ(added("return r.surface.pixel.x < 16 ? filterDisc(r, 0.1) : 1.0;").byWave, 16.0 / 4);
}

TEST_F(Counting, TheHeatMapIsBrighterWhereMoreIsRead) {
    added("return r.surface.pixel.x < 32 ? filterDisc(r, 0.1) : 1.0;");
    rig.mask("custom,show=cost");
    const ColorImage heat = rig.renderer.image().readColor();
    EXPECT_GT(heat.at(10, 16).r, 3 * heat.at(50, 16).r);
}

TEST(CountedFrames, DrawTheSamePictureAndGiveTheSameCountsTwice) {
    test::Rig rig("fence");
    rig.settings = test::with(rig.settings, "map-size=512,size=161x99");
    for (const char* technique : {"pcss", "penumbra-mask,checkerboard=spatial", "adaptive", "layered"}) {
        const FloatImage plain = rig.mask(technique);
        const auto count = [&] {
            rig.renderer.draw(test::with(rig.settings, technique), {.countWork = true});
            return rig.renderer.stats().work.value().reads;
        };
        const gl::ReadCounts first = count();
        EXPECT_LT(test::rmsDifference(rig.renderer.visibility().readFloat(), plain), 0.002) << technique;
        EXPECT_THAT(count(), testing::FieldsAre(first.map, first.other, first.byWave, 0, 0, 0)) << technique;
        EXPECT_GT(first.byWave, first.map + first.other) << technique;
    }
}

}  // namespace
}  // namespace penumbra
