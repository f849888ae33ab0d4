// The techniques that cast rays on the GPU, against the reference, which shares no traversal with them.
#include <cmath>
#include <random>

#include <gmock/gmock.h>

#include "base/platform.h"
#include "export/export.h"
#include "support/box_scene.h"
#include "support/gl_rig.h"
#include "support/gltf_builder.h"
#include "support/scene_files.h"

namespace penumbra::test {
namespace {

gl::ReadCounts countsOf(Rig& rig, std::string_view changes) {
    rig.renderer.draw(with(rig.settings, changes), {.countWork = true});
    return rig.renderer.stats().work.value().reads;
}

// Loose triangles over a floor. `corners` gives those of one, from a source of numbers between -1 and 1.
template <typename Corners>
Scene looseTriangles(int count, const Corners& corners) {
    Scene scene = BoxScene().floor(30).scene;
    std::mt19937 random(1);
    const auto any = [&] { return static_cast<float>(random() % 20001) / 10000 - 1; };
    Mesh mesh{static_cast<std::uint32_t>(scene.indices.size()), static_cast<std::uint32_t>(3 * count)};
    for (int i = 0; i < count; ++i) {
        for (const glm::vec3 corner : corners(any)) {
            scene.indices.push_back(static_cast<std::uint32_t>(scene.vertices.size()));
            scene.vertices.push_back({corner});
            mesh.bounds.add(corner);
        }
    }
    scene.meshes.push_back(mesh);
    scene.bounds.add(mesh.bounds);
    return scene;
}

// Its leaves cover the same area however many they are.
Scene canopy(int leaves) {
    const float size = 30 / std::sqrt(static_cast<float>(leaves));
    return looseTriangles(leaves, [size](const auto& any) {
        const glm::vec3 middle{12 * any(), 4 + any(), 12 * any()};
        const auto corner = [&] { return middle + size * glm::vec3{any(), any(), any()}; };
        return std::array{corner(), corner(), corner()};
    });
}

// Every box holds the middle, so a ray through it tests all the triangles.
Scene thinTriangles(int count) {
    return looseTriangles(count, [](const auto& any) {
        const glm::vec3 start{-10, 2, -10 + 8 * any()};
        const glm::vec3 end{10, 6 + any(), 10 + 8 * any()};
        return std::array{start, end, end + glm::vec3(0, 0, 0.002F)};
    });
}

void lookDownFromUnderIt(Rig& rig, glm::ivec2 size) {
    rig.settings.camera = {.size = size, .eye = glm::dvec3(0, 1.5, 0.1), .target = glm::dvec3(0)};
    rig.settings.light = {.sunDir = glm::dvec3(0.5, 1, 0.3), .sunAngle = 0.53};
}

TEST(Rays, HaveAFractionOfPcsssErrorWhereShadowsOverlap) {
    Rig rig("fence");
    rig.settings = with(rig.settings, "size=480x300,sun-angle=5");
    const Reference truth = rig.trace("", 256);
    const double pcss = score(rig.mask("pcss"), truth).rmseAll;
    EXPECT_LT(score(rig.mask("traced"), truth).rmseAll, 0.5 * pcss);
    EXPECT_LT(score(rig.mask("hybrid"), truth).rmseAll, 0.75 * pcss);
}

TEST(Rays, MoreOfThemAndTemporalAntialiasingEachLessenTheError) {
    Rig rig("blinds");
    const Reference truth = rig.trace("", 256);
    const double usual = score(rig.mask("traced"), truth).rmse;
    EXPECT_LT(score(rig.mask("traced,traced-rays=128"), truth).rmse, 0.8 * usual);
    EXPECT_GT(score(rig.mask("traced,traced-rays=4"), truth).rmse, 1.5 * usual);
    EXPECT_LT(score(rig.mask("traced,taa=on", 16), rig.trace("taa=on", 256)).rmse, 0.8 * usual);
}

TEST(Rays, AreCountedAndTheMapSparesMostOfThem) {
    Rig bare(BoxScene().floor(30).scene);
    lookDownFromUnderIt(bare, {64, 40});
    EXPECT_EQ(countsOf(bare, "traced").rays, 1);
    EXPECT_EQ(bare.renderer.stats().work->mapTexels, 0U);
    EXPECT_EQ(countsOf(bare, "hybrid").rays, 0);

    Rig rig("contact");
    const gl::ReadCounts traced = countsOf(rig, "traced");
    EXPECT_GT(traced.nodes, traced.rays);
    EXPECT_GT(traced.rayTriangles, 0);
    EXPECT_LT(countsOf(rig, "hybrid").rays, traced.rays - 0.4);
    EXPECT_EQ(countsOf(rig, "pcss").rays, 0);
}

// Each pixel casts its own ray, since sharing one between two left saw teeth on a near caster's shadow.
TEST(Rays, OneForEachPixelServesAWidePenumbraUpToAnOddEdge) {
    Rig rig(BoxScene().floor(30).solid({{-30, 10, -30}, {0, 10.1F, 30}}).scene);
    lookDownFromUnderIt(rig, {161, 100});
    rig.settings.light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 25};
    EXPECT_NEAR(countsOf(rig, "hybrid").rays, 1, 0.05);
    EXPECT_LT(largestDifference(rig.mask("hybrid"), rig.trace("", 1024).visibility), 0.12);
}

// These are too narrow for the filter, so only smoothing along them takes the noise out.
TEST(Rays, StraightNarrowPenumbraeAreSmoothAtAnyAngle) {
    BoxScene slats = BoxScene().floor(30);
    for (int i = -12; i < 12; ++i) {
        const float left = 0.2F * static_cast<float>(i);
        slats.sheet({{left, 2, -9}, {left + 0.1F, 2, 9}});
    }
    Rig rig(slats.scene);
    lookDownFromUnderIt(rig, {200, 150});
    rig.settings.light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 1.2};
    for (const double sideways : {0.03, 0.1, -0.4}) {
        rig.settings.camera.eye->x = sideways;
        EXPECT_LT(score(rig.mask("traced"), rig.trace("", 512)).rmseAll, 0.035) << sideways;
    }
}

