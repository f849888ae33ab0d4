#include <gmock/gmock.h>

#include "support/dds_files.h"
#include "support/gltf_builder.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class TextureFallback : public testing::Test {
protected:
    TextureFallback() {
        gltf.node({{"mesh", gltf.box({glm::vec3(0), glm::vec3(1)})}});
        gltf.primitive(0)["material"] = 0;
        gltf.json.merge_patch(
            R"({"materials": [{"alphaMode": "MASK", "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
            "images": [{"uri": "net.ktx2"}, {"uri": "plain.png"}, {"uri": "packed.dds"}]})"_json);
        folder.write("net.ktx2", "\xABKTX 20\xBB\r\n\x1A\n");
        folder.write("plain.png", pngOfAlpha(10));
        folder.write("packed.dds", ddsOfDxgi({1, 1}, 28, "abc\x14"));
    }

    static std::string pngOfAlpha(int alpha) { return encodePng(ColorImage({1, 1}, Rgba8(9, 9, 9, alpha))); }
    static int alphaOf(const Scene& scene) { return scene.textures.at(0).image.at(0, 0).a; }
    Scene loadWith(const nlohmann::json& texture) {
        gltf.json["textures"] = nlohmann::json::array({texture});
        return loadScene(gltf.write(folder));
    }

    const nlohmann::json basisOnly = R"({"extensions": {"KHR_texture_basisu": {"source": 0}}})"_json;
    GltfBuilder gltf;
    TemporaryFolder folder;
};

TEST_F(TextureFallback, DdsIsReadAndItsFallbackServesIfItIsDamaged) {
    const auto texture = R"({"source": 1, "extensions": {"MSFT_texture_dds": {"source": 2}}})"_json;
    gltf.json["extensionsRequired"] = {"MSFT_texture_dds"};
    EXPECT_EQ(alphaOf(loadWith(texture)), 20);
    EXPECT_THAT(loadWith(texture).notes, IsEmpty());
    folder.write("packed.dds", "DDS cut");
    const Scene scene = loadWith(texture);
    EXPECT_EQ(alphaOf(scene), 10);
    EXPECT_THAT(scene.notes, ElementsAre(AllOf(HasSubstr("plain.png"), HasSubstr("packed.dds"))));
    EXPECT_THAT(scene.warnings, IsEmpty());
}

TEST_F(TextureFallback, APictureOfTheSameNameServesEvenAfterOneThatFailsLate) {
    folder.write("net.png", pngOfAlpha(30).substr(0, 45));
    folder.write("NET.dds", ddsOfDxgi({1, 1}, 28, "abc\x28"));
    const Scene scene = loadWith(basisOnly);
    EXPECT_EQ(alphaOf(scene), 40);
    EXPECT_TRUE(scene.materials.at(0).isCutOut());
    EXPECT_THAT(scene.notes, ElementsAre(AllOf(HasSubstr("NET.dds"), HasSubstr("net.ktx2"))));
    EXPECT_THAT(scene.namedFiles, testing::Contains(folder / "NET.dds"));
}

TEST_F(TextureFallback, OnlyAMissingCutOutIsSaidToCastASolidShadow) {
    const Scene scene = loadWith(basisOnly);
    EXPECT_THAT(scene.warnings,
                ElementsAre(AllOf(HasSubstr("net.ktx2"), HasSubstr("will be solid"), HasSubstr("Convert"))));
    EXPECT_THAT(scene.solidCutOutWarning(), HasSubstr("net.ktx2"));
    gltf.json["materials"][0]["alphaMode"] = "OPAQUE";
    EXPECT_THAT(loadWith(basisOnly).warnings, ElementsAre(testing::Not(HasSubstr("solid"))));
    EXPECT_EQ(loadWith(basisOnly).solidCutOutWarning(), "");
}

TEST_F(TextureFallback, ImagesThatShareTheirBytesAreOneTexture) {
    const std::string uri = "data:image/x-portable-graymap,P5 1 1 255 a";
    folder.write("a/b.png", pngOfAlpha(10));
    gltf.json["images"] = {{{"uri", uri}}, {{"uri", uri}}, {{"uri", "a/b.png"}}, {{"uri", "./a/../a/b.png"}}};
    gltf.json["materials"] = nlohmann::json::array();
    const nlohmann::json primitive = gltf.primitive(0);
    for (int i = 0; i < 4; ++i) {
        gltf.add("textures", {{"source", i}});
        gltf.json["materials"][i]["pbrMetallicRoughness"]["baseColorTexture"]["index"] = i;
        gltf.json["meshes"][0]["primitives"][i] = primitive;
        gltf.json["meshes"][0]["primitives"][i]["material"] = i;
    }
    EXPECT_EQ(loadScene(gltf.write(folder)).textures.size(), 2);
}

TEST_F(TextureFallback, EveryFileThatASceneNamesIsListed) {
    EXPECT_THAT(loadWith({{"source", 1}}).namedFiles,
                testing::IsSupersetOf({folder / "data.bin", folder / "net.ktx2", folder / "packed.dds"}));
    folder.write("m.mtl", "newmtl unused\nmap_Bump -bm 2 a b.png\nDISP c.png\n");
    EXPECT_THAT(loadScene(folder.write("s.obj", "mtllib m.mtl\n" + std::string(triangleObj))).namedFiles,
                ElementsAre(folder / "m.mtl", folder / "a b.png", folder / "c.png"));
}

}  // namespace
}  // namespace penumbra::test
