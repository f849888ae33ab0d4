// What the driver and the shaders make of things that only some files have.
#include <gmock/gmock.h>

#include "gl/bc7.h"
#include "support/dds_files.h"
#include "support/gl_rig.h"
#include "support/gltf_builder.h"

namespace penumbra::test {
namespace {

// Mode 6, with both ends of the same colour. That has seven bits a channel, and a shared lowest bit of 0.
std::string flatBc7Block(glm::u64vec4 color) {
    std::uint64_t bits = 1U << 6U;
    for (int end = 0; end < 8; ++end) {
        bits |= color[end / 2] / 2 << (7 + 7 * end);
    }
    return bytesOf<std::uint64_t>({bits, 0});
}

TEST(SceneFormats, TheDriverDecodesBc7) {
    const TemporaryFolder folder;
    folder.write("a.dds",
                 ddsOfDxgi({3, 5}, 99, flatBc7Block({200, 100, 50, 254}) + flatBc7Block({2, 4, 6, 8})));
    folder.write("a.mtl", "newmtl a\nmap_Kd a.dds\n");
    const Scene scene =
        loadScene(folder.write("a.obj", "mtllib a.mtl\nusemtl a\n" + std::string(triangleObj)),
                  {.decodeBc7 = gl::decodeBc7});
    EXPECT_THAT(scene.warnings, testing::IsEmpty());
    EXPECT_TRUE(scene.materials.at(0).isCutOut());
    EXPECT_EQ(scene.textures.at(0).image.at(2, 1), Rgba8(200, 100, 50, 254));
    EXPECT_EQ(scene.textures.at(0).image.at(2, 0), Rgba8(2, 4, 6, 8));
}

class PlateOverFloor : public testing::Test {
protected:
    PlateOverFloor() {
        gltf.node({{"mesh", gltf.box({{-4, -1, -4}, {4, 0, 4}})}});
        gltf.node({{"mesh", gltf.box({{-1, 1, -1}, {1, 1.001F, 1}})}});
        gltf.primitive(1)["material"] =
            gltf.add("materials", {{"alphaMode", "MASK"}, {"alphaCutoff", 0.9}, {"doubleSided", true}});
    }

    // The shadow's area in the rays' picture. The map, the ray tree and the camera must agree with that
    // picture.
    double checkedShadowArea() const {
        Rig rig(loadScene(gltf.write(folder)));
        rig.settings.camera.eye = {0, 7, 0.1};
        rig.settings.camera.target = glm::dvec3(0);
        rig.settings.light = {.sunDir = glm::dvec3(2.5, 1, 0), .sunAngle = 0.01};
        const FloatImage truth = rig.trace("", 1).visibility;
        EXPECT_LT(rmsDifference(boxAverage(rig.mask("hard"), 4), boxAverage(truth, 4)), 0.02);
        EXPECT_LT(rmsDifference(boxAverage(rig.mask("traced"), 4), boxAverage(truth, 4)), 0.01);
        return static_cast<double>(std::ranges::count(truth.pixels, 0.0F));
    }

    GltfBuilder gltf;
    TemporaryFolder folder;
};

TEST_F(PlateOverFloor, VertexAlphaCutsTheMapAsItCutsTheRays) {
    const double whole = checkedShadowArea();
    std::vector<float> colors;
    for (const glm::vec3 corner : gltf.corners()) {
        colors.insert(colors.end(), {1, 1, 1, corner.z > 0 ? 1.0F : 0.8F});
    }
    gltf.primitive(1)["attributes"]["COLOR_0"] = gltf.accessor(colors, "VEC4");
    EXPECT_NEAR(checkedShadowArea() / whole, 0.5, 0.03);
}

TEST_F(PlateOverFloor, PixelArtKeepsSquareShadows) {
    const double whole = checkedShadowArea();
    std::vector<float> uvs;
    for (const glm::vec3 corner : gltf.corners()) {
        uvs.insert(uvs.end(), {corner.x, corner.z});
    }
    gltf.primitive(1)["attributes"]["TEXCOORD_0"] = gltf.accessor(uvs, "VEC2");
    gltf.json.merge_patch(R"({"images": [{"uri": "checks.png"}], "samplers": [{"magFilter": 9728}],
                              "textures": [{"source": 0, "sampler": 0}]})"_json);
    gltf.json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["index"] = 0;
    ColorImage checks({2, 2}, Rgba8(255));
    checks.at(0, 0).a = checks.at(1, 1).a = 0;
    folder.write("checks.png", encodePng(checks));
    EXPECT_NEAR(checkedShadowArea() / whole, 0.5, 0.04);
}

TEST(SceneFormats, ThousandsOfPartsOnOneLargeSkinFitTheDriver) {
    constexpr int parts = 2000;
    GltfBuilder gltf;
    const int mesh = gltf.box({glm::vec3(0), glm::vec3(1)});
    gltf.skinLastBox(0.5F);
    for (int i = 0; i < parts; ++i) {
        gltf.json["skins"][0]["joints"].push_back(gltf.node({{"translation", {0, 2 * i, 0}}}));
        gltf.node({{"mesh", mesh}, {"skin", 0}});
    }
    Rig rig(gltf.load());
    rig.settings = {
        .camera = {.size = {9, 9}, .eye = glm::dvec3(0.5, 2.5, 9), .target = glm::dvec3(0.5, 2.5, 0)},
        .light = {.sunDir = glm::dvec3(0, 1, -1)},
        .display = {.show = Show::Shadow}};
    EXPECT_EQ(rig.mask("hard,map-size=64").at(4, 4), 0);  // where the second joint has stretched them to
}

}  // namespace
}  // namespace penumbra::test
