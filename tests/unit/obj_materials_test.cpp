#include <fmt/format.h>
#include <gmock/gmock.h>
#include <stb_image_write.h>
#include <sys/stat.h>

#include "scene/panes.h"
#include "support/scene_files.h"
#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

// 37x21, with 100 in every channel.
std::string greyImageFile(std::string_view format, int channels) {
    const std::vector<std::uint8_t> pixels(std::size_t{37} * 21 * channels, 100);
    std::string bytes;
    const auto append = [](void* text, void* data, int size) {
        static_cast<std::string*>(text)->append(static_cast<const char*>(data), size);
    };
    if (format == "png") {
        stbi_write_png_to_func(append, &bytes, 37, 21, channels, pixels.data(), 0);
    } else if (format == "jpg") {
        stbi_write_jpg_to_func(append, &bytes, 37, 21, channels, pixels.data(), 100);
    } else if (format == "tga") {
        stbi_write_tga_to_func(append, &bytes, 37, 21, channels, pixels.data());
    } else {
        stbi_write_bmp_to_func(append, &bytes, 37, 21, channels, pixels.data());
    }
    return bytes;
}

std::string rowPng(const std::vector<Rgba8>& pixels) {
    ColorImage image({static_cast<int>(pixels.size()), 1});
    image.pixels = pixels;
    return encodePng(image);
}

class ObjMaterials : public testing::Test {
protected:
    Scene loadWith(std::string_view statements) const {
        folder.write("scene.mtl", fmt::format("newmtl red brick\n{}\n", statements));
        return loadObj("mtllib scene.mtl\nusemtl red brick\n");
    }
    Scene loadObj(const std::string& start) const {
        return loadScene(folder.write("scene.obj", start + std::string(triangleObj)));
    }

    TemporaryFolder folder;
    const Rgba8 red{255, 0, 0, 255};
    const Rgba8 clearRed{255, 0, 0, 0};
};

TEST_F(ObjMaterials, ColorsAreReadHoweverTheyAreWritten) {
    EXPECT_EQ(loadWith("\tKd\t0,25 0,5 1 # warm").materials.at(0).baseColor, glm::vec3(0.25, 0.5, 1));
    EXPECT_EQ(loadWith("kd 0.5").materials.at(0).baseColor, glm::vec3(0.5));
    EXPECT_EQ(loadWith("Ns 10").materials.at(0).baseColor, Material().baseColor);
    EXPECT_EQ(loadWith("Kd 0 0 0").materials.at(0).baseColor, glm::vec3(0));
    EXPECT_EQ(loadWith("Kd 0 0 0\nKs 0.5 0.5 0.5\nillum 5").materials.at(0).baseColor, glm::vec3(0.5));
    folder.write("a.png", rowPng({red}));
    EXPECT_EQ(loadWith("Kd 0 0 0\nmap_Kd a.png").materials.at(0).baseColor, glm::vec3(1));
    EXPECT_EQ(loadWith("map_Kd a.png").materials.at(0).baseColor, glm::vec3(1));
}

TEST_F(ObjMaterials, AFinishComesFromPhongsStatementsOrFromPhysicalOnes) {
    const auto finish = [&](std::string_view statements) {
        const Material material = loadWith(statements).materials.at(0);
        return glm::vec3(material.roughness, material.metalness, material.specular);
    };
    EXPECT_EQ(finish("Ks 0.25 0.1 0.1\nNs 30"), glm::vec3(0.5, 0, 0.5));
    EXPECT_EQ(finish("Ns 30\nPr 0,25\npm 0.75"), glm::vec3(0.25, 0.75, 1));
    EXPECT_EQ(finish("Kd 0 0 0\nKs 1 1 1\nNs 510\nillum 5"), glm::vec3(0.25, 1, 1));
    EXPECT_EQ(finish("Kd 1 1 1").z, 0);
}

TEST_F(ObjMaterials, ABumpMapHoldsNormalsOrHeights) {
    const auto firstTexel = [&](std::string_view statements) {
        const Scene scene = loadWith(statements);
        const MaterialMap& map = scene.materials.at(0).map(MapKind::Normal);
        EXPECT_EQ(map.strength, 0.5F);
        EXPECT_TRUE(scene.textures.at(map.texture).linear);
        return glm::ivec3(scene.textures.at(map.texture).image.at(0, 0));
    };
    folder.write("normals.png", rowPng({{189, 174, 230, 255}}));
    EXPECT_EQ(firstTexel("map_Bump -bm 0.5 normals.png"), glm::ivec3(189, 174, 230));
    // It rises by two texels' widths across its first texel's neighbours, which is a slope of 45 degrees.
    std::vector<Rgba8> heights(400, {0, 0, 0, 255});
    heights[1] = Rgba8(255);
    folder.write("heights.png", rowPng(heights));
    EXPECT_EQ(firstTexel("bump heights.png -bm 0.5"), glm::ivec3(37, 128, 218));
}

