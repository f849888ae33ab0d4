#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sys/stat.h>

#include "scene/panes.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

class Gltf : public testing::Test {
protected:
    Scene load(std::string_view patch, std::string_view moreBytes = "") const {
        const TriangleGltf gltf(patch, moreBytes);
        folder.write("data.bin", gltf.buffer);
        return loadScene(folder.write("scene.gltf", gltf.json));
    }

    // A patch that keeps the positions as accessor 0, and adds accessor 1 on the bytes after them.
    static std::string withAccessor(std::string_view accessor, std::string_view primitive,
                                    std::string_view more = "") {
        return fmt::format(
            R"({{"accessors": [{{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}},
                                              {{"bufferView": 0, "byteOffset": 36, {}}}],
                               "meshes": [{{"primitives": [{{{}}}]}}] {}}})",
            accessor, primitive, more);
    }

    // The triangle with the texture coordinates (0, 0), (1, 0) and (0, 1), on an image with a hole.
    Scene loadTextured(std::string_view material, std::string_view image = "a%20b.png") const {
        ColorImage holed({2, 1}, Rgba8(255));
        holed.at(1, 0).a = 50;
        folder.write("a b.png", encodePng(holed));
        return load(
            withAccessor(
                R"("componentType": 5121, "normalized": true, "count": 3, "type": "VEC2")",
                R"("attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0)",
                fmt::format(
                    R"(, "materials": [{{{}}}], "images": [{{"uri": "{}"}}], "textures": [{{"source": 0, "sampler": 0}}],
                                      "samplers": [{{"wrapS": 33071, "wrapT": 33648}}])",
                    material, image)),
            bytesOf<std::uint8_t>({0, 0, 255, 0, 0, 255}));
    }

    TemporaryFolder folder;
};

TEST_F(Gltf, EveryContainerGivesTheSameSceneAsObj) {
    const Scene expected = loadScene(folder.write("scene.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
    EXPECT_TRUE(sameContents(load("{}"), expected));
    EXPECT_TRUE(sameContents(load(R"({"scenes": null})"), expected));
    const TriangleGltf gltf;
    for (const std::string& bytes :
         {gltf.asGlb(), "\xFF\xFE" + asUtf16(gltf.json, false),
          replaced(
              gltf.json, "data.bin",
              "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA")}) {
        EXPECT_TRUE(sameContents(loadScene(folder.write("wrong name.OBJ", bytes)), expected));
    }
}

TEST_F(Gltf, TransformsApplyFromChildToParent) {
    // Stretched along x, turned a quarter round z, and then moved by the parent.
    const Scene scene = load(R"({"nodes": [
        {"matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 10000,0,0,1], "children": [1]},
        {"mesh": 0, "scale": [4, 1, 1], "rotation": [0, 0, 0.70710678, 0.70710678], "translation": [0, 0, 3]}]})");
    EXPECT_LT(glm::distance(scene.origin, glm::dvec3(9999.5, 2, 3)), 1e-9);
    EXPECT_LT(glm::distance(scene.bounds.extent(), glm::vec3(1, 4, 0)), 1e-6);
}

TEST_F(Gltf, AMirroredInstanceKeepsItsFront) {
    const std::string nodes =
        R"(, "scenes": [{"nodes": [0, 1]}], "nodes": [{"mesh": 0}, {"mesh": 0, "scale": [-2, 1, 1]}])";
    for (const char* attributes :
         {R"("attributes": {"POSITION": 0})", R"("attributes": {"POSITION": 0, "NORMAL": 1})"}) {
        const Scene scene =
            load(withAccessor(R"("componentType": 5126, "count": 3, "type": "VEC3")", attributes, nodes),
                 bytesOf<float>({0, 0, 1, 0, 0, 1, 0, 0, 1}));
        EXPECT_THAT(areaVectors(scene),
                    testing::UnorderedElementsAre(glm::vec3(0, 0, 0.5), glm::vec3(0, 0, 1)));
        EXPECT_THAT(scene.vertices, Each(Field(&Vertex::normal, glm::vec3(0, 0, 1))));
    }
}

TEST_F(Gltf, GpuInstancesAreAllPlaced) {
    const Scene scene = load(
        withAccessor(
            R"("componentType": 5126, "count": 2, "type": "VEC3")", R"("attributes": {"POSITION": 0})",
            R"(, "nodes": [{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 1}}}}])"),
        bytesOf<float>({0, 0, 1, 0, 0, 5}));
    EXPECT_EQ(scene.bounds.extent(), glm::vec3(1, 1, 4));
}

TEST_F(Gltf, StripsAndFansKeepOneWinding) {
    const std::string accessor = R"("componentType": 5126, "count": 4, "type": "VEC3")";
    const Scene strip = load(withAccessor(accessor, R"("attributes": {"POSITION": 1}, "mode": 5)"),
                             bytesOf<float>({0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0}));
    const Scene fan = load(withAccessor(accessor, R"("attributes": {"POSITION": 1}, "mode": 6)"),
                           bytesOf<float>({0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}));
    EXPECT_THAT(areaVectors(strip), ElementsAre(glm::vec3(0, 0, 0.5), glm::vec3(0, 0, 0.5)));
    EXPECT_EQ(areaVectors(fan), areaVectors(strip));
}

TEST_F(Gltf, StridedAndSparseAccessorsAreFollowed) {
    const Scene strided =
        load(R"({"bufferViews": [{"buffer": 0, "byteOffset": 36, "byteLength": 44, "byteStride": 16}]})",
             bytesOf<float>({0, 0, 0, 99, 1, 0, 0, 99, 0, 1, 0}));
    EXPECT_TRUE(sameContents(strided, load("{}")));
    // All zeros, except that vertices 1 and 2 are replaced.
    const Scene sparse =
        load(R"({"accessors": [{"componentType": 5126, "count": 3, "type": "VEC3", "sparse": {"count": 2,
        "indices": {"bufferView": 0, "byteOffset": 36, "componentType": 5123}, "values": {"bufferView": 0, "byteOffset": 12}}}]})",
             bytesOf<std::uint16_t>({1, 2}));
    EXPECT_TRUE(sameContents(sparse, load("{}")));
}

