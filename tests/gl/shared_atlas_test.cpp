#include <span>

#include <gtest/gtest.h>

#include "base/platform.h"
#include "scene/load_scene.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "views/random_view.h"

namespace penumbra {
namespace {

std::vector<glsl::Cascade> tilesInUse(const test::Rig& rig) {
    const glsl::MapLayout layout = rig.renderer.readMapLayout();
    std::vector<glsl::Cascade> tiles;
    for (const glsl::Cascade& cascade : std::span(layout.cascades).first(MAX_CASCADES)) {
        if (cascade.tileSize.x > 0) {
            tiles.push_back(cascade);
        }
    }
    return tiles;
}

float texelsInUse(const test::Rig& rig) {
    float texels = 0;
    for (const glsl::Cascade& tile : tilesInUse(rig)) {
        texels += tile.tileSize.x * tile.tileSize.y;
    }
    return texels;
}

void expectApartAndWithin(const std::vector<glsl::Cascade>& tiles, glm::vec2 atlas) {
    for (const glsl::Cascade& tile : tiles) {
        const glm::vec2 room = glm::min(tile.tileCentre, atlas - tile.tileCentre) - 0.5F * tile.tileSize;
        EXPECT_GE(std::min(room.x, room.y), 0);
        for (const glsl::Cascade& other : std::span(tiles.data(), &tile)) {
            const glm::vec2 gap =
                glm::abs(tile.tileCentre - other.tileCentre) - 0.5F * (tile.tileSize + other.tileSize);
            EXPECT_GE(std::max(gap.x, gap.y), 0);
        }
    }
}

TEST(SharedAtlas, ItsTilesNeverOverlapOrLeaveIt) {
    test::Rig rig("big-world");
    std::size_t most = 0;
    for (const glm::ivec3 counts : {glm::ivec3(2, 1, 2), {3, 1, 3}, {2, 2, 4}}) {
        for (const int size : {64, 333, 1024}) {
            // The camera tilts up to the horizon, so each layout inherits from one that needed fewer
            // cascades.
            for (const double dip : {3.0, 1.0, 0.6, 0.3, 0.0}) {
                rig.settings.map = {.size = size, .cascades = counts.z};
                rig.settings.camera.target = *rig.settings.camera.eye + glm::dvec3(0.2, -dip, -1);
                rig.mask("pcss");
                expectApartAndWithin(tilesInUse(rig), glm::vec2(glm::ivec2(counts) * size));
                most = std::max(most, tilesInUse(rig).size());
            }
        }
    }
    EXPECT_EQ(most, MAX_CASCADES);
}

TEST(SharedAtlas, TheSmallestOneKeepsItsTilesApart) {
    test::Rig rig("big-world");
    rig.mask("adaptive,sun-angle=2,cascades=3,map-size=64");
    ASSERT_EQ(tilesInUse(rig).size(), 3);
    expectApartAndWithin(tilesInUse(rig), {3 * 64, 64});
}

TEST(SharedAtlas, InheritsNoLayoutFromAnotherTechnique) {
    test::Rig rig("poles");
    rig.settings = test::with(rig.settings, "map-size=512,sun-angle=2");
    const FloatImage fresh = rig.mask("pcss");
    rig.mask("hard");
    EXPECT_EQ(test::largestDifference(fresh, rig.mask("pcss")), 0);
}

TEST(SharedAtlas, DrawsFewerTrianglesForLessError) {
    test::Rig rig(loadScene(atriumFile()));
    glm::dvec3 shared(0);
    glm::dvec3 equal(0);
    for (const unsigned seed : {21, 22, 23}) {
        Settings settings = test::with(rig.settings, "pcss,map-size=1024");
        completeSettings(settings, randomView(Scout(rig.scene), seed));
        const Reference reference = rig.trace(settings, 64);
        for (glm::dvec3* sums : {&shared, &equal}) {
            settings.map.shareAtlas = sums == &shared;
            const double error = score(rig.mask(settings), reference).rmse;
            *sums += glm::dvec3(error, texelsInUse(rig), rig.renderer.stats().lightTriangles);
        }
    }
    EXPECT_LT(shared.x, 0.95 * equal.x);
    // It need save no texels, because it spends the atlas on that lower error.
    EXPECT_LE(shared.y, equal.y);
    EXPECT_LT(shared.z, 0.8 * equal.z);
}

// Nearly every view fills the atlas, so neither open ground nor clutter can add texels: clutter only draws
// them from elsewhere. A wall stands far off, on a floor that is otherwise bare.
TEST(SharedAtlas, GivesFinerTexelsToManySmallThings) {
    test::BoxScene boxes;
    boxes.floor(40).solid({{-3, 0, -21}, {3, 2.5F, -20}});
    const auto farTexel = [&] {
        test::Rig rig(boxes.scene);
        rig.settings.camera = {
            .size = {480, 300}, .eye = glm::dvec3(0, 1.7, 0), .target = glm::dvec3(0, 0, -8)};
        rig.settings.light.sunDir = {0.3, 1, 0.8};
        rig.mask("pcss,map-size=512");
        const glsl::MapLayout layout = rig.renderer.readMapLayout();
        int cascade = 0;
        while (layout.splits[cascade] < 20) {
            ++cascade;
        }
        return glm::length(std::span(layout.cascades)[cascade].texelSize);
    };
    const float plain = farTexel();
    for (int x = -20; x < 20; ++x) {
        for (int y = 0; y < 16; ++y) {
            const glm::vec3 low(0.15 * x, 0.15 * y, -20);
            boxes.solid({low, low + glm::vec3(0.07F, 0.07F, 0.3F)});
        }
    }
    EXPECT_LT(farTexel(), 0.85F * plain);
}

// Such a screen's depth is summed up in larger squares.
TEST(SharedAtlas, ServesEveryPixelOfALargeScreen) {
    test::Rig rig("big-world");
    rig.settings = test::with(rig.settings, "size=1601x1003,fov=55");
    EXPECT_LT(score(rig.mask("layered"), rig.trace("", 16)).rmseAll, 0.03);
}

}  // namespace
}  // namespace penumbra
