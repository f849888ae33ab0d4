
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/error.h"
#include "base/platform.h"
#include "shadows/technique_list.h"
#include "support/box_scene.h"
#include "support/fixtures.h"
#include "support/gl_rig.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

bool drewTheMap(Renderer& renderer) {
    glFinish();
    return renderer.times().totalMs(gl::PassKind::Map) > 0;
}

TEST(Frame, TheMapIsKeptUntilSomethingThatItDependsOnChanges) {
    test::Rig rig("contact");
    const FloatImage first = rig.mask("pcss");
    EXPECT_TRUE(drewTheMap(rig.renderer));
    rig.mask("marched,exposure=1");
    EXPECT_FALSE(drewTheMap(rig.renderer));
    EXPECT_EQ(test::largestDifference(rig.mask("pcss"), first), 0);
    rig.settings.light.sunDir = {1, 1, 0};
    rig.mask("pcss");
    EXPECT_TRUE(drewTheMap(rig.renderer));
}

TEST(Frame, ASteadyOneMakesNoObject) {
    test::Rig rig("contact");
    rig.settings = test::with(rig.settings, "map-size=256,show=lit");
    for (const Technique& technique : allTechniques()) {
        if (technique.name == "custom") {
            continue;
        }
        rig.mask(technique.name);
        const long made = gl::objectCounts().made;
        *rig.settings.camera.eye += 0.1;
        *rig.settings.light.sunDir += 0.01;
        rig.mask(technique.name, 8);
        EXPECT_EQ(gl::objectCounts().made, made) << technique.name;
    }
}

TEST(Frame, MemoryFollowsTheStorage) {
    test::Rig rig("contact");
    rig.settings = test::with(rig.settings, "pcf,map-size=256,cascades=3");
    constexpr std::size_t texels = std::size_t{256} * 256 * 3;
    // A colour map needs a depth buffer beside it.
    for (const auto& [change, bytes] :
         {std::pair("map-format=depth16", 2), {"map-format=depth32", 4}, {"map-format=r16f", 2 + 4}}) {
        rig.mask(change);
        EXPECT_EQ(rig.renderer.stats().mapBytes, texels * bytes) << change;
    }
}

TEST(Frame, TheMapHasTheSameSizeForEveryTechniqueUnderEverySun) {
    test::Rig rig("contact");
    rig.settings = test::with(rig.settings, "map-size=256,cascades=4");
    constexpr std::size_t texels = std::size_t{256} * 256 * 4;
    // A layered map has four layers of two bytes.
    for (const auto& [technique, bytes] :
         {std::pair("pcss", 4), {"adaptive", 4}, {"moments", 4}, {"layered", 4 * 2}}) {
        for (const char* angle : {"0.53", "2", "5"}) {
            rig.mask(std::string(technique) + ",sun-angle=" + angle);
            EXPECT_EQ(rig.renderer.stats().mapBytes, texels * bytes) << technique << " at " << angle;
        }
    }
}

TEST(Frame, MeshesOutOfViewAreCulledButStillCast) {
    test::Rig rig(
        test::BoxScene().floor(20).solid({{-1, 0, 10}, {1, 9, 11}}).solid({{18, 0, 18}, {19, 1, 19}}).scene);
    rig.settings = test::with(rig.settings, "hard,cascades=1,fov=30");
    rig.settings.camera.eye = {0, 2, 2};
    rig.settings.camera.target = {0, 0, 0};
    rig.settings.light.sunDir = {0, 0.5, 1};
    EXPECT_EQ(rig.mask("").at(160, 100), 0);
    EXPECT_EQ(rig.renderer.stats().cameraTriangles, 2U);
    EXPECT_LE(rig.renderer.stats().lightTriangles, 14U);
}

