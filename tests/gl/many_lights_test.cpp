// Lists of lights, against the reference.
#include <algorithm>

#include <gmock/gmock.h>

#include "base/platform.h"
#include "export/export.h"
#include "support/fixtures.h"
#include "support/gl_rig.h"
#include "support/gltf_builder.h"
#include "support/scene_files.h"
#include "support/yard.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;

class YardRig : public Rig {
public:
    explicit YardRig(std::vector<ListedLight> lights, Scene built = yard().scene) : Rig(std::move(built)) {
        settings = overYard(std::move(lights));
    }

    ListedStats listed() const { return renderer.stats().listed.value_or(ListedStats()); }
    ColorImage picture(std::string_view changes) {
        renderer.draw(with(settings, changes));
        return renderer.image().readColor();
    }
};

std::vector<ListedLight> oneOfEachKind() {
    return {{.position = {1.5, 2.4, 1.5}, .intensity = 6, .range = 5, .radius = 0.12},
            {.kind = LightKind::Spot,
             .position = {3, 3, -2},
             .target = glm::dvec3(1, 0, 0),
             .color = {1, 0.2, 0.2},
             .intensity = 30,
             .radius = 0.1},
            {.kind = LightKind::Rect,
             .position = {-2, 2.5, 2},
             .target = glm::dvec3(0, 0, 1),
             .intensity = 10,
             .range = 7,
             .width = 0.6,
             .height = 0.2},
            {.kind = LightKind::Sun, .direction = {0.5, 1, -0.4}, .intensity = 0.5, .angle = 3},
            {.kind = LightKind::Sun, .direction = {-0.7, 1, 0.2}, .intensity = 0.3, .angle = 3}};
}

TEST(ManyLights, SoftTechniquesHaveAFractionOfTheErrorOfHardShadows) {
    YardRig rig(lampsOverYard(4));
    rig.settings.camera.size = {400, 250};
    const Reference truth = rig.trace("", 64);
    const double hard = score(rig.mask("hard"), truth).rmse;
    const std::vector<std::pair<std::string, double>> limits{{"pcss", 0.6},     {"penumbra-mask", 0.6},
                                                             {"adaptive", 0.5}, {"layered", 0.5},
                                                             {"hybrid", 0.5},   {"traced", 0.35}};
    for (const auto& [technique, limit] : limits) {
        EXPECT_LT(score(rig.mask(technique), truth).rmse, limit * hard) << technique;
    }
    EXPECT_LT(score(rig.mask("pcf"), truth).rmse, 1.2 * hard);
    EXPECT_LT(
        score(rig.mask("custom,shader=" + (assetDirectory() / "shaders/example.glsl").string()), truth).rmse,
        0.7 * hard);
    EXPECT_THAT(errorFrom([&] { rig.mask("vsm"); }), HasSubstr("cannot serve --lights"));
}

TEST(ManyLights, AllKindsShineTogetherAndAnExportServesThem) {
    YardRig rig(oneOfEachKind());
    rig.settings = with(rig.settings, "adaptive");
    const Reference truth = rig.trace("", 64);
    const FloatImage mask = rig.mask("");
    EXPECT_LT(score(mask, truth).rmseAll, 0.025);
    EXPECT_LE(rig.renderer.stats().mapBytes, 256U << 20U);

    const TemporaryFolder folder;
    const std::string fromFolder = "custom,shader=" + folder.path().string();
    writeExport(makeExport(rig.settings, ShaderLanguage::Glsl, shaderDirectory()), folder.path());
    EXPECT_LT(rmsDifference(rig.mask(fromFolder), mask), 0.002);
    EXPECT_THAT(errorFrom([&] { rig.mask(fromFolder + ",lights=off"); }),
                HasSubstr("exported for a list of lights"));
}

TEST(ManyLights, AThousandKeepTheirShadowsInASmallBudget) {
    YardRig rig(lampsOverYard(32, 3));
    rig.settings = with(rig.settings, "hard,size=64x40,map-size=8192,map-budget=64");
    const Reference truth = rig.trace("", 8);
    EXPECT_LT(score(rig.mask(""), truth).rmse, 0.05);
    EXPECT_LT(darkest(truth.visibility), 0.4);
    EXPECT_LE(rig.renderer.stats().mapBytes, 64U << 20U);
    EXPECT_THAT(rig.listed().shortage(), HasSubstr("coarser"));
}

TEST(ManyLights, ThoseThatReachNothingInViewCostNoReadsAndNoTriangles) {
    const Scene scene = yard().solid({{-9, 0, -2.1F}, {9, 9, -2}}).scene;
    std::vector<ListedLight> lights{{.position = {1, 2.4, 2}, .range = 3.5, .radius = 0.12}};
    const auto work = [&] {
        YardRig rig(lights, scene);
        const FloatImage mask = rig.mask("pcss");
        rig.renderer.draw(with(rig.settings, "pcss"), {.redrawAll = true, .countWork = true});
        EXPECT_TRUE(rig.renderer.visibility().readFloat().pixels == mask.pixels);
        return std::tuple(rig.renderer.stats().work.value_or(Work()).reads.byWave,
                          rig.renderer.stats().lightTriangles, mask.pixels);
    };
    const auto alone = work();
    EXPECT_GT(std::get<1>(alone), 0U);
    // Behind the camera, in the air, under the ground, and behind the wall.
    for (const glm::dvec3 position : {glm::dvec3(8.5, 1, 8.5), {0, 30, 3}, {0, -1.2, 0.4}, {0, 1, -5}}) {
        lights.push_back({.position = position, .range = 1.3});
    }
    EXPECT_TRUE(work() == alone);
}

