#include "scene/tangents.h"

#include <gtest/gtest.h>

#include "support/gltf_builder.h"

namespace penumbra::test {
namespace {

// Two triangles that face +z and share the edge at x = 0, about which their texture is mirrored.
Model mirroredPair() {
    Model model;
    for (const glm::vec2 place : {glm::vec2(0, 0), {0, 1}, {1, 0}, {-1, 0}}) {
        model.vertices.push_back({{place, 0}, {0, 0, 1}, glm::abs(place)});
    }
    model.indices = {0, 2, 1, 0, 1, 3};
    model.meshes = {{.indexCount = 6}};
    return model;
}

Scene normalMappedScene(Model model) {
    Scene scene;
    scene.materials.emplace_back().map(MapKind::Normal).texture = 0;
    scene.assembly.models.push_back(std::move(model));
    completeTangents(scene);
    return scene;
}

TEST(Tangents, PartAtAMirroredSeamWhoseCopiesStillDeform) {
    Model pair = mirroredPair();
    pair.influencesPerVertex = 1;
    pair.deltas.resize(8);
    for (std::uint32_t i = 0; i < 4; ++i) {
        pair.influences.push_back({i, 1});
        pair.deltas[4 + i].position.x = static_cast<float>(i);
    }
    const Model model = normalMappedScene(pair).assembly.models.front();
    ASSERT_EQ(model.vertices.size(), 6);
    for (std::size_t corner = 0; corner < 6; ++corner) {
        const std::uint32_t vertex = model.indices[corner];
        const float sign = corner < 3 ? 1 : -1;
        EXPECT_EQ(unpackTangent(model.vertices[vertex].tangent), glm::vec4(sign, 0, 0, sign));
        EXPECT_EQ(model.influences.at(vertex).joint, pair.indices[corner]);
        EXPECT_EQ(model.deltas.at(6 + vertex).position.x, pair.indices[corner]);
    }
}

TEST(Tangents, AreWeightedByAngleWhateverTheTrianglesSizeOrIndices) {
    // At the origin, u runs along x in a corner of 90 degrees, and along y in one of 45.
    Model fan;
    const glm::vec3 normal{0, 0, 1};
    fan.vertices = {{{0, 0, 0}, normal, {0, 0}}, {{1, 0, 0}, normal, {1, 0}}, {{0, 1, 0}, normal, {0, 1}},
                    {{0, 0, 0}, normal, {0, 0}}, {{0, 9, 0}, normal, {1, 0}}, {{-9, 9, 0}, normal, {1, 1}}};
    fan.indices = {0, 1, 2, 3, 4, 5};
    fan.meshes = {{.indexCount = 6}};
    const Model model = normalMappedScene(fan).assembly.models.front();
    EXPECT_EQ(model.vertices[0].tangent, packTangent({2, 1, 0, 1}));
    EXPECT_EQ(model.vertices[3].tangent, model.vertices[0].tangent);
}

TEST(Tangents, OfAFileAreKeptAndFollowAMirroringNode) {
    GltfBuilder file;
    const int mesh = file.add("meshes", {{"primitives", {{{"material", 0}}}}});
    file.primitive(mesh)["attributes"] = {
        {"POSITION", file.accessor({0, 0, 0, 1, 0, 0, 0, 1, 0}, "VEC3")},
        {"NORMAL", file.accessor({0, 0, 1, 0, 0, 1, 0, 0, 1}, "VEC3")},
        {"TANGENT", file.accessor({3, 4, 0, 1, 3, 4, 0, 1, 3, 4, 0, 1}, "VEC4")}};
    file.add("images", {{"uri", "absent.png"}});
    file.add("textures", {{"source", 0}});
    file.add("materials", {{"normalTexture", {{"index", 0}, {"scale", 2}}},
                           {"pbrMetallicRoughness",
                            {{"roughnessFactor", 0.25}, {"metallicRoughnessTexture", {{"index", 0}}}}}});
    file.node({{"mesh", mesh}, {"scale", {-1, 1, 1}}});
    const Scene scene = file.load();
    EXPECT_EQ(scene.vertices.at(0).tangent, packTangent({-3, 4, 0, -1}));
    EXPECT_EQ(scene.materials.at(0).map(MapKind::Normal).strength, 2);
    EXPECT_EQ(scene.materials.at(0).roughness, 0.25F);
    EXPECT_EQ(scene.materials.at(0).metalness, 0) << "without its map, no part is known to be metal";
}

}  // namespace
}  // namespace penumbra::test
