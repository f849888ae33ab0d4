#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

class ObjGeometry : public testing::Test {
protected:
    Scene load(std::string_view text, const LoadOptions& options = {}) const {
        return loadScene(folder.write("scene.obj", text), options);
    }
    std::string refusal(std::string_view text) const {
        return errorFrom([&] { load(text); });
    }

    TemporaryFolder folder;
    const std::string corners = "v 0 0 0\nv 1.5 0 0\nv 0 1.5 0\n";
    const std::string plain = corners + "f 1 2 3\n";
};

TEST_F(ObjGeometry, EveryWayToSaveOrSpellAFileGivesTheSameScene) {
    const Scene clean = load(plain);
    for (const std::string& text :
         {"\xEF\xBB\xBF" + plain, "\xFF\xFE" + asUtf16(plain, false), asUtf16(plain, true),
          replaced(plain, "\n", "\r\n"), replaced(plain, "\n", "\r"), replaced(plain, " ", " \t"),
          replaced(plain, "\n", " # note \\\n\n  "), replaced(plain, ".", ","),
          plain + std::string("g name\0\0\n", 9), replaced(plain, "1.5", "+15E-1"),
          replaced(plain, " 0\n", " 0 1\n"), corners + "f -3 -2 -1", corners + "f 1// 2// 3//\n",
          corners + "f 1/0/0 2/0/0 3/0/0\n", corners + "f 1 \\\n2 3\n", "f 1 2 3\n" + corners,
          "o a\ng b c\n" + plain + "v 900 900 900\nl 1 4\np 4\nf 1 4\nf 1 1 4\n"}) {
        const Scene scene = load(text);
        EXPECT_TRUE(sameContents(scene, clean)) << text;
        EXPECT_THAT(scene.warnings, ElementsAre()) << text;
    }
    EXPECT_TRUE(sameContents(loadScene(folder.write("Сцена é/A B.OBJ", plain)), clean));
}

TEST_F(ObjGeometry, AConcavePolygonCoversItsOwnAreaFromAnyFirstCorner) {
    const std::string letterU =
        "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\nv 1 1 0\nv 1 3 0\nv 0 3 0\nv 0 1 0\nf";
    for (int first = 0; first < 9; ++first) {
        std::string face;
        for (int i = 0; i < 9; ++i) {
            face += fmt::format(" {}", (first + i) % 9 + 1);
        }
        const Scene scene = load(letterU + face);
        EXPECT_DOUBLE_EQ(surfaceArea(scene), 7) << face;
        EXPECT_THAT(scene.vertices, Each(Field(&Vertex::normal, glm::vec3(0, 0, 1)))) << face;
    }
}

TEST_F(ObjGeometry, APolygonMayHaveAHoleOrAThousandCorners) {
    EXPECT_DOUBLE_EQ(
        surfaceArea(load("v 0 0 0\nv 3 0 0\nv 3 0 3\nv 0 0 3\nv 1 0 1\nv 2 0 1\nv 2 0 2\nv 1 0 2\n"
                         "f 1 2 3 4 1 5 8 7 6 5\n")),
        8);
    std::string disc;
    std::string face = "f";
    for (int i = 1; i <= 1000; ++i) {
        const double angle = i * std::numbers::pi / 500;
        disc += fmt::format("v {} 0 {}\n", std::cos(angle), std::sin(angle));
        face += fmt::format(" {}", i);
    }
    EXPECT_NEAR(surfaceArea(load(disc + face)), std::numbers::pi, 1e-3);
}

TEST_F(ObjGeometry, NormalsAreUnitLongAndDecideTheWinding) {
    for (const char* normal : {"0 0 7", "0 0 0", "nan -nan nan", "-1.#IND00 -1.#IND00 -1.#IND00"}) {
        EXPECT_TRUE(sameContents(load(corners + "vn " + normal + "\nf 1//1 2//1 3//1\n"), load(plain)))
            << normal;
    }
    EXPECT_LT(areaVectors(load(corners + "vn 0 0 -1\nf 1//1 2//1 3//1\n")).at(0).z, 0);
}

TEST_F(ObjGeometry, SmoothingGroupsDecideWhichEdgesAreSharp) {
    // Two faces that share an edge have four vertices if it is smooth, and six if it is sharp.
    const auto vertexCount = [&](double height, std::string_view first, std::string_view second) {
        return load(fmt::format("v 0 {0} 0\nv 0 {0} 1\nv 1 0 0\nv -1 0 0\n{1}\nf 1 2 3\n{2}\nf 2 1 4\n",
                                height, first, second))
            .vertices.size();
    };
    EXPECT_EQ(vertexCount(1, "s 1", ""), 4U);
    EXPECT_EQ(vertexCount(0.1, "s 1", "s 2"), 6U);
    EXPECT_EQ(vertexCount(0.1, "s off", ""), 6U);
    EXPECT_EQ(vertexCount(0.1, "", ""), 4U);
    EXPECT_EQ(vertexCount(1, "", ""), 6U);
}