TEST(ManyLights, OneMovingObjectRedrawsOnlyTheFacesThatSeeIt) {
    GltfBuilder gltf;
    gltf.node({{"mesh", gltf.box({{-9, -0.1F, -9}, {9, 0, 9}})}});
    gltf.node({{"mesh", gltf.box({{1, 0.7F, 0}, {2.2F, 0.75F, 1}}, 8)}});
    gltf.animate(gltf.node({{"mesh", gltf.box({{0, 0.3F, 0}, {0.4F, 0.6F, 0.4F}})}}), "translation", {0, 2},
                 {-2, 0, 0, 3, 0, 1});
    YardRig rig(lampsOverYard(4), gltf.load());
    rig.settings = with(rig.settings, "layered");
    rig.mask("time=0", 2);
    EXPECT_EQ(rig.listed().atlas.redrawnFaces, 0);
    for (const std::string time : {"time=1", "time=2", "time=0.3", "time=0.31"}) {
        const FloatImage kept = rig.mask(time);
        EXPECT_THAT(rig.listed().atlas.redrawnFaces,
                    testing::AllOf(testing::Gt(0), testing::Lt(rig.listed().atlas.faces / 3)));
        Renderer fresh(sharedPrograms(), rig.gpuScene);
        fresh.draw(with(rig.settings, time));
        EXPECT_LT(rmsDifference(kept, fresh.visibility().readFloat()), 0.001) << time;
    }
    // The last step is small, so only the mover's twelve triangles are drawn.
    EXPECT_LE(rig.renderer.stats().lightTriangles, 12U * MAP_LAYERS * rig.listed().atlas.redrawnFaces);
    EXPECT_EQ(rig.listed().atlas.clearedTexels, 0U);
}

TEST(ManyLights, ALampThatMovesOrACameraThatTurnsLeavesNothingStale) {
    std::vector<ListedLight> lamps = lampsOverYard(4);
    YardRig rig(lamps);
    rig.settings = with(rig.settings, "pcss");
    rig.mask("");
    for (int step = 0; step < 4; ++step) {
        lamps[10].position.x += step < 2 ? 0.4 : 0;
        rig.settings.light.list = LightList(lamps);
        rig.settings.camera.target = glm::dvec3(step == 3 ? -6 : 0.5, 0, step == 3 ? 5 : 0);
        const FloatImage kept = rig.mask("");
        EXPECT_TRUE(step == 3 || rig.listed().atlas.redrawnFaces <= CUBE_FACES);
        EXPECT_LT(score(kept, rig.trace("", 32)).rmse, 0.03) << step;
    }
}

TEST(ManyLights, AClearanceLetsABulbOutOfItsFixture) {
    YardRig rig({{.position = {1.5, 2.4, 1.5}, .radius = 0.03}},
                yard().solid({{1.4F, 2.3F, 1.4F}, {1.6F, 2.5F, 1.6F}}).scene);
    for (const std::string clearance : {"clearance=0", "clearance=0.2"}) {
        const Reference truth = rig.trace(clearance, 32);
        EXPECT_EQ(truth.visibility.at(128, 60), clearance == "clearance=0" ? 0 : 1);
        // Drivers differ here: llvmpipe gives 0.0597, and an NVIDIA H200 gives 0.0604.
        EXPECT_LT(score(rig.mask("pcss," + clearance), truth).rmse, 0.062) << clearance;
        EXPECT_LT(score(rig.mask("traced," + clearance), truth).rmse, 0.03) << clearance;
    }
}

TEST(ManyLights, AddUpBeforeToneMappingAndNoneLeavesAmbientLight) {
    ListedLight lamp{.position = {1.5, 9, 1.5}, .color = {1, 0.5, 0.2}, .intensity = 120, .radius = 0.2};
    YardRig rig({lamp, lamp});
    const ColorImage two = rig.picture("hard,show=lit");
    lamp.intensity *= 2;
    rig.settings.light.list = LightList({lamp});
    const ColorImage doubled = rig.picture("hard,show=lit");
    rig.settings.light.list = LightList(std::vector<ListedLight>());
    const ColorImage none = rig.picture("hard,show=lit");
    EXPECT_EQ(darkest(rig.renderer.visibility().readFloat()), 1);
    for (const glm::ivec2 pixel : {glm::ivec2(128, 60), {40, 20}, {200, 40}}) {
        EXPECT_NEAR(two.at(pixel.x, pixel.y).g, doubled.at(pixel.x, pixel.y).g, 1);
        EXPECT_THAT(none.at(pixel.x, pixel.y).b,
                    testing::AllOf(testing::Gt(5), testing::Lt(two.at(pixel.x, pixel.y).r)));
    }
}

TEST(ManyLights, EachViewShowsSomething) {
    YardRig rig(lampsOverYard(2));
    for (const std::string view : {"shadow-map", "lights", "cascades", "penumbra", "cost"}) {
        const ColorImage picture = rig.picture("pcss,show=" + view);
        EXPECT_GT(std::ranges::count_if(picture.pixels,
                                        [&](Rgba8 pixel) { return pixel != picture.pixels.back(); }),
                  200)
            << view;
    }
}

}  // namespace
}  // namespace penumbra::test
