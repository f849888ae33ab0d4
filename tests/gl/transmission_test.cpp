// Light through glass and translucent surfaces, against answers that are known and against the rays.
#include <gmock/gmock.h>

#include "base/platform.h"
#include "bench/benchmark.h"
#include "export/export.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

constexpr glm::vec3 rose{0.9F, 0.2F, 0.4F};
constexpr glm::vec3 lime{0.5F, 0.9F, 0.1F};

// Seen from above, with the light over the origin.
class GlassRig : public Rig {
public:
    explicit GlassRig(Scene built, const std::string& changes = "") : Rig(std::move(built)) {
        settings = {.camera = {.size = {192, 192}, .eye = glm::dvec3(0, 9, 0.01), .target = glm::dvec3(0)},
                    .light = {.sunDir = glm::dvec3(0, 1, 0),
                              .position = glm::dvec3(0, 12, 0),
                              .target = glm::dvec3(0),
                              .radius = 0.25,
                              .width = 0.6,
                              .height = 0.3},
                    .display = {.show = Show::Transmittance},
                    .map = {.size = 512}};
        settings = with(settings, changes);
    }

    void listLights() {
        const ListedLight lamp{
            .position = {0.1, 12, 0}, .color = {1, 0.5, 0.2}, .intensity = 150, .radius = 0.25};
        settings.light.list = LightList(
            {lamp, {.kind = LightKind::Sun, .direction = {0, 1, 0.01}, .intensity = 1, .angle = 2}});
    }
    Image<glm::vec4> picture(const FrameOptions& options = {}) {
        renderer.draw(settings, options);
        return renderer.image().readVectors();
    }
    Image<glm::vec4> radiance() {
        renderer.draw(with(settings, "show=lit"));
        return renderer.radiance()->readVectors();
    }
    glm::vec3 at(const Image<glm::vec4>& image, glm::vec3 point) const {
        const glm::vec4 clip = view().camera.clipFromWorld() * glm::vec4(point, 1);
        const glm::ivec2 pixel((0.5F + 0.5F * glm::vec2(clip) / clip.w) * glm::vec2(image.size));
        return image.at(pixel.x, pixel.y);
    }
    void expectAt(const Image<glm::vec4>& image, glm::vec3 point, glm::vec3 expected,
                  float tolerance = 0.01F) const {
        for (int channel = 0; channel < 3; ++channel) {
            EXPECT_NEAR(at(image, point)[channel], expected[channel], tolerance)
                << "channel " << channel << " at " << point.x << ", " << point.y << ", " << point.z;
        }
    }
};

// A rose pane lies over a lime one and a shelf, and a solid sheet lies over part of it.
Scene overlappingPanes() {
    return BoxScene()
        .floor(6)
        .sheet({{-2, 2, 1}, {-1, 2, 2}})
        .sheet({{-3, 3.5F, -3}, {-1.2F, 3.5F, -1.2F}})
        .pane({{-2.5F, 3, -2.5F}, {1, 3, 2.5F}}, rose)
        .pane({{-2.5F, 1, -0.6F}, {3, 1, 2.5F}}, lime)
        .scene;
}

class Tints : public testing::TestWithParam<std::string> {};

TEST_P(Tints, MultiplyBetweenASurfaceAndItsLight) {
    const bool listed = GetParam().ends_with(",listed");
    GlassRig rig(overlappingPanes(), GetParam().substr(0, GetParam().rfind(",listed")));
    if (listed) {
        rig.listLights();
    }
    const Reference truth = rig.trace(rig.settings, 32);
    const Image<glm::vec4> drawn = rig.picture();
    for (const Image<glm::vec4>* image : {&drawn, &truth.transmittance}) {
        rig.expectAt(*image, {4.5F, 0, -3}, glm::vec3(1));
        rig.expectAt(*image, {0.2F, 0, -1.8F}, rose);
        rig.expectAt(*image, {2.3F, 0, 1}, lime);
        rig.expectAt(*image, {0, 0, 1}, rose * lime);
        rig.expectAt(*image, {-1.5F, 2, 1.5F}, rose);
    }
    EXPECT_LT(transmittanceError(drawn, truth), 0.035);
}

INSTANTIATE_TEST_SUITE_P(, Tints,
                         testing::Values("pcss", "penumbra-mask,light=spot", "adaptive,light=rect",
                                         "layered,light=point", "traced", "hybrid", "layered,listed",
                                         "traced,listed"),
                         [](const auto& each) { return testName(each.param); });

TEST(Glass, ItsPatchSoftensWithDistanceAsTheRaysDo) {
    const auto edgePixels = [](float height) {
        GlassRig rig(BoxScene().floor(6).pane({{-6, height, -6}, {0, height, 6}}, rose).scene,
                     "pcss,sun-angle=12");
        const Image<glm::vec4> drawn = rig.picture();
        EXPECT_LT(transmittanceError(drawn, rig.trace(rig.settings, 64)), 0.008) << height;
        return std::ranges::count_if(drawn.pixels,
                                     [](glm::vec4 pixel) { return pixel.g > 0.28F && pixel.g < 0.92F; });
    };
    EXPECT_NEAR(static_cast<double>(edgePixels(6)) / static_cast<double>(edgePixels(1.5F)), 4, 0.8);
}