// The map shows only the roof where that hides the bars, and a filter as wide as its penumbra would blur
// them.
TEST(Rays, NearBarsStaySharpAndCleanInARoofsPenumbra) {
    BoxScene scene = BoxScene().floor(30).solid({{-30, 20, -30}, {30, 20.1F, 0}});
    for (int i = -6; i < 6; ++i) {
        const float left = 0.3F * static_cast<float>(i);
        scene.sheet({{left, 0.5F, -9}, {left + 0.06F, 0.5F, 9}});
    }
    Rig rig(scene.scene);
    rig.settings.camera = {
        .size = {241, 160}, .eye = glm::dvec3(0.01, 0.45, 0.02), .target = glm::dvec3(0), .fov = 120};
    rig.settings.light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 4};
    const Reference truth = rig.trace("", 1024);
    EXPECT_LT(score(rig.mask("traced"), truth).rmseAll, 0.031);
    EXPECT_LT(score(rig.mask("hybrid"), truth).rmseAll, 0.042);
}

TEST(RayTree, IsBuiltOnlyForATechniqueThatCastsRaysAndIsSmall) {
    Rig rig(canopy(20000));
    lookDownFromUnderIt(rig, {16, 16});
    rig.mask("pcss");
    EXPECT_EQ(rig.gpuScene.rayTree().bytes(), 0U);
    rig.mask("traced");
    EXPECT_EQ(rig.renderer.stats().mapBytes, rig.gpuScene.rayTree().bytes());
    // A triangle takes at most 80 bytes, and cutting long ones may store 15% more of them.
    EXPECT_THAT(rig.gpuScene.rayTree().bytes() / rig.scene.triangleCount(),
                testing::AllOf(testing::Ge(48U), testing::Le(92U)));
}

TEST(RayTree, TenTimesTheTrianglesAtMostDoubleTheNodesOfARay) {
    const auto nodesPerRay = [](int leaves) {
        Rig rig(canopy(leaves));
        lookDownFromUnderIt(rig, {64, 40});
        const gl::ReadCounts counts = countsOf(rig, "traced,sun-angle=0");
        return counts.nodes / counts.rays;
    };
    EXPECT_LT(nodesPerRay(50000), 2 * nodesPerRay(5000));
}

TEST(RayTree, OneThatDoesNotFitIsRefusedWithTheCause) {
    const Scene scene = canopy(1000);
    gl::Passes passes(sharedPrograms());
    // The first limit is plainly too low. The second is found to be so only once the tree is built.
    for (const std::size_t texels : {100, 3100}) {
        RayTree tree(scene, texels);
        EXPECT_THAT(errorFrom([&] { tree.bind(passes, {}); }), testing::HasSubstr("ray tree needs"));
        EXPECT_EQ(tree.bytes(), 0U);
    }
}

TEST(RayTree, ADenseCanopyIsRight) {
    Rig rig(canopy(200000));
    lookDownFromUnderIt(rig, {96, 64});
    rig.settings.light.sunAngle = 0;
    const FloatImage truth = rig.trace().visibility;
    EXPECT_THAT(boxAverage(truth, 64).pixels[0], testing::AllOf(testing::Gt(0.1), testing::Lt(0.9)));
    EXPECT_LT(rmsDifference(boxAverage(rig.mask("traced"), 4), boxAverage(truth, 4)), 0.02);
}

// Sixteen rays would pass the limit that some drivers silently put on a shader's loops.
TEST(RayTree, ThousandsOfLongThinTrianglesThatOverlapAreRight) {
    Rig rig(thinTriangles(6000));
    lookDownFromUnderIt(rig, {32, 24});
    rig.settings.light.sunAngle = 0.05;
    const gl::ReadCounts counts = countsOf(rig, "traced,sun-angle=0");
    EXPECT_GT(counts.rayTriangles / counts.rays, 3000);
    // A long lens makes their shadows wider than a pixel.
    const FloatImage close = rig.trace("sun-angle=0,fov=1").visibility;
    EXPECT_LT(darkest(close), lightest(close));
    EXPECT_LT(rmsDifference(rig.mask("traced,sun-angle=0,fov=1"), close), 0.12);
    // Most of the further rays are left out, which gives noise but no bias.
    EXPECT_NEAR(boxAverage(rig.mask("traced"), 24).pixels[0],
                boxAverage(rig.trace().visibility, 24).pixels[0], 0.03);
}

