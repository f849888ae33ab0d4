#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/files.h"
#include "base/platform.h"
#include "support/dds_files.h"
#include "support/gltf_builder.h"
#include "support/process.h"
#include "support/scene_files.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class SceneFiles : public testing::Test {
protected:
    ProcessResult render(const std::filesystem::path& scene, std::vector<std::string> flags = {},
                         const ProcessOptions& options = {}) const {
        flags.insert(flags.begin(),
                     {"render", scene, "--out", folder / "out.png", "--size", "160x90", "--map-size", "512"});
        return runProgram(flags, options);
    }
    ColorImage picture(const std::filesystem::path& scene, const std::vector<std::string>& flags) const {
        const ProcessResult result = render(scene, flags);
        EXPECT_EQ(result.status, 0) << result.err;
        return decodeImage(folder.read("out.png"));
    }
    void expectRefusalUnder2Gb(const std::filesystem::path& scene, const std::string& cause) const {
        const ProcessResult result = render(scene, {}, {.memoryCapBytes = std::size_t{2} << 30U});
        EXPECT_EQ(result.status, 1);
        EXPECT_THAT(result.err, AllOf(HasSubstr(scene.filename().string()), HasSubstr(cause)));
        EXPECT_FALSE(exists(folder / "out.png"));
    }
    // A GLB in which each of `levels` nodes has the next as its child ten times.
    std::filesystem::path multiplyingGlb(int levels) const {
        std::string nodes;
        for (int next = 1; next <= levels; ++next) {
            nodes += fmt::format(R"({{"children": [{0},{0},{0},{0},{0},{0},{0},{0},{0},{0}]}},)", next);
        }
        return folder.write("many.glb", TriangleGltf(R"({"nodes": [)" + nodes + R"({"mesh": 0}]})").asGlb());
    }

    TemporaryFolder folder;
};

TEST_F(SceneFiles, AGuessIsAnnouncedWithTheFlagThatUndoesIt) {
    const auto scene = folder.write("triangle.obj", triangleObj);
    EXPECT_THAT(render(scene).err, HasSubstr("--ground off"));
    EXPECT_EQ(picture(scene, {}).pixels, picture(scene, {"--ground", "on"}).pixels);
    EXPECT_NE(picture(scene, {}).pixels, picture(scene, {"--ground", "off"}).pixels);
    EXPECT_EQ(render(scene, {"--ground", "off"}).err, "");
    EXPECT_EQ(render(scene, {"--sun-dir", "1,1,1"}).err, "");
}