TEST(Frame, CutOutsCastTheirHoles) {
    Scene scene = test::BoxScene().floor(3).paint({1, 1, 1}).floor(1).scene;
    for (std::size_t i = 4; i < 8; ++i) {
        Vertex& vertex = scene.vertices[i];
        vertex.uv = {vertex.position.x, vertex.position.z};
        vertex.position.y = 1;
        scene.meshes[1].bounds.add(vertex.position);
        scene.bounds.add(vertex.position);
    }
    ColorImage holes({8, 8}, Rgba8(255));
    std::fill_n(holes.pixels.begin(), 32, Rgba8(0));
    scene.textures.push_back({"holes", holes});
    scene.materials[1].texture = 0;
    scene.materials[1].alphaCutoff = 0.5F;

    test::Rig rig(scene);
    rig.settings.camera.eye = {0, 0.9, 0};
    rig.settings.camera.target = {0, 0, 0};
    rig.settings.light.sunDir = {0, 1, 0};
    const Reference reference = rig.trace();
    EXPECT_NEAR(test::boxAverage(reference.visibility, 200).at(0, 0), 0.5, 0.05);
    for (const char* technique : {"pcss", "layered", "pcss,map-format=rgba8"}) {
        EXPECT_LT(score(rig.mask(technique), reference).rmse, 0.025) << technique;
    }
}

TEST(Frame, TheMapViewIsBrighterNearTheLightAndTheErrorViewIsSigned) {
    test::Rig rig("contact");
    rig.settings.light.sunDir = {0, 1, 0};
    rig.mask("cascades=1,show=shadow-map");
    const FloatImage map = rig.renderer.image().readFloat();
    EXPECT_GT(test::lightest(map), map.at(160, 100) + 0.5);

    const Image<std::uint8_t> everywhere(rig.settings.camera.size, 1);
    const FloatImage half(rig.settings.camera.size, 0.75F);
    rig.renderer.draw(test::with(rig.settings, "show=error"), {.reference = {&half, &everywhere}});
    const Rgba8 tooLight = rig.renderer.image().readColor().at(300, 100);
    EXPECT_GT(tooLight.r, 2 * tooLight.b);
}

TEST(Passes, AMisspeltUniformOrTextureIsAnError) {
    gl::Passes passes(test::sharedPrograms());
    const gl::Texture& source = passes.target("source", {4, 4}, GL_R8);
    const auto run = [&](const char* texture, const std::vector<gl::Uniform>& uniforms) {
        passes.run({.name = "view",
                    .program = {"render/grey_view.frag"},
                    .inputs = {{texture, &source}},
                    .uniforms = uniforms},
                   {.colors = {&passes.target("result", {4, 4}, GL_RGBA8)}});
    };
    run("source", {});
    EXPECT_THAT([&] { run("sauce", {}); }, testing::ThrowsMessage<Error>(testing::HasSubstr("sauce")));
    EXPECT_THAT(
        [&] {
            run("source", {{"gain", 1.0F}});
        },
        testing::ThrowsMessage<Error>(testing::HasSubstr("gain")));
}

TEST(UserShaders, OneWrittenForTheFirstReleaseStillMatchesTheRays) {
    test::Rig rig("contact");
    rig.settings.technique.shader = (test::fixtureFolder() / "user-shader-version-1.glsl").string();
    EXPECT_LT(score(rig.mask("custom"), rig.trace()).rmse, 0.03);
}

TEST(Programs, ABrokenEditKeepsTheLastGoodShaderAndNamesItsLine) {
    const test::TemporaryFolder folder;
    folder.write("part.glsl", "// a comment\nconst float level = 0.25;\n");
    test::Rig rig("contact");
    rig.settings.technique.shader =
        folder.write("mine.glsl", "#include \"part.glsl\"\nfloat visibility(Receiver r) { return level; }\n")
            .string();
    gl::Programs programs(shaderDirectory());
    Renderer renderer(programs, rig.gpuScene);
    const auto floorLevel = [&](const char* changes) {
        renderer.draw(test::with(rig.settings, changes));
        return renderer.visibility().readFloat().at(300, 20);
    };
    EXPECT_NEAR(floorLevel("custom"), 0.25, 0.01);

    folder.write("part.glsl", "// a comment\n\nconst float level = oops;\n");
    programs.reload();
    EXPECT_THAT(programs.errors(), testing::ElementsAre(testing::HasSubstr("part.glsl:3: ")));
    EXPECT_NEAR(floorLevel("custom"), 0.25, 0.01);
    EXPECT_NEAR(floorLevel("custom,cascades=2"), 0.25, 0.01) << "a new variant comes from the last good text";

    folder.write("part.glsl", "const float level = 0.75;\n");
    programs.reload();
    EXPECT_THAT(programs.errors(), testing::IsEmpty());
    EXPECT_NEAR(floorLevel("custom"), 0.75, 0.01);
}

}  // namespace
}  // namespace penumbra