// One such ray alone comes near that limit.
TEST(RayTree, ARayThroughFifteenThousandBoxesStillFindsTheLight) {
    Rig rig(thinTriangles(15000));
    lookDownFromUnderIt(rig, {24, 16});
    const FloatImage truth = rig.trace("sun-angle=0,fov=1").visibility;
    EXPECT_LT(darkest(truth), lightest(truth));
    EXPECT_LT(rmsDifference(rig.mask("traced,sun-angle=0,fov=1"), truth), 0.15);
}

TEST(Rays, LeaveNoGhostOfWhatHasMoved) {
    for (const std::string technique : {"traced", "hybrid"}) {
        Rig rig("mover-pop");
        const FloatImage earlier = rig.mask(technique + ",time=0.2");
        const FloatImage later = rig.mask(technique + ",time=0.9");
        EXPECT_GT(largestDifference(earlier, later), 0.5);
        EXPECT_LT(rmsDifference(later, Rig("mover-pop").mask(technique + ",time=0.9")), 0.004) << technique;
    }
}

TEST(RayTree, InstancesStayInstancesAtAnyScaleAndEvenFlat) {
    GltfBuilder gltf;
    gltf.node({{"mesh", gltf.box({{-9, -0.1F, -9}, {9, 0, 9}})}});
    const int cube = gltf.box({glm::vec3(0), glm::vec3(1)});
    const int grows = gltf.node({{"mesh", cube}, {"translation", {-2, 1, 0}}});
    gltf.animate(grows, "scale", {0, 1, 2}, {0, 0, 0, 1, 0, 1, -1, 0.5F, 2});
    gltf.animate(gltf.node({{"mesh", cube}, {"scale", {0.05, 2, 0.5}}}), "translation", {0, 2},
                 {0, 0, 0, 2, 0, 1});
    Rig rig(gltf.load());
    rig.settings.camera = {.size = {240, 150}, .eye = glm::dvec3(0, 4, 4.5), .target = glm::dvec3(0)};
    rig.settings.light = {.sunDir = glm::dvec3(0.3, 1, -0.5), .sunAngle = 3};
    // In one order of frames, so that each must forget the last.
    for (const double time : {0.0, 0.5, 1.0, 2.0, 0.0}) {
        rig.settings.animation.time = time;
        const Reference truth = rig.trace();
        EXPECT_LT(score(rig.mask("traced"), truth).rmseAll, 0.008) << time;
        EXPECT_LT(score(rig.mask("hybrid"), truth).rmseAll, 0.015) << time;
    }
}

TEST(RayTree, CutOutsHaveTheReferencesHolesUnderEachWrap) {
    for (const Wrap wrap : {Wrap::Repeat, Wrap::Clamp, Wrap::Mirror}) {
        Scene scene = looseTriangles(1, [](const auto& /*any*/) {
            return std::array{glm::vec3(-9, 2, -9), glm::vec3(9, 2, -9), glm::vec3(0, 2, 9)};
        });
        for (Vertex& vertex : scene.vertices) {
            vertex.uv = {vertex.position.x - 1, vertex.position.z};
        }
        ColorImage image({5, 7});
        for (std::size_t i = 0; i < image.pixels.size(); ++i) {
            image.pixels[i].a = static_cast<std::uint8_t>(i * 97);
        }
        scene.textures.push_back({.image = image, .wrap = {wrap, Wrap::Repeat}});
        scene.materials.push_back({.texture = 0, .alphaCutoff = 0.5F});
        scene.meshes.back().material = 1;
        Rig rig(scene);
        lookDownFromUnderIt(rig, {160, 100});
        rig.settings.light.sunAngle = 0;
        const FloatImage truth = rig.trace().visibility;
        EXPECT_LT(darkest(truth), lightest(truth));
        EXPECT_LT(rmsDifference(rig.mask("traced"), truth), 0.03) << static_cast<int>(wrap);
    }
}

TEST(RayExport, HasOneHookAndItsOwnBuilder) {
    const FileSet files =
        makeExport({.technique = {.name = "traced"}}, ShaderLanguage::Hlsl, shaderDirectory());
    EXPECT_THAT(files.at("README.md"), testing::HasSubstr("float pnCastRay(PnRay ray)"));
    EXPECT_THAT(files.at("traced.hlsl"), testing::HasSubstr("float pnCastRay(PnRay ray)"));
    EXPECT_THAT(files.at("host.hlsl"), testing::Not(testing::HasSubstr("ShadowMap")));
    EXPECT_TRUE(files.contains("penumbra_ray_tree.h"));
    EXPECT_TRUE(files.contains("penumbra_hierarchy.h"));
}

}  // namespace
}  // namespace penumbra::test