TEST_F(Gltf, AlphaModesDecideTheHoles) {
    const auto cutoff = [&](const std::string& mode) {
        return loadTextured(
                   R"("pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.5], "baseColorTexture": {"index": 0}}, )" +
                   mode)
            .materials.at(0)
            .alphaCutoff;
    };
    EXPECT_EQ(cutoff(R"("alphaMode": "OPAQUE")"), 0);
    EXPECT_EQ(cutoff(R"("alphaMode": "MASK", "alphaCutoff": 0.125)"), 0.25);
    EXPECT_EQ(cutoff(R"("alphaMode": "MASK", "alphaCutoff": 0.05)"), 0);
}

TEST_F(Gltf, BlendingAndTransmissionMakeGlass) {
    const auto material = [&](const char* text) { return loadTextured(text).materials.at(0); };
    const auto opacity = [&](const char* text) { return material(text).opacity; };
    EXPECT_EQ(
        opacity(R"("alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.25]})"),
        0.25);
    EXPECT_EQ(opacity(R"("pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.25]})"), 1);
    EXPECT_EQ(opacity(R"("alphaMode": "BLEND")"), 1);
    EXPECT_EQ(
        opacity(
            R"("pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {"KHR_materials_transmission": {"transmissionFactor": 0.75}})"),
        0.25);
    EXPECT_EQ(
        opacity(
            R"("pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {"KHR_materials_transmission": {"transmissionFactor": 0}})"),
        1);

    const char* blended =
        R"("alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}})";
    EXPECT_TRUE(material(blended).isCutOut() && material(blended).glassInHoles);
    ColorImage leaf({2, 1}, Rgba8(255));
    leaf.at(1, 0).a = 0;
    folder.write("leaf.png", encodePng(leaf));
    EXPECT_EQ(loadTextured(blended, "leaf.png").materials.at(0).alphaCutoff, 0.5);
    EXPECT_FALSE(loadTextured(blended, "leaf.png").materials.at(0).glassInHoles);

    leaf.pixels = {{255, 0, 0, 255}, {0, 255, 0, 255}};
    folder.write("leaf.png", encodePng(leaf));
    const Scene lantern = loadTextured(
        R"("pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {"KHR_materials_transmission": {"transmissionFactor": 1, "transmissionTexture": {"index": 0}}})",
        "leaf.png");
    EXPECT_TRUE(lantern.materials.at(0).isCutOut() && lantern.materials.at(0).glassInHoles);
    EXPECT_THAT(lantern.textures.at(0).image.pixels, ElementsAre(Rgba8(255, 255, 255, 0), Rgba8(255)));
}

