#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <gmock/gmock.h>
#include <meshoptimizer.h>
#include <webp/encode.h>
#include <nlohmann/json.hpp>

#include "base/random.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;

// A roof of two slopes, each 1 by the square root of 2.
class Compression : public testing::Test {
protected:
    Compression() { document["meshes"][0]["primitives"][0]["indices"] = 1; }

    Scene load() const {
        nlohmann::json whole = document;
        whole["buffers"][0] = {{"uri", "data.bin"}, {"byteLength", bytes.size()}};
        folder.write("data.bin", bytes);
        return loadScene(folder.write("roof.gltf", whole.dump()));
    }
    std::string refusal() const {
        return errorFrom([this] { load(); });
    }

    void compressWithDraco(int method) {
        draco::TriangleSoupMeshBuilder builder;
        builder.Start(4);
        const int position = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
        for (std::size_t i = 0; i < indices.size(); i += 3) {
            builder.SetAttributeValuesForFace(position, draco::FaceIndex(i / 3), &corners[indices[i]],
                                              &corners[indices[i + 1]], &corners[indices[i + 2]]);
        }
        draco::Encoder encoder;
        encoder.SetEncodingMethod(method);
        encoder.SetAttributeQuantization(draco::GeometryAttribute::POSITION, 14);
        draco::EncoderBuffer stream;
        ASSERT_TRUE(encoder.EncodeMeshToBuffer(*builder.Finalize(), &stream).ok());
        bytes.assign(stream.data(), stream.size());
        document["extensionsRequired"] = {dracoName};
        document["bufferViews"] = {{{"buffer", 0}, {"byteLength", bytes.size()}}};
        document["accessors"] = {{{"componentType", 5126}, {"count", 6}, {"type", "VEC3"}},
                                 {{"componentType", 5123}, {"count", 12}, {"type", "SCALAR"}}};
        document["meshes"][0]["primitives"][0]["extensions"][dracoName] = {{"bufferView", 0},
                                                                           {"attributes", {{"POSITION", 0}}}};
    }

    void compressWithMeshopt(bool asTriangles) {
        meshopt_encodeVertexVersion(0);
        std::vector<unsigned char> stream(4096);
        document["extensionsRequired"] = {meshoptName};
        document["buffers"][1] = {{"byteLength", 120}, {"extensions", {{meshoptName, {{"fallback", true}}}}}};
        document["bufferViews"] = nlohmann::json::array();
        bytes.clear();
        const auto addView = [&](std::size_t length, const char* mode, int count, int stride) {
            const nlohmann::json description{{"buffer", 0},          {"byteOffset", bytes.size()},
                                             {"byteLength", length}, {"mode", mode},
                                             {"count", count},       {"byteStride", stride}};
            document["bufferViews"].push_back({{"buffer", 1},
                                               {"byteLength", count * stride},
                                               {"extensions", {{meshoptName, description}}}});
            bytes += bytesOf(stream).substr(0, length);
        };
        addView(meshopt_encodeVertexBuffer(stream.data(), stream.size(), corners.data(), 6, 12), "ATTRIBUTES",
                6, 12);
        addView(asTriangles ? meshopt_encodeIndexBuffer(stream.data(), stream.size(), indices.data(), 12)
                            : meshopt_encodeIndexSequence(stream.data(), stream.size(), indices.data(), 12),
                asTriangles ? "TRIANGLES" : "INDICES", 12, 4);
        document["accessors"] = {
            {{"bufferView", 0}, {"componentType", 5126}, {"count", 6}, {"type", "VEC3"}},
            {{"bufferView", 1}, {"componentType", 5125}, {"count", 12}, {"type", "SCALAR"}}};
    }

    void expectTheRoof() const {
        const Scene scene = load();
        EXPECT_NEAR(surfaceArea(scene), 2 * std::sqrt(2.0), 1e-3);
        EXPECT_LT(glm::distance(scene.bounds.extent(), {2, 1, 1}), 1e-3);
        EXPECT_THAT(areaVectors(scene), testing::Each(testing::Field(&glm::vec3::y, testing::Gt(0))));
    }

    static constexpr const char* dracoName = "KHR_draco_mesh_compression";
    static constexpr const char* meshoptName = "EXT_meshopt_compression";
    const std::vector<glm::vec3> corners{{0, 0, 0}, {0, 0, 1}, {1, 1, 0}, {1, 1, 1}, {2, 0, 0}, {2, 0, 1}};
    const std::vector<unsigned> indices{0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5};
    TemporaryFolder folder;
    nlohmann::json document = nlohmann::json::parse(TriangleGltf().json);
    std::string bytes;
};

