// Materials, in linear radiance and against answers that are known.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>
#include <glm/trigonometric.hpp>

#include "base/files.h"
#include "scene/tangents.h"
#include "support/box_scene.h"
#include "support/fixtures.h"
#include "support/gl_rig.h"

namespace penumbra::test {
namespace {

constexpr glm::ivec2 sampleSize{129, 129};  // odd, with a pixel on the target

glm::vec3 atTarget(const Image<glm::vec4>& image) {
    return image.at(image.size.x / 2, image.size.y / 2);
}

glm::dvec3 leaning(double degrees) {
    return {std::sin(glm::radians(degrees)), std::cos(glm::radians(degrees)), 0};
}

Scene floorOf(const Material& material) {
    Scene scene = BoxScene().floor(5).scene;
    scene.materials = {material};
    return scene;
}

// It looks at the origin.
class MaterialRig : public Rig {
public:
    explicit MaterialRig(Scene built) : Rig(std::move(built)) {
        settings = {.camera = {.size = sampleSize, .eye = glm::dvec3(0, 3, 3), .target = glm::dvec3(0)},
                    .light = {.sunDir = glm::dvec3(0, 1, 0)},
                    .technique = {.name = "hard"},
                    .map = {.size = 256}};
    }

    Image<glm::vec4> radiance(const FrameOptions& options = {}) {
        renderer.draw(settings, options);
        return renderer.radiance()->readVectors();
    }
    // What the light adds when nothing shadows it.
    Image<glm::vec4> directFrom(const ListedLight& light) {
        settings.light.list = LightList({light});
        const FloatImage lit(sampleSize, 1);
        const FloatImage dark(sampleSize, 0);
        Image<glm::vec4> direct = radiance({.givenMask = &lit});
        std::ranges::transform(direct.pixels, radiance({.givenMask = &dark}).pixels, direct.pixels.begin(),
                               std::minus());
        return direct;
    }
    glm::vec3 underSun(glm::dvec3 direction) {
        return atTarget(directFrom({.kind = LightKind::Sun, .direction = direction, .angle = 0}));
    }
};

// Appendix B of glTF 2.0, for a surface that faces up.
glm::dvec3 specifiedBrdf(const Material& material, glm::dvec3 view, glm::dvec3 light) {
    const glm::dvec3 halfway = glm::normalize(view + light);
    const double alphaSquared = std::pow(material.roughness, 4);
    const double distribution =
        alphaSquared / std::numbers::pi / std::pow(halfway.y * halfway.y * (alphaSquared - 1) + 1, 2);
    const auto root = [&](double cosine) {
        return std::sqrt(alphaSquared + (1 - alphaSquared) * cosine * cosine);
    };
    const double specular = distribution * 0.5 / (view.y * root(light.y) + light.y * root(view.y));
    const double weight = std::pow(1 - glm::dot(view, halfway), 5);
    const glm::dvec3 color = material.baseColor;
    return glm::mix(glm::mix(color / std::numbers::pi, glm::dvec3(specular), 0.04 + 0.96 * weight),
                    specular * (color + (1.0 - color) * weight), material.metalness);
}

TEST(Materials, FollowTheSpecificationAtChosenAngles) {
    for (const glm::vec2 finish : {glm::vec2(0.2F, 0), {0.4F, 1}, {0.6F, 0.4F}, {1, 0}}) {
        const Material material{
            .baseColor = {0.64F, 0.36F, 0.16F}, .roughness = finish.x, .metalness = finish.y};
        MaterialRig rig(floorOf(material));
        for (const glm::dvec2 angles : {glm::dvec2(10, -10), {45, -40}, {30, 50}, {75, -70}}) {
            rig.settings.camera.eye = 4.0 * leaning(angles.x);
            const glm::dvec3 light = leaning(angles.y);
            const glm::dvec3 expected =
                std::numbers::pi * light.y * specifiedBrdf(material, leaning(angles.x), light);
            EXPECT_LT(glm::distance(glm::dvec3(rig.underSun(light)), expected), 0.01 * glm::length(expected))
                << "roughness " << finish.x << ", seen at " << angles.x;
        }
    }
}

TEST(Materials, MakeNoLightInAWhiteFurnace) {
    gl::Passes passes(sharedPrograms());
    passes.beginFrame();
    const gl::Texture& target = passes.target("furnace", {4, 6}, GL_RGBA32F);
    passes.run({.name = "furnace", .program = {utf8FromPath(fixtureFolder() / "furnace.frag")}},
               {.colors = {&target}});
    passes.endFrame();
    const Image<glm::vec4> returned = target.readVectors();
    for (const glm::vec4& each : returned.pixels) {
        EXPECT_NEAR(each.x, 1, 1e-5);
        EXPECT_LT(each.y, 1.05);
        EXPECT_NEAR(each.z, each.y, 0.08) << "a light's size must not change its energy";
    }
    EXPECT_NEAR(returned.at(0, 1).y, 1, 0.02);
    // Seen from above, the roughest metal returns this much after one bounce.
    EXPECT_NEAR(returned.at(3, 1).y, 1 - std::numbers::ln2, 0.005);
}

TEST(Materials, AMirrorShowsALampAtItsSizeShapeAndRadiance) {
    MaterialRig rig(floorOf({.baseColor = glm::vec3(1), .roughness = 0, .metalness = 1}));
    rig.settings.camera.fov = 20;
    // Its image lies this far off, and faces the camera.
    const double pixelsPerUnit = sampleSize.y / (2 * std::tan(glm::radians(10.0)) * 5 * std::numbers::sqrt2);
    const ListedLight panel{.kind = LightKind::Rect,
                            .position = {0, 2, -2},
                            .target = glm::dvec3(0),
                            .intensity = 8,
                            .width = 1.6,
                            .height = 0.6};
    const ListedLight ball{.position = {0, 2, -2}, .intensity = 8, .radius = 0.5};
    for (const auto& [lamp, size, area] :
         {std::tuple(panel, glm::dvec2(1.6, 0.6), 0.96), {ball, glm::dvec2(1), std::numbers::pi / 4}}) {
        const Image<glm::vec4> image = rig.directFrom(lamp);
        const float middle = atTarget(image).g;
        EXPECT_NEAR(middle / (std::numbers::pi * 8 / area), 1, 0.1);
        glm::ivec2 bright(0);
        for (int i = 0; i < sampleSize.x; ++i) {
            bright += glm::ivec2(image.at(i, sampleSize.y / 2).g > middle / 2,
                                 image.at(sampleSize.x / 2, i).g > middle / 2);
        }
        EXPECT_LT(glm::distance(glm::dvec2(bright), size * pixelsPerUnit), 4);
    }
}

TEST(Materials, MetalMirrorsTheSkyAndWhatStandsOnIt) {
    BoxScene built;
    built.floor(5).paint({1, 0, 0}).solid({{-1, 0, -2}, {1, 2, -1}});
    built.scene.materials = {{.baseColor = glm::vec3(1), .roughness = 0, .metalness = 1},
                             {.baseColor = {0.64F, 0, 0}, .unlit = true}};
    MaterialRig rig(built.scene);
    EXPECT_LT(glm::distance(atTarget(rig.radiance()), glm::vec3(0.64F, 0, 0)), 0.03);

    rig.settings.camera.eye = {0, 3, 6};
    rig.settings.camera.target = {0, 6, 9};
    const glm::vec3 sky = atTarget(rig.radiance());
    rig.settings.camera.eye = {0, 3, 0};
    rig.settings.camera.target = {0, 0, 3};
    EXPECT_LT(glm::distance(atTarget(rig.radiance()), sky), 0.05 * glm::length(sky));
}

// A floor whose u runs along `uSign` times x.
Scene mappedFloor(MapKind kind, Rgba8 texel, Material material, float uSign = 1) {
    material.map(kind).texture = 0;
    Scene scene = floorOf(material);
    scene.textures.push_back({.image = ColorImage({1, 1}, texel), .linear = true});
    for (Vertex& vertex : scene.vertices) {
        vertex.uv = {uSign * vertex.position.x, -vertex.position.z};
    }
    completeTangents(scene);
    return scene;
}

TEST(Materials, ANormalMapTurnsTheLightingAndNotTheShadow) {
    const Material matte{.baseColor = glm::vec3(1), .specular = 0};
    const glm::dvec3 sun = glm::normalize(glm::dvec3(1, 1.5, -0.5));
    for (const float uSign : {1.0F, -1.0F}) {
        MaterialRig rig(mappedFloor(MapKind::Normal, {189, 174, 230, 255}, matte, uSign));
        EXPECT_NEAR(rig.underSun(sun).g, glm::dot(sun, {0.48 * uSign, 0.8, -0.36}), 0.01);
        EXPECT_EQ(darkest(rig.mask(with(rig.settings, "hard,show=shadow,lights=off"))), 1);
    }
}

TEST(Materials, MapsMultiplyTheirFactors) {
    const Material full{.baseColor = glm::vec3(0.36F), .roughness = 1, .metalness = 1};
    const Rgba8 texel{0, 102, 51, 255};
    const auto lit = [](Scene scene) { return MaterialRig(std::move(scene)).underSun({0, 1, -0.8}).g; };
    EXPECT_NEAR(lit(mappedFloor(MapKind::Roughness, texel, full)),
                lit(floorOf({.baseColor = full.baseColor, .roughness = 0.4F, .metalness = 1})), 0.005);
    EXPECT_NEAR(lit(mappedFloor(MapKind::Metalness, texel, full)),
                lit(floorOf({.baseColor = full.baseColor, .metalness = 0.2F})), 0.005);

    // Occlusion dims the ambient light alone.
    MaterialRig open(floorOf(full));
    MaterialRig occluded(mappedFloor(MapKind::Occlusion, texel, full));
    const FloatImage dark(sampleSize, 0);
    EXPECT_LT(atTarget(occluded.radiance({.givenMask = &dark})).b,
              0.3 * atTarget(open.radiance({.givenMask = &dark})).b);
    EXPECT_NEAR(occluded.underSun({0, 1, 0}).g, open.underSun({0, 1, 0}).g, 0.002);
}

TEST(Materials, OnlyWhatIsTooBrightToShowBlooms) {
    const auto gainBeside = [](float emission) {
        BoxScene built;
        built.paint(glm::vec3(0.1F)).floor(5).paint(glm::vec3(0)).solid({{0.2F, 0, -0.5F}, {1, 0.5F, 0.5F}});
        built.scene.materials.back().emission = glm::vec3(emission);
        MaterialRig rig(built.scene);
        const auto shown = [&](bool bloom) {
            rig.settings.display.bloom = bloom;
            rig.radiance();
            return int{rig.renderer.image().readColor().at(sampleSize.x / 2, sampleSize.y / 2).g};
        };
        return shown(true) - shown(false);
    };
    EXPECT_EQ(gainBeside(1), 0);
    EXPECT_GT(gainBeside(30), 10);
}

}  // namespace
}  // namespace penumbra::test