TEST_F(Gltf, APanesTintIsItsTransmissionTimesItsColour) {
    const auto errorOfTint = [&](const std::string& glass, float alpha, glm::vec3 expected) {
        return glm::distance(paneTint(loadTextured(glass).materials.at(0), {1, 1, 1, alpha}), expected);
    };
    const std::string orange =
        R"("pbrMetallicRoughness": {"metallicFactor": 0, "baseColorFactor": [1, 0.5, 0, 0.25]}, )";
    const std::string transmits = R"("extensions": {"KHR_materials_transmission": {"transmissionFactor": )";
    EXPECT_LT(errorOfTint(orange + R"("alphaMode": "BLEND")", 1, {0.75, 0.375, 0}), 1e-5);
    EXPECT_LT(errorOfTint(orange + transmits + "1}}", 1, {1, 0.5, 0}), 1e-5);
    EXPECT_LT(errorOfTint(orange + transmits + "0.6}}", 1, {0.6, 0.3, 0}), 1e-5);
    // The alpha is what its map of transmission lacks.
    EXPECT_LT(errorOfTint(orange + transmits + R"(0.8, "transmissionTexture": {"index": 0}}})", 0.25F,
                          {0.6, 0.3, 0}),
              1e-5);
}

TEST_F(Gltf, DiffuseTransmissionMakesASurfaceTranslucent) {
    const Scene scene = loadTextured(R"("extensions": {"KHR_materials_diffuse_transmission": {
        "diffuseTransmissionFactor": 0.5, "diffuseTransmissionColorFactor": [1, 0.25, 0],
        "diffuseTransmissionColorTexture": {"index": 0}}})");
    const Material& leaf = scene.materials.at(0);
    EXPECT_EQ(leaf.translucency, 0.5);
    EXPECT_EQ(leaf.translucentColor, glm::vec3(1, 0.25, 0));
    EXPECT_FALSE(scene.textures.at(leaf.map(MapKind::TranslucentColor).texture).linear);
    EXPECT_FALSE(leaf.hasGlass());
}

TEST_F(Gltf, EmissionIsItsFactorTimesItsStrength) {
    const char* glowing = R"("emissiveFactor": [1, 0.5, 0], "emissiveTexture": {"index": 0},
        "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 4}})";
    EXPECT_EQ(loadTextured(glowing).materials.at(0).emission, glm::vec3(4, 2, 0));
    EXPECT_EQ(loadTextured(glowing).materials.at(0).emissionTexture, 0);
    EXPECT_EQ(loadTextured(glowing, "gone.png").materials.at(0).emission, glm::vec3(0));
}

TEST_F(Gltf, AnIntegerMayBeWrittenWithAPointOrAnExponent) {
    for (const char* length : {"36.0", "3.6e1", "360E-1"}) {
        TriangleGltf gltf(
            R"({"bufferViews": [{"buffer": 0.0, "byteLength": 987, "name": "a \\\" 1.0"}], "extras": 1e3})");
        gltf.json = replaced(replaced(gltf.json, "987", length), "1000.0", "1e3");
        const Scene plain = load("{}");
        EXPECT_TRUE(sameContents(loadScene(folder.write("scene.gltf", gltf.json)), plain)) << length;
    }
    const TriangleGltf binary(R"({"bufferViews": [{"buffer": 0.0, "byteLength": 36.0}]})");
    EXPECT_TRUE(sameContents(loadScene(folder.write("scene.glb", binary.asGlb())), load("{}")));
}

TEST_F(Gltf, ColorTextureTransformAndWrappingAreRead) {
    const Scene scene = loadTextured(
        R"("pbrMetallicRoughness": {"baseColorFactor": [0.25, 0.5, 1, 1], "baseColorTexture": {"index": 0,
        "extensions": {"KHR_texture_transform": {"offset": [0, 1], "rotation": 1.5707963268, "scale": [0.5, 2]}}}})");
    EXPECT_EQ(scene.materials.at(0).baseColor, glm::vec3(0.25, 0.5, 1));
    EXPECT_THAT(scene.textures.at(0).wrap, ElementsAre(Wrap::Clamp, Wrap::Mirror));
    for (const Vertex& vertex : scene.vertices) {
        const glm::vec2 given = glm::vec2(vertex.position) + 0.5F;
        EXPECT_LT(glm::distance(vertex.uv, glm::vec2(2 * given.y, 0.5F * given.x)), 1e-6);
    }
}