TEST_F(SceneFiles, EachLimitIsCheckedBeforeItsMemoryIsTaken) {
    const auto zeros = [](GltfBuilder& gltf, std::size_t count, const char* type) {
        return gltf.add("accessors", {{"componentType", 5126}, {"count", count}, {"type", type}});
    };
    const auto copy = [&](GltfBuilder& gltf, std::size_t count) {
        gltf.json["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["SCALE"] =
            zeros(gltf, count, "VEC3");
    };
    const auto morph = [](GltfBuilder& gltf, std::size_t targets) {
        gltf.primitive(0)["targets"] = std::vector<nlohmann::json>(targets, {{"POSITION", 0}});
    };
    const std::map<std::string, std::function<void(GltfBuilder&)>> excesses{
        {"triangles", [&](GltfBuilder& gltf) { copy(gltf, 9'000'000); }},
        {"nodes", [&](GltfBuilder& gltf) { copy(gltf, 5'000'000); }},
        {"vertices that skins",
         [&](GltfBuilder& gltf) {
             copy(gltf, 2'000'000);
             morph(gltf, 1);
         }},
        {"morph weights",
         [&](GltfBuilder& gltf) {
             copy(gltf, 500'000);
             morph(gltf, 1000);
         }},
        {"targets times vertices",
         [&](GltfBuilder& gltf) {
             gltf.primitive(0)["attributes"]["POSITION"] = zeros(gltf, 30'000'000, "VEC3");
             morph(gltf, 2);
         }},
        {"numbers in the keys", [&](GltfBuilder& gltf) {
             gltf.animate(0, "scale", {0}, {1, 1, 1});
             gltf.json["animations"][0]["samplers"][0] = {{"input", zeros(gltf, 90'000'000, "SCALAR")},
                                                          {"output", zeros(gltf, 90'000'000, "VEC3")}};
         }}};
    for (const auto& [cause, exceed] : excesses) {
        GltfBuilder gltf;
        gltf.node({{"mesh", gltf.box({glm::vec3(0), glm::vec3(1)})}});
        exceed(gltf);
        const ProcessResult result = render(gltf.write(folder), {}, {.memoryCapBytes = 300'000'000});
        EXPECT_THAT(result.err, AllOf(HasSubstr(cause), HasSubstr("the limit is")));
    }
}

TEST_F(SceneFiles, NoOutputReplacesAFileThatTheSceneNames) {
    folder.write("out.png", "bumps");
    folder.write("a.mtl", "newmtl a\nmap_Bump out.png\n");
    EXPECT_THAT(render(folder.write("a.obj", "mtllib a.mtl\n" + std::string(triangleObj))).err,
                HasSubstr("would be overwritten"));
    EXPECT_EQ(folder.read("out.png"), "bumps");
}

TEST_F(SceneFiles, BenchRepeatsThatACutOutIsSolidUntilItsTextureCanBeRead) {
    folder.write("a.mtl", "newmtl a\nmap_Kd leaf.dds\n");
    const auto scene = folder.write("a.obj", "mtllib a.mtl\nusemtl a\n" + std::string(triangleObj));
    const auto preset =
        folder.write("a=b/quick.json", R"({"version": 1, "settings": {"technique": "hard"}})");
    const auto report = [&](std::string_view dds) {
        folder.write("leaf.dds", dds);
        const ProcessResult result =
            runProgram({"bench", scene, "--case", preset, "--size", "32x32", "--map-size", "64", "--frames",
                        "1", "--sun-dir", "1,1,1", "--report", folder / "report.html"});
        EXPECT_EQ(result.status, 0) << result.err;
        return folder.read("report.html");
    };
    EXPECT_THAT(report("DDS cut"), HasSubstr("leaf.dds could not be read"));
    EXPECT_THAT(report(ddsOfDxgi({4, 4}, 98, std::string(16, '\x40'))), testing::Not(HasSubstr("leaf.dds")));
}

TEST_F(SceneFiles, AShadersNameIsNeverCompiled) {
    const auto shader =
        folder.write("one\nnot GLSL\\", readText(assetDirectory() / "shaders" / "example.glsl", 1 << 20));
    const ProcessResult result = render(folder.write("a.obj", triangleObj),
                                        {"--shader", shader, "--show", "shadow", "--sun-dir", "1,1,1"});
    EXPECT_EQ(result.status, 0) << result.err;
    ASSERT_EQ(runProgram({"export", "--shader", shader, "--out", folder / "export"}).status, 0);
    for (const auto& file : std::filesystem::directory_iterator(folder / "export")) {
        EXPECT_THAT(readText(file, 1 << 20), testing::Not(HasSubstr("\nnot GLSL"))) << file;
    }
}

double meanRedDifference(const ColorImage& a, const ColorImage& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.pixels.size(); ++i) {
        sum += std::abs(a.pixels[i].r - b.pixels.at(i).r);
    }
    return sum / static_cast<double>(a.pixels.size());
}

TEST_F(SceneFiles, TooMuchGeometryIsRefusedBeforeItsMemoryIsTaken) {
    expectRefusalUnder2Gb(multiplyingGlb(30), "triangles after instancing");
    expectRefusalUnder2Gb(multiplyingGlb(7), "nodes after instancing");

    const std::filesystem::path large = folder.write("large.obj", triangleObj);
    resize_file(large, std::uintmax_t{5} << 30U);  // a hole, which takes no room on the disk
    expectRefusalUnder2Gb(large, "the limit is 4000 MB");
    resize_file(large, std::uintmax_t{3} << 30U);
    expectRefusalUnder2Gb(large, "not enough memory");
}

TEST_F(SceneFiles, TooManyTexelsAreRefusedBeforeTheirMemoryIsTaken) {
    std::string png =
        encodePng(ColorImage({1, 1})).replace(16, 8, bytesOf<std::uint8_t>({0, 0, 64, 0, 0, 0, 64, 0}));
    png.resize(100'000);
    std::string materials;
    std::string faces;
    for (int i = 0; i < 5; ++i) {
        folder.write(fmt::format("{}.png", i), png);
        materials += fmt::format("newmtl {0}\nmap_Kd {0}.png\n", i);
        faces += fmt::format("usemtl {}\n{}", i, triangleObj);
    }
    folder.write("heavy.mtl", materials);
    expectRefusalUnder2Gb(folder.write("heavy.obj", "mtllib heavy.mtl\n" + faces), "million texels");

    // A scene opens without its other maps, if they alone are too large.
    materials.clear();
    for (int i = 0; i < 5; ++i) {
        materials += fmt::format("newmtl {0}\nnorm {0}.png\n", i);
    }
    folder.write("heavy.mtl", materials);
    EXPECT_THAT(loadScene(folder.path() / "heavy.obj").warnings,
                testing::ElementsAre(testing::HasSubstr("are left out")));
}

TEST_F(SceneFiles, AMissingTextureWarnsAndStillGivesAPicture) {
    folder.write("a.mtl", "newmtl a\nmap_Kd gone.png\n");
    const ProcessResult result =
        render(folder.write("a.obj", "mtllib a.mtl\nusemtl a\n" + std::string(triangleObj)));
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("gone.png"));
    EXPECT_TRUE(exists(folder / "out.png"));
}

TEST_F(SceneFiles, OfTwoFacesBackToBackTheCameraSeesTheOneThatFacesIt) {
    folder.write("sheet.mtl", "newmtl front\nKd 1 0 0\nnewmtl back\nKd 0 1 0\n");
    const std::filesystem::path sheet =
        folder.write("sheet.obj",
                     "mtllib sheet.mtl\nv -9 -9 0\nv 9 -9 0\nv 9 9 0\nv -9 9 0\n"
                     "usemtl front\nf 1 2 3 4\nusemtl back\nf 4 3 2 1\n");
    for (const bool front : {true, false}) {
        const ColorImage seen =
            picture(sheet, {"--eye", front ? "1,1,3" : "1,1,-3", "--target", "0,0,0", "--fov", "30"});
        EXPECT_TRUE(
            std::ranges::all_of(seen.pixels, [&](Rgba8 pixel) { return (pixel.r > pixel.g) == front; }));
    }
}

TEST_F(SceneFiles, ASingleSidedGltfFaceIsUnseenFromBehindButStillCastsItsShadow) {
    // The triangle turns its back on the camera, in front of a wider copy. The camera looks
    // through it at its shadow; its back would be lit.
    const std::filesystem::path scene = folder.write("sheets.glb", TriangleGltf(R"({
        "scenes": [{"nodes": [0, 1]}], "materials": [{"doubleSided": false}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "nodes": [{"mesh": 0, "scale": [1, 1, -1], "translation": [0, 0, 0.3]}, {"mesh": 0, "scale": [2, 2, 1]}]})")
                                                                       .asGlb());
    for (const std::string technique : {"hard", "reference"}) {
        const ColorImage mask = picture(scene, {"--eye", "0.3,0.3,2", "--target", "0.3,0.3,0", "--sun-dir",
                                                "0,0,1", "--show", "shadow", "--technique", technique});
        EXPECT_EQ(mask.at(80, 45).r, 0) << technique;
    }
}

TEST_F(SceneFiles, SponzaCastsTheSameShadowsAsGlbAndAsObj) {
    const std::filesystem::path sponza = realSceneFolder() / "crytek-sponza";
    if (realSceneFolder().empty() || !exists(sponza)) {
        GTEST_SKIP() << "PENUMBRA_TEST_SCENES names no folder that holds crytek-sponza";
    }
    const std::vector<std::string> nave{"--eye",     "-9,1.8,-0.4", "--target", "0,1.5,0",
                                        "--sun-dir", "0.25,1,0.2",  "--show",   "shadow"};
    const ColorImage fromObj = picture(sponza / "sponza.obj", nave);
    EXPECT_GT(meanRedDifference(fromObj, ColorImage(fromObj.size)), 5);
    EXPECT_LT(meanRedDifference(fromObj, picture(sponza / "sponza.glb", nave)), 0.2);
}

TEST(RealScenes, AllLoadWithTheirTextures) {
    if (realSceneFolder().empty()) {
        GTEST_SKIP() << "PENUMBRA_TEST_SCENES is not set";
    }
    EXPECT_THAT(realSceneFiles(), testing::Not(testing::IsEmpty()));
    for (const std::filesystem::path& file : realSceneFiles()) {
        const Scene scene = loadScene(file);
        EXPECT_GT(surfaceArea(scene), 0) << file;
        // Two of the Cornell boxes do use a material that they never define.
        EXPECT_THAT(scene.warnings, testing::Each(testing::AnyOf(HasSubstr("defines the material \"light\""),
                                                                 HasSubstr("lie far from the faces"))))
            << file;
    }
}

}  // namespace
}  // namespace penumbra::test