TEST_F(ObjMaterials, SeveralLibrariesAreAllRead) {
    folder.write("first one.mtl", "\xFF\xFE" + asUtf16("newmtl a\r\nKd 1 0 0\r\n", false));
    folder.write("sub/second.mtl", "newmtl b\nmap_Kd b.png\n");
    folder.write("sub/b.png", rowPng({red}));
    for (const std::string libraries :
         {"mtllib first one.mtl sub\\SECOND.mtl\n", "mtllib \"first one.mtl\"\nmtllib sub/second.mtl\n"}) {
        const Scene scene = loadObj(libraries + "usemtl a\nf 1 2 3\nusemtl b\n");
        EXPECT_THAT(scene.warnings, ElementsAre());
        EXPECT_EQ(scene.materials.at(0).baseColor, glm::vec3(1, 0, 0));
        EXPECT_EQ(scene.materials.at(1).texture, 0);
    }
}

TEST_F(ObjMaterials, ATextureIsFoundHoweverItIsNamed) {
    for (const char* file :
         {"Maps/old wall.png", "façade.png", "стена.png", "крыша.png", "壁.png", "latin\xE9.png"}) {
        folder.write(file, rowPng({red}));
    }
    for (const char* name :
         {"Maps/old wall.png", ".\\maps\\\\OLD WALL.PNG", "\"Maps/old wall.png\"", "old wall.png",
          "C:\\Users\\Ana\\Maps\\old wall.png", "/absent/Maps/old wall.png", "//Maps/old wall.png",
          "-bm 0.5 -s 1 1 -o 0 -blendu on Maps/old wall.png", "fa\347ade.png", "\xF1\xF2\xE5\xED\xE0.png",
          "\x95\xC7.png", "latin\xE9.png"}) {
        const Scene scene = loadWith(fmt::format("map_Kd {}", name));
        EXPECT_THAT(scene.warnings, ElementsAre()) << name;
        EXPECT_EQ(scene.textures.size(), 1U) << name;
    }
}

TEST_F(ObjMaterials, TextureOptionsMoveScaleAndClamp) {
    folder.write("a.png", rowPng({red}));
    const Scene scene = loadWith("map_Kd -s 2 3 -o 0.5 -clamp on a.png");
    for (const Vertex& vertex : scene.vertices) {
        const glm::vec2 plainUv = glm::vec2(vertex.position) + 0.5F;
        EXPECT_EQ(vertex.uv, plainUv * glm::vec2(2, 3) + glm::vec2(0.5, 0));
    }
    EXPECT_THAT(scene.textures.at(0).wrap, ElementsAre(Wrap::Clamp, Wrap::Clamp));
}

TEST_F(ObjMaterials, EveryImageFormatAndChannelCountLoadsButNotWhenCutShort) {
    for (const char* format : {"png", "jpg", "tga", "bmp"}) {
        for (int channels = 1; channels <= 4; ++channels) {
            SCOPED_TRACE(fmt::format("{} with {} channels", format, channels));
            const std::string bytes = greyImageFile(format, channels);
            folder.write("image", bytes);
            const ColorImage image = loadWith("map_Kd image").textures.at(0).image;
            EXPECT_EQ(image.size, glm::ivec2(37, 21));
            EXPECT_NEAR(image.at(36, 20).g, 100, 1);

            folder.write("image", bytes.substr(0, bytes.size() - 25));
            EXPECT_THAT(loadWith("map_Kd image").warnings, ElementsAre(HasSubstr("image")));
        }
    }
}

TEST_F(ObjMaterials, HolesComeFromMapDOrFromTheColorsAlpha) {
    folder.write("solid.png", rowPng({red}));
    folder.write("holed.png", rowPng({red, clearRed}));
    folder.write("grey.png", rowPng({Rgba8(255), Rgba8(0, 0, 0, 255)}));
    for (const char* maps : {"map_Kd holed.png", "map_Kd solid.png\nmap_d grey.png",
                             "map_Kd solid.png\nmap_d holed.png", "map_Kd holed.png\nmap_d holed.png"}) {
        const Scene scene = loadWith(maps);
        EXPECT_TRUE(scene.materials.at(0).isCutOut()) << maps;
        EXPECT_THAT(scene.textures.at(0).image.pixels, ElementsAre(red, clearRed)) << maps;
    }
    EXPECT_TRUE(loadWith("map_d grey.png").materials.at(0).isCutOut());

    folder.write("unused alpha.png", rowPng({clearRed}));
    for (const char* maps :
         {"map_Kd solid.png\nTr 1", "map_Kd unused alpha.png", "map_Kd grey.png\nmap_d grey.png"}) {
        EXPECT_FALSE(loadWith(maps).materials.at(0).isCutOut()) << maps;
    }
}