TEST_F(Gltf, AMissingImageIsOneWarning) {
    const Scene scene =
        loadTextured(R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}})", "gone.png");
    EXPECT_THAT(scene.warnings, ElementsAre(HasSubstr("gone.png")));
}

TEST_F(Gltf, ABadFileIsRefusedWithItsNameAndCause) {
    ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
    const auto positions = [](std::string_view fields) {
        return fmt::format(R"({{"accessors": [{{"componentType": 5126, "type": "VEC3", {}}}]}})", fields);
    };
    std::string chain;
    for (int node = 1; node <= 1000; ++node) {
        chain += fmt::format(R"({{"children": [{}]}},)", node);
    }
    const std::vector<std::pair<std::string, std::string>> cases{
        {R"({"extensionsRequired": ["EXT_unheard_of"], "buffers": [{}]})", "EXT_unheard_of"},
        {R"({"asset": {"version": "1.0"}})", "glTF 1.0"},
        {R"({"nodes": [{"mesh": 0, "children": [1]}, {"children": [0]}]})", "cycle"},
        {R"({"nodes": [)" + chain + R"({"mesh": 0}]})", "nested deeper"},
        {R"({"extras": )" + std::string(200, '[') + std::string(200, ']') + "}", "nested deeper"},
        {R"({"nodes": [{"children": [7]}]})", "node 7"},
        {R"({"nodes": [{"mesh": 7}]})", "mesh 7"},
        {R"({"scene": 7})", "scene 7"},
        {R"({"nodes": [{"mesh": 0, "matrix": [1, 2]}]})", "2 numbers in place of 16"},
        {R"({"meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 7}]}]})", "material 7"},
        {R"({"meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "mode": 1}]}]})", "no triangles"},
        {R"({"bufferViews": [{"buffer": 0, "byteOffset": 400, "byteLength": 36}]})",
         "past the end of its buffer"},
        {R"({"buffers": [{"uri": "absent.bin", "byteLength": 36}]})", "absent.bin: no such file"},
        {R"({"buffers": [{"uri": "pipe", "byteLength": 36}]})", "a device or a pipe"},
        {R"({"buffers": [{"uri": "data.bin", "byteLength": 4000}]})", "data.bin"},
        {positions(R"("bufferView": 0, "count": 6)"), "accessor 0 runs past"},
        {positions(R"("bufferView": 0, "count": 3, "byteOffset": 18446744073709551612)"),
         "accessor 0 runs past"},
        {positions(R"("bufferView": 0, "count": 4611686018427387907)"), "accessor 0 runs past"},
        {positions(R"("count": 3000000000)"), "1000000000 triangles"},
        {withAccessor(R"("componentType": 5121, "count": 3, "type": "SCALAR")",
                      R"("attributes": {"POSITION": 0}, "indices": 1)"),
         "index 255 is out of range"},
        {positions(R"("bufferView": 0, "count": 3, "byteOffset": 4)"), "NaN"},
    };
    for (const auto& [patch, cause] : cases) {
        const std::string& json = patch;
        EXPECT_THAT(errorFrom([&] {
                        load(json, bytesOf<std::uint8_t>({0, 1, 255, 127}));
                    }),
                    AllOf(HasSubstr("scene.gltf"), HasSubstr(cause)));
    }
}

TEST_F(Gltf, AFileCutShortAnywhereIsRefused) {
    const TriangleGltf gltf;
    folder.write("data.bin", gltf.buffer);
    for (const std::string& whole : {gltf.asGlb(), gltf.json}) {
        for (std::size_t length = 0; length < whole.size(); ++length) {
            EXPECT_THAT(errorFrom([&] { loadScene(folder.write("cut.glb", whole.substr(0, length))); }),
                        HasSubstr("cut.glb"));
        }
    }
}

}  // namespace
}  // namespace penumbra::test
