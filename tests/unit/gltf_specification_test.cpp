// Valid files that are easy to misread, and invalid values that must not vanish.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "rays/ray_scene.h"
#include "support/gltf_builder.h"
#include "support/scene_files.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class GltfSpecification : public testing::Test {
protected:
    Scene load(std::string_view patch, std::string_view moreBytes = "") const {
        const TriangleGltf gltf(patch, moreBytes);
        folder.write("data.bin", gltf.buffer);
        return loadScene(folder.write("scene.gltf", gltf.json));
    }
    void expectThePlainTriangle(std::string_view patch, std::string_view moreBytes = "") const {
        const Scene scene = load(patch, moreBytes);
        EXPECT_TRUE(sameContents(scene, load("{}"))) << patch;
        EXPECT_THAT(scene.warnings, IsEmpty()) << patch;
    }

    // The triangle, with a material and with texture coordinates that equal its positions.
    Scene loadPainted(const nlohmann::json& material, const std::vector<float>& colors = {},
                      const nlohmann::json& sampler = nlohmann::json::object()) const {
        GltfBuilder gltf;
        nlohmann::json attributes{{"POSITION", gltf.accessor({0, 0, 0, 1, 0, 0, 0, 1, 0}, "VEC3")},
                                  {"TEXCOORD_0", gltf.accessor({0, 0, 1, 0, 0, 1}, "VEC2")}};
        if (!colors.empty()) {
            attributes["COLOR_0"] = gltf.accessor(colors, colors.size() == 9 ? "VEC3" : "VEC4");
        }
        gltf.json["meshes"][0]["primitives"][0] = {{"attributes", attributes}, {"material", 0}};
        gltf.node({{"mesh", 0}});
        gltf.add("materials", material);
        gltf.add("samplers", sampler);
        gltf.add("images", {{"uri", "two.png"}});
        gltf.add("textures", {{"source", 0}, {"sampler", 0}});
        ColorImage solidThenClear({2, 1}, Rgba8(255));
        solidThenClear.at(1, 0) = Rgba8(0);
        folder.write("two.png", encodePng(solidThenClear));
        return loadScene(gltf.write(folder));
    }
    static bool stopsLightAt(const Scene& scene, double x) {
        return !RayScene(scene).firstHit({glm::dvec3(x, 0.01, 1) - scene.origin, {0, 0, -1}}).isSky();
    }

    TemporaryFolder folder;
};

TEST_F(GltfSpecification, AUriMeansWhatItSays) {
    const std::string positions = TriangleGltf().buffer;
    for (const auto& [uri, name] :
         {std::pair("a+b.bin", "a+b.bin"), {"c%2Bd%20e.bin", "c+d e.bin"}, {"50%25.bin", "50%25.bin"}}) {
        folder.write(name, positions + "and more than its byteLength");
        expectThePlainTriangle(std::string(R"({"buffers": [{"byteLength": 36, "uri": ")") + uri + "\"}]}");
    }
    expectThePlainTriangle(R"({"buffers": [{"byteLength": 36,
        "uri": "data:any/type;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAAAAAA"}]})");
}

TEST_F(GltfSpecification, WhatIsOptionalMayBeAbsent) {
    expectThePlainTriangle(R"({"skins": [{"joints": [0]}]})");
    expectThePlainTriangle(R"({"buffers": [{"uri": "data.bin", "byteLength": 36}, {"byteLength": 8}]})");
    expectThePlainTriangle(R"({"images": [{"uri": "data:image/webp;base64,AAAA"}, {"uri": "gone.png"}]})");
    expectThePlainTriangle(R"({"animations": [{"channels": [{"sampler": 0, "target": {"path": "scale"}}],
        "samplers": [{"input": 0, "output": 0}]}]})");
    expectThePlainTriangle(R"({"meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
            {"componentType": 5123, "count": 3, "type": "SCALAR", "sparse": {"count": 2,
                "indices": {"bufferView": 0, "byteOffset": 36, "componentType": 5123},
                "values": {"bufferView": 0, "byteOffset": 36}}}]})",
                           bytesOf<std::uint16_t>({1, 2}));
}