TEST_F(ObjMaterials, GlassIsToldFromWhatExportersWriteForOpaqueMaterials) {
    for (const char* glass : {"d 0.3", "d 0,3\nTr 0", "illum 4", "illum 6", "illum 7\nTf 1 1 1\nd 1",
                              "illum 9", "Tf 0.2 0.8 0.5"}) {
        EXPECT_TRUE(loadWith(glass).materials.at(0).isGlass()) << glass;
    }
    folder.write("leaf.png", rowPng({red, clearRed}));
    for (const char* opaque :
         {"Tr 1", "d 1\nTr 0\nTf 1 1 1\nillum 2", "Tf 0 0 0", "illum 5", "illum 4\nTf 1 1 1\nNi 1.00", "d 0",
          "illum 9\nmap_Kd leaf.png", "d 0.5\nmap_d leaf.png"}) {
        EXPECT_FALSE(loadWith(opaque).materials.at(0).isGlass()) << opaque;
    }
}

TEST_F(ObjMaterials, APanesTintIsItsTransmissionTimesItsColour) {
    const auto errorOfTint = [&](const char* glass, glm::vec3 expected) {
        return glm::distance(paneTint(loadWith(glass).materials.at(0), glm::vec4(1)), expected);
    };
    EXPECT_LT(errorOfTint("Kd 1 0.5 0\nd 0.2", {0.8, 0.4, 0}), 1e-5);
    EXPECT_LT(errorOfTint("Kd 1 0.5 0\nd 0.2\nTf 0.2 0.2 0.2", {0.8, 0.4, 0}), 1e-5);
    EXPECT_LT(errorOfTint("Kd 1 1 0.5\nTf 0.2 0.8 0.5", {0.2, 0.8, 0.25}), 1e-5);
    EXPECT_LT(errorOfTint("Kd 0 0 0\nTf 0.2 0.8 0.5\nillum 7", {0.2, 0.8, 0.5}), 1e-5);
}

TEST_F(ObjMaterials, EmissionIsRead) {
    folder.write("glow.png", rowPng({red}));
    EXPECT_EQ(loadWith("Ke 17 12 4").materials.at(0).emission, glm::vec3(17, 12, 4));
    EXPECT_EQ(loadWith("map_Ke glow.png").materials.at(0).emission, glm::vec3(1));
    EXPECT_EQ(loadWith("Kd 1 1 1").materials.at(0).emission, glm::vec3(0));
}

TEST_F(ObjMaterials, ALibrarysSpacesMayBeEscaped) {
    folder.write("a b.mtl", "newmtl green\nKd 0 1 0\n");
    EXPECT_EQ(loadObj("mtllib gone.mtl a\\ b.mtl\nusemtl green\n").materials.at(0).baseColor,
              glm::vec3(0, 1, 0));
}

TEST_F(ObjMaterials, AVertexWhoseColorIsNanIsWhite) {
    const Scene scene =
        loadScene(folder.write("scene.obj", "v 0 0 0 nan nan nan\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nf 1 2 3\n"));
    for (const Vertex& vertex : scene.vertices) {
        EXPECT_EQ(vertex.color, vertex.position.x + vertex.position.y < -0.5F ? Rgba8(255) : red);
    }
}

TEST_F(ObjMaterials, AMissingLibraryMaterialOrTextureIsOneWarning) {
    EXPECT_THAT(loadObj("mtllib absent.mtl\nusemtl a\nf 1 2 3\nusemtl b\n").warnings,
                ElementsAre(HasSubstr("absent.mtl")));
    folder.write("two.mtl",
                 "newmtl a\nmap_Kd gone.png\nnewmtl b\nmap_d gone.png\nnewmtl unused\nmap_Kd x.png\n");
    const Scene scene = loadObj("mtllib two.mtl\nusemtl a\nf 1 2 3\nusemtl b\n");
    EXPECT_THAT(scene.warnings, ElementsAre(HasSubstr("gone.png")));
    EXPECT_EQ(scene.materials.at(0).texture, -1);
    EXPECT_THAT(loadObj("mtllib two.mtl\nusemtl c\n").warnings, ElementsAre(HasSubstr("\"c\"")));
}

TEST_F(ObjMaterials, ABadTextureIsLeftOutWithItsNameAndCause) {
    ASSERT_EQ(mkfifo((folder / "pipe.png").c_str(), 0600), 0);
    folder.write("huge.png", rowPng({red}).replace(16, 8, bytesOf<std::uint8_t>({0, 1, 0, 0, 0, 1, 0, 0})));
    folder.write("hollow.tga",
                 greyImageFile("tga", 4).replace(12, 4, bytesOf<std::uint16_t>({16384, 16384})));
    folder.write("text.png", "not a picture at all");
    folder.write("empty.png", "");
    for (const auto& [name, cause] : {std::pair{"pipe.png", "pipe"},
                                      {"/dev/null", "device"},
                                      {"huge.png", "65536x65536"},
                                      {"hollow.tga", "cut short"},
                                      {"text.png", "not a readable"},
                                      {"empty.png", "not a readable"}}) {
        const Scene scene = loadWith(fmt::format("map_Kd {}", name));
        EXPECT_THAT(scene.warnings, ElementsAre(AllOf(HasSubstr(name), HasSubstr(cause))));
        EXPECT_TRUE(scene.textures.empty());
    }
}

}  // namespace
}  // namespace penumbra::test