TEST(Glass, AWindowHasNoWhiteRim) {
    BoxScene built;
    built.floor(6)
        .sheet({{-6, 10, -6}, {-1, 10, 6}})
        .sheet({{1, 10, -6}, {6, 10, 6}})
        .pane({{-1, 10, -6}, {1, 10, 6}}, rose);
    GlassRig rig(built.scene, "layered,sun-angle=8");
    EXPECT_LT(transmittanceError(rig.picture(), rig.trace(rig.settings, 64)), 0.02);
    // Half of the sun shows here, and all of that through the glass.
    rig.expectAt(rig.picture(), {1, 0, 0}, 0.5F * rose, 0.07F);
}

TEST(Glass, ItsTextureAndItsAlphaTint) {
    Scene scene = BoxScene().floor(6).pane({{-4, 1, -4}, {4, 1, 4}}, glm::vec3(1, 1, 0.5F)).scene;
    for (Vertex& vertex : scene.vertices) {
        vertex.uv = {vertex.position.x / 8 + 0.5F, 0.5F};
    }
    scene.textures.push_back({.image = ColorImage({4, 1}), .nearest = true});
    // An sRGB value of 188 is one half. The alphas are half blended, all but solid, and blended away.
    scene.textures.back().image.pixels = {
        {255, 188, 255, 128}, {255, 255, 255, 204}, {0, 0, 0, 0}, {0, 0, 0, 0}};
    Material& glass = scene.materials.back();
    glass = {.baseColor = glass.baseColor, .texture = 0, .alphaCutoff = 0.9F, .glassInHoles = true};
    GlassRig rig(scene, "adaptive");
    for (const Image<glm::vec4>& image : {rig.picture(), rig.trace(rig.settings, 8).transmittance}) {
        rig.expectAt(image, {-3, 0, 0}, {0.5F, 0.25F, 0.25F});
        rig.expectAt(image, {-1, 0, 0}, {0.2F, 0.2F, 0.1F});
        rig.expectAt(image, {2, 0, 0}, glm::vec3(1));
    }
}

TEST(Glass, ColoursTheLitPictureUnderAnyMaskAndCanBeTurnedOff) {
    // The camera looks under the pane.
    GlassRig rig(BoxScene().floor(6).pane({{-6, 10, -6}, {0, 10, 6}}, {1, 0, 0}).scene, "pcss");
    const auto greenUnderGlass = [&](const Image<glm::vec4>& lit) {
        return rig.at(lit, {-3, 0, 0}).g / rig.at(lit, {3, 0, 0}).g;
    };
    const Image<glm::vec4> lit = rig.radiance();
    EXPECT_NEAR(rig.at(lit, {-3, 0, 0}).r / rig.at(lit, {3, 0, 0}).r, 1, 0.02);
    EXPECT_LT(greenUnderGlass(lit), 0.3);

    const Reference truth = rig.trace(rig.settings, 8);
    rig.renderer.draw(with(rig.settings, "reference,show=lit"), {.reference = ReferenceImages::of(truth)});
    EXPECT_NEAR(greenUnderGlass(rig.renderer.radiance()->readVectors()), greenUnderGlass(lit), 0.01);

    rig.settings.technique.refine = true;
    rig.mask(rig.settings, 6);
    EXPECT_LT(transmittanceError(rig.picture(), truth), 0.02);

    rig.settings.display.glassShadows = false;
    EXPECT_NEAR(greenUnderGlass(rig.radiance()), 1, 0.02);
}

TEST(Glass, CostsNothingInASceneWithoutAny) {
    const auto passesOver = [](Scene scene) {
        GlassRig rig(std::move(scene), "pcss");
        rig.radiance();
        return std::ranges::count_if(rig.renderer.times().passes, [](const gl::PassTime& pass) {
            return pass.name.find("glass") != std::string::npos;
        });
    };
    EXPECT_EQ(passesOver(BoxScene().floor(6).solid({{0, 0, 0}, {1, 1, 1}}).scene), 0);
    EXPECT_GT(passesOver(overlappingPanes()), 0);
}

TEST(Glass, AnExportTintsFromItsOwnFiles) {
    GlassRig rig(overlappingPanes(), "adaptive");
    const Image<glm::vec4> original = rig.picture();
    EXPECT_FALSE(
        makeExport(rig.settings, ShaderLanguage::Glsl, shaderDirectory()).contains("glass-passes.json"));
    const TemporaryFolder folder;
    writeExport(makeExport(rig.settings, ShaderLanguage::Glsl, shaderDirectory(), true), folder.path());
    rig.settings = parseCase("custom,shader=" + folder.path().string()).over(rig.settings).settings;
    EXPECT_LT(transmittanceError(rig.picture(), {.transmittance = original}), 0.002);

    folder.write("glass-mask.frag.glsl",
                 "out vec4 mask;\nvoid main() { mask = vec4(0.0, 0.0, 1.0, 1.0); }\n");
    gl::Programs programs(shaderDirectory());
    Renderer renderer(programs, rig.gpuScene);
    renderer.draw(rig.settings);
    rig.expectAt(renderer.image().readVectors(), {0, 0, 1}, {0, 0, 1});
}