TEST_F(GltfSpecification, AHiddenNodeHidesItsChildren) {
    expectThePlainTriangle(R"({"scenes": [{"nodes": [0, 1]}], "nodes": [{"mesh": 0},
        {"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}}, {"mesh": 0, "scale": [2, 2, 2]}]})");
}

TEST_F(GltfSpecification, APointerMayAnimateANode) {
    GltfBuilder gltf;
    gltf.animate(gltf.node({{"mesh", gltf.box({glm::vec3(0), glm::vec3(1)})}}), "scale", {0, 1},
                 {1, 1, 1, 2, 2, 2});
    gltf.json["animations"][0]["channels"][0]["target"] =
        R"({"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": "/nodes/0/scale"}}})"_json;
    EXPECT_EQ(gltf.load().assembly.rig.clips.at(0).channels.size(), 1);
}

TEST_F(GltfSpecification, TheAlphaOfAVertexColourCutsHolesUnlessTheMaterialIsOpaque) {
    const std::vector<float> fading{1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1};
    const Scene masked = loadPainted({{"alphaMode", "MASK"}, {"alphaCutoff", 0.7}}, fading);
    EXPECT_TRUE(stopsLightAt(masked, 0.28));
    EXPECT_FALSE(stopsLightAt(masked, 0.32));
    EXPECT_FALSE(stopsLightAt(loadPainted({{"alphaMode", "BLEND"}}, fading), 0.2));
    EXPECT_TRUE(stopsLightAt(loadPainted({{"alphaMode", "OPAQUE"}}, fading), 0.9));
    EXPECT_TRUE(stopsLightAt(loadPainted({{"alphaMode", "MASK"}}, std::vector<float>(9, 0)), 0.9));
}

TEST_F(GltfSpecification, MetalLetsNoLightThrough) {
    auto glass = R"({"extensions": {"KHR_materials_transmission": {"transmissionFactor": 1}}})"_json;
    EXPECT_TRUE(stopsLightAt(loadPainted(glass), 0.5));  // metallicFactor is 1 unless it is given
    glass["pbrMetallicRoughness"]["metallicFactor"] = 0.25;
    EXPECT_EQ(loadPainted(glass).materials.at(0).opacity, 0.25);
    glass["pbrMetallicRoughness"] = {{"metallicRoughnessTexture", {{"index", 0}}}};
    EXPECT_TRUE(stopsLightAt(loadPainted(glass), 0.25));
    EXPECT_FALSE(stopsLightAt(loadPainted(glass), 0.75));
}

TEST_F(GltfSpecification, ANearestFilterKeepsTexelsSquare) {
    const auto material =
        R"({"alphaMode": "MASK", "alphaCutoff": 0.9, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}})"_json;
    const Scene square = loadPainted(material, {}, {{"magFilter", 9728}});
    EXPECT_TRUE(stopsLightAt(square, 0.49));
    EXPECT_FALSE(stopsLightAt(square, 0.51));
    EXPECT_FALSE(stopsLightAt(loadPainted(material), 0.49));
}

TEST_F(GltfSpecification, AValueOfTheWrongTypeIsOneWarningWithItsPlace) {
    for (const auto& [patch, place] : std::vector<std::pair<std::string, std::string>>{
             {R"({"nodes": [{"mesh": 0, "translation": [1, null, 0]}]})", "nodes[0].translation[1] is null"},
             {R"({"nodes": [{"mesh": 0}, {"mesh": "1"}]})", R"(nodes[1].mesh is "1")"},
             {R"({"nodes": [{"mesh": 0}, {"mesh": 4294967296}]})", "nodes[1].mesh"},
             {R"({"nodes": [{"mesh": 0}, 7]})", "nodes[1] is 7"},
             {R"({"materials": [{"doubleSided": 1}]})", "materials[0].doubleSided"},
             {R"({"materials": [{"alphaMode": "mask"}]})", "materials[0].alphaMode"},
             {R"({"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 0.5}}]}]})",
              "meshes[0].primitives[0].attributes.NORMAL"}}) {
        const Scene scene = load(patch);
        EXPECT_THAT(scene.warnings, ElementsAre(HasSubstr(place)));
        EXPECT_TRUE(sameContents(scene, load("{}")));
    }
    EXPECT_THAT(errorFrom([&] { load(R"({"nodes": [{"mesh": "0"}]})"); }), HasSubstr("nodes[0].mesh"));
}

TEST_F(GltfSpecification, NormalsFarFromTheirFacesAreReportedAndReplaced) {
    for (const bool moves : {false, true}) {
        GltfBuilder gltf;
        const int node = gltf.node({{"mesh", gltf.box({glm::vec3(-1), glm::vec3(1)})}});
        gltf.json["meshes"][0]["name"] = "Crate";
        if (moves) {
            gltf.animate(node, "scale", {0, 1}, {1, 1, 1, 2, 2, 2});
        }
        std::vector<float> smoothed;
        std::vector<float> turned;
        for (const glm::vec3 corner : gltf.corners()) {
            smoothed.insert(smoothed.end(), {corner.x, corner.y, corner.z});
            turned.insert(turned.end(), {corner.x, corner.z, -corner.y});
        }
        gltf.primitive(0)["attributes"]["NORMAL"] = gltf.accessor(smoothed, "VEC3");
        EXPECT_THAT(gltf.load().warnings, IsEmpty());
        gltf.primitive(0)["attributes"]["NORMAL"] = gltf.accessor(turned, "VEC3");
        const Scene scene = gltf.load();
        EXPECT_THAT(scene.warnings, ElementsAre(AllOf(HasSubstr("normals"), HasSubstr("Crate"))));
        for (const Vertex& vertex : moves ? scene.assembly.models.at(0).vertices : scene.vertices) {
            EXPECT_FLOAT_EQ(glm::dot(vertex.normal, vertex.position), moves ? 0 : 1);
        }
    }
}

TEST_F(GltfSpecification, BladesOfGrassKeepTheirUpwardNormals) {
    std::string obj = "vn 0 1 0\n";
    for (int blade = 0; blade < 200; ++blade) {
        obj += fmt::format("v {0} 0 0\nv {0}.5 0 0\nv {0} 1 0\nf -3//1 -2//1 -1//1\n", blade);
    }
    const Scene scene = loadScene(folder.write("grass.obj", obj));
    EXPECT_THAT(scene.warnings, IsEmpty());
    EXPECT_EQ(scene.vertices.at(0).normal, glm::vec3(0, 1, 0));
}

}  // namespace
}  // namespace penumbra::test