TEST_F(ObjGeometry, VertexColorsBecomeLinear) {
    for (const char* color : {" 0 1 0.502 0\n", " 0 255 128 0\n"}) {
        EXPECT_THAT(load(replaced(plain, " 0\n", color)).vertices,
                    Each(Field(&Vertex::color, Rgba8(255, 55, 0, 255))));
    }
}

TEST_F(ObjGeometry, DetailSurvivesTenKilometresFromTheOrigin) {
    const Scene far = load("v 10000 10000 0\nv 10000.0001 10000 0\nv 10000 10000.0001 0\nf 1 2 3\n");
    EXPECT_NEAR(far.origin.x, 10000.00005, 1e-9);
    EXPECT_NEAR(surfaceArea(far), 0.5e-8, 1e-14);
}

TEST_F(ObjGeometry, ZUpStandsTheSceneUpAndGroundGoesUnderIt) {
    const Scene upright = load(corners + "vn 0 0 1\nf 1//1 2//1 3//1\n", {.zUp = true});
    EXPECT_EQ(upright.origin, glm::dvec3(0.75, 0, -0.75));
    EXPECT_THAT(upright.vertices, Each(Field(&Vertex::normal, glm::vec3(0, 1, 0))));

    const Scene grounded = load(plain, {.ground = true});
    EXPECT_EQ(grounded.origin, load(plain).origin);
    EXPECT_NEAR(grounded.meshes.back().bounds.max.y, -0.75, 1e-3);
    EXPECT_GT(grounded.bounds.max.z, 1.5 / std::tan(15 * std::numbers::pi / 180));
}

TEST_F(ObjGeometry, ProgressRisesToOneAndCanAbandonTheLoad) {
    std::vector<float> seen;
    load(plain, {.progress = [&](float fraction, std::string_view) { seen.push_back(fraction); }});
    EXPECT_TRUE(std::is_sorted(seen.begin(), seen.end()));
    EXPECT_EQ(seen.at(seen.size() - 1), 1);
    EXPECT_THROW(load(plain, {.progress = [](float, std::string_view) { throw std::range_error("stop"); }}),
                 std::range_error);
}

TEST_F(ObjGeometry, ABadFileIsRefusedWithItsNameLineAndCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "empty"},
        {"\xEF\xBB\xBF \r\n", "empty"},
        {"Dear reader,\n", "no vertices or faces"},
        {corners, "no faces"},
        {corners + "f 1 1 2\n", "no triangles"},
        {std::string("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\1", 18), "binary"},
        {"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
        {plain + "f 1 2 4\n", "line 5: the index 4 is out of range"},
        {plain + "f 1 2 -4\n", "line 5: the index -4 is out of range"},
        {plain + "f 1 2 4294967299\n", "line 5: the index 4294967299 is out of range"},
        {plain + "f 1 2 99999999999999999999\n", "out of range"},
        {plain + "f 0 1 2\n", "count from 1"},
        {plain + "f 1 2 3.5\n", "line 5"},
        {plain + "vt 0 0\nf 1/1 2/1 3/2\n", "the last texture coordinate is number 1"},
        {plain + "vn 0 x 0\n", "\"x\" is not a number"},
        {replaced(plain, "1.5", "nan"), "line 2: \"nan\""},
        {replaced(plain, "1.5", "-inf"), "line 2: \"-inf\""},
        {replaced(plain, "1.5", "1e999"), "line 2: \"1e999\""},
        {replaced(plain, "1.5", "1.5.2"), "line 2: \"1.5.2\""},
        {replaced(plain, "1.5", "1e30"), "another scale"},
        {replaced(plain, "1.5", "1e-30"), "another scale"},
        {plain + "v 0 0 1.#INF\n", "line 5"},
        {plain + "v 1 2", "cut short"},
        {plain + "f 1 2", "cut short"},
        {plain + "vn 0 0 1\nf 1//1 2//1 3/", "cut short"},
        {plain + "f" + replaced(std::string(20'001, '1'), "1", " 1") + "\n", "limit of 20000"},
    };
    for (const auto& [text, cause] : cases) {
        EXPECT_THAT(refusal(text), AllOf(HasSubstr("scene.obj"), HasSubstr(cause)));
    }
    EXPECT_THAT(errorFrom([&] { loadScene(folder.write("scene.fbx", plain)); }),
                HasSubstr("only .obj, .gltf and .glb"));
}

TEST_F(ObjGeometry, WhatIsSkippedIsSaid) {
    EXPECT_THAT(load(plain + "surf 0 1 0 1 1 2 3\nend\n").warnings,
                ElementsAre(HasSubstr("line 5: \"surf\"")));
    EXPECT_THAT(load(corners + "f 1/1 2/2 3/3\n").warnings, ElementsAre(HasSubstr("texture coordinate")));
    EXPECT_THAT(load(std::string(1000, '\n') + corners + "f 1 2 3").warnings,
                ElementsAre(HasSubstr("cut short")));
}

}  // namespace
}  // namespace penumbra::test