TEST_F(Compression, BothOfDracosMethodsGiveTheMeshBack) {
    for (const int method : {draco::MESH_SEQUENTIAL_ENCODING, draco::MESH_EDGEBREAKER_ENCODING}) {
        compressWithDraco(method);
        expectTheRoof();
    }
}

TEST_F(Compression, BothOfMeshoptsIndexCodecsGiveTheMeshBack) {
    for (const bool asTriangles : {true, false}) {
        compressWithMeshopt(asTriangles);
        expectTheRoof();
    }
}

TEST_F(Compression, AnEnormousOrShortDracoStreamIsRefusedByName) {
    compressWithDraco(draco::MESH_SEQUENTIAL_ENCODING);
    const std::string whole = bytes;
    document["accessors"][1]["count"] = 300'000'000;
    constexpr std::size_t triangleCountAt = 11;
    bytes.replace(triangleCountAt, 1, "\xFF\xFF\xFF\x20");
    EXPECT_THAT(refusal(), testing::AllOf(HasSubstr(dracoName), HasSubstr("claims 69206015 triangles")));
    bytes = whole;
    for (const int length : {4, 20}) {
        document["bufferViews"][0]["byteLength"] = length;
        EXPECT_THAT(refusal(), HasSubstr(dracoName));
    }
}

TEST_F(Compression, AnEnormousOrImpossibleMeshoptStreamIsRefusedByName) {
    for (const char* change : {R"({"count": 300000000})", R"({"count": -1})", R"({"byteStride": 0})",
                               R"({"byteStride": 260})", R"({"byteLength": 40})", R"({"byteOffset": 9000})",
                               R"({"filter": "QUATERNION"})", R"({"mode": "TRIANGLES"})", R"({"mode": 1})"}) {
        compressWithMeshopt(true);
        document["bufferViews"][0]["extensions"][meshoptName].update(nlohmann::json::parse(change));
        EXPECT_THAT(refusal(), HasSubstr(meshoptName)) << change;
    }
}

TEST_F(Compression, ADamagedStreamOpensOrIsRefused) {
    SeededRandom random(1);
    int refused = 0;
    for (int trial = 0; trial < 300; ++trial) {
        if (trial < 100) {
            compressWithMeshopt(trial % 2 == 0);
        } else {
            compressWithDraco(trial % 2);
        }
        bytes.at(static_cast<std::size_t>(random.between(0, static_cast<float>(bytes.size() - 1)))) =
            static_cast<char>(random.between(-128, 127));
        const std::string message = refusal();
        EXPECT_THAT(message, testing::AnyOf("no error", HasSubstr("roof.gltf")));
        refused += message == "no error" ? 0 : 1;
    }
    EXPECT_GT(refused, 50);
}

TEST_F(Compression, WebpTexturesOpenAndKtx2OnesGiveOneWarning) {
    const std::vector<std::uint8_t> redOverBlue{255, 0, 0, 255, 0, 0, 255, 200};
    std::uint8_t* encoded = nullptr;
    const std::size_t length = WebPEncodeLosslessRGBA(redOverBlue.data(), 1, 2, 4, &encoded);
    const std::string webp(encoded, encoded + length);
    WebPFree(encoded);
    folder.write("a.webp", webp);
    folder.write("b.ktx2", "\xABKTX 20\xBB\r\n\x1A\n");
    compressWithMeshopt(true);
    document.merge_patch(
        R"({"extensionsRequired": ["EXT_texture_webp", "KHR_texture_basisu"], "images": [{"uri": "a.webp"}, {"uri": "b.ktx2"}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}, "emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 1}}],
        "textures": [{"extensions": {"EXT_texture_webp": {"source": 0}}}, {"extensions": {"KHR_texture_basisu": {"source": 1}}}]})"_json);
    document["meshes"][0]["primitives"][0]["material"] = 0;
    EXPECT_THAT(load().textures.at(0).image.pixels,
                testing::ElementsAre(Rgba8(0, 0, 255, 200), Rgba8(255, 0, 0, 255)));
    document["textures"][0] = document["textures"][1];
    EXPECT_THAT(load().warnings, testing::ElementsAre(HasSubstr("KTX2")));
    EXPECT_THAT(errorFrom([&] { decodeImage(webp.substr(0, webp.size() - 6)); }), HasSubstr("WebP"));
}

}  // namespace
}  // namespace penumbra::test