TEST(Glass, TheBenchmarkScoresIt) {
    const GlassRig rig(overlappingPanes(), "pcss,size=96x96,rays=16");
    const auto scene = std::make_shared<const Scene>(rig.scene);
    Benchmark benchmark(
        sharedPrograms(), rig.gpuScene, scene,
        {parseCase("pcss").over(rig.settings), parseCase("pcss,glass-shadows=off").over(rig.settings)},
        {.sampling = {.frames = 1, .warmUpFrames = 0}, .error = true});
    while (!benchmark.finished()) {
        benchmark.step();
    }
    EXPECT_LT(benchmark.results().cases[0].transmittanceError.value_or(1), 0.05);
    EXPECT_GT(benchmark.results().cases[1].transmittanceError.value_or(0), 0.2);
}

TEST(Glass, FrostHidesWhatIsBehindItAndGlowsOnlyWhereItIsLit) {
    const auto seenFromBelow = [](float roughness, bool listed) {
        BoxScene built;
        built.paint(glm::vec3(0)).sheet({{-0.1F, 3, -0.1F}, {0.1F, 3, 0.1F}}).sheet({{5, 7, -9}, {9, 7, 9}});
        built.pane({{-3, 2, -3}, {3, 2, 3}}, glm::vec3(0.9F)).scene.materials.back().roughness = roughness;
        GlassRig rig(built.scene, "hard");
        rig.settings.camera.eye = {0, -4, 0.01};
        rig.settings.light.sunDir = {1, 1, 0};
        if (listed) {
            rig.settings.light.list = LightList({{.kind = LightKind::Sun, .direction = {1, 1, 0}}});
        }
        const Image<glm::vec4> lit = rig.radiance();
        return std::array{rig.at(lit, {0, 3, 0}).g, rig.at(lit, {0, 3, 0.4F}).g,
                          rig.at(lit, {-1.5F, 2, 1.5F}).g, rig.at(lit, {1.5F, 2, 1.5F}).g};
    };
    const auto clear = seenFromBelow(0, false);
    EXPECT_LT(clear[0], 0.5 * clear[1]);
    for (const bool listed : {false, true}) {
        const auto [onSquare, besideSquare, inSun, inShade] = seenFromBelow(1, listed);
        EXPECT_NEAR(onSquare / besideSquare, 1, 0.25);
        EXPECT_GT(inSun, 2 * inShade);
    }
}

class BackLight : public testing::TestWithParam<std::string> {};

// The camera is under a cloth, half of which a roof shades.
TEST_P(BackLight, ShinesThroughClothButNotThroughItsShadows) {
    BoxScene built;
    built.sheet({{0, 4, -5}, {5, 4, 5}}).paint(glm::vec3(0.5F)).sheet({{-3, 2, -3}, {3, 2, 3}});
    built.scene.materials.back().translucency = 0.5F;
    built.scene.materials.back().translucentColor = lime;
    built.pane({{-5, 3, 0}, {0, 3, 5}}, rose);
    const bool listed = GetParam().ends_with(",listed");
    GlassRig rig(built.scene, GetParam().substr(0, GetParam().rfind(",listed")));
    rig.settings.camera.eye = {0, -3, 0.01};
    if (listed) {
        rig.listLights();
    }
    const Reference truth = rig.trace(rig.settings, 32);
    const Image<glm::vec4> drawn = rig.picture();
    for (const Image<glm::vec4>* image : {&drawn, &truth.transmittance}) {
        rig.expectAt(*image, {-1.5F, 2, -1.5F}, 0.5F * lime);
        rig.expectAt(*image, {-1.5F, 2, 1.5F}, 0.5F * lime * rose);
        rig.expectAt(*image, {1.5F, 2, 0}, glm::vec3(0));
    }
    EXPECT_LT(transmittanceError(drawn, truth), 0.02);
    EXPECT_LT(rmsDifference(rig.renderer.visibility().readFloat(), truth.visibility), 0.01);

    const Image<glm::vec4> lit = rig.radiance();
    EXPECT_GT(rig.at(lit, {-1.5F, 2, -1.5F}).g, 1.5 * rig.at(lit, {1.5F, 2, 0}).g);
}

INSTANTIATE_TEST_SUITE_P(, BackLight,
                         testing::Values("pcss", "layered,light=point", "traced", "layered,listed"),
                         [](const auto& each) { return testName(each.param); });

}  // namespace
}  // namespace penumbra::test
