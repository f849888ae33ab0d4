#include "base/dds.h"

#include <gmock/gmock.h>

#include "support/dds_files.h"

namespace penumbra::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Its top row holds indices 0 to 3, and the rest index 0.
std::string bc1Block(std::uint16_t first, std::uint16_t second) {
    return bytesOf<std::uint16_t>({first, second, 0b11'10'01'00, 0});
}

// Its top row is 210, 0, 180 and 30, and the rest is 210.
std::string bc4Block() {
    return bytesOf<std::uint16_t>({210, 0b111'010'001'000, 0, 0});
}

std::vector<Rgba8> topRowOf(const std::string& file) {
    const ColorImage image = decodeImage(file);
    return {image.pixels.end() - image.size.x, image.pixels.end()};
}

TEST(Dds, BlocksDecodeAsTheirSpecificationSays) {
    constexpr std::uint16_t red = 0xF800;
    constexpr std::uint16_t blue = 0x001F;
    const auto withAlphas = [](glm::ivec4 a) {
        return ElementsAre(Rgba8(255, 0, 0, a[0]), Rgba8(0, 0, 255, a[1]), Rgba8(170, 0, 85, a[2]),
                           Rgba8(85, 0, 170, a[3]));
    };
    const std::string color = bc1Block(red, blue);
    const std::string bc2 = bytesOf<std::uint16_t>({0xF510, 0, 0, 0}) + color;
    EXPECT_THAT(topRowOf(ddsOfFourCc({4, 4}, "DXT1", color)), withAlphas(glm::ivec4(255)));
    EXPECT_THAT(topRowOf(ddsOfFourCc({4, 4}, "DXT3", bc2)), withAlphas({0, 17, 85, 255}));
    EXPECT_THAT(topRowOf(ddsOfFourCc({4, 4}, "DXT5", bc4Block() + color)), withAlphas({210, 0, 180, 30}));
    EXPECT_THAT(topRowOf(ddsOfDxgi({4, 4}, 78, bc4Block() + color)), withAlphas({210, 0, 180, 30}));
    EXPECT_EQ(topRowOf(ddsOfDxgi({4, 4}, 71, bc1Block(blue, red))).at(3).a, 0);
    EXPECT_EQ(topRowOf(ddsOfFourCc({4, 4}, "ATI1", bc4Block())).at(2), Rgba8(180, 180, 180, 255));
    EXPECT_EQ(topRowOf(ddsOfFourCc({4, 4}, "ATI2", bc4Block() + std::string(8, 9))).at(0).r, 210);
    EXPECT_EQ(topRowOf(ddsOfDxgi({4, 4}, 83, std::string(8, 0) + bc4Block())).at(3), Rgba8(0, 30, 0, 255));
}

TEST(Dds, ASizeNeedNotFillItsBlocks) {
    const ColorImage image =
        decodeImage(ddsOfFourCc({5, 2}, "DXT1", bc1Block(0xF800, 0) + bc1Block(0x07E0, 0)));
    EXPECT_EQ(image.at(1, 1), Rgba8(0, 0, 0, 255));
    EXPECT_EQ(image.at(1, 0), Rgba8(255, 0, 0, 255));
    EXPECT_EQ(image.at(4, 0), Rgba8(0, 255, 0, 255));
}

TEST(Dds, UncompressedPixelsFollowTheirMasks) {
    const auto pixel = [](std::vector<std::uint32_t> format) {
        return decodeImage(ddsFile({1, 1}, std::move(format), "\x1F\x20\x30\x40")).at(0, 0);
    };
    EXPECT_EQ(pixel({0x41, 0, 32, 0xFF0000, 0xFF00, 0xFF, 0xFF000000}), Rgba8(0x30, 0x20, 0x1F, 0x40));
    EXPECT_EQ(pixel({0x40, 0, 24, 0xFF, 0xFF00, 0xFF0000, 0}), Rgba8(0x1F, 0x20, 0x30, 255));
    EXPECT_EQ(pixel({0x40, 0, 16, 0xF800, 0x7E0, 0x1F, 0}), Rgba8(33, 0, 255, 255));
    EXPECT_EQ(pixel({0x20001, 0, 16, 0xFF, 0, 0, 0xFF00}), Rgba8(0x1F, 0x1F, 0x1F, 0x20));
    EXPECT_EQ(pixel({0x2, 0, 8, 0, 0, 0, 0xFF}), Rgba8(255, 255, 255, 0x1F));
    EXPECT_THAT(decodeImage(ddsOfDxgi({1, 2}, 29, "abcdefgh")).pixels,
                ElementsAre(Rgba8('e', 'f', 'g', 'h'), Rgba8('a', 'b', 'c', 'd')));
}

TEST(Dds, ADamagedFileIsRefusedFromItsHeader) {
    const auto refusal = [](const std::string& file) { return errorFrom([&] { encodedImageSize(file); }); };
    const std::string whole = ddsOfDxgi({8, 4}, 98, std::string(32, 1));
    EXPECT_EQ(refusal(whole), "no error");
    for (std::size_t length = 4; length < whole.size(); ++length) {
        EXPECT_THAT(refusal(whole.substr(0, length)), HasSubstr("cut short"));
    }
    EXPECT_THAT(refusal(ddsOfFourCc({16384, 16384}, "DXT1", "short")), HasSubstr("cut short"));
    EXPECT_THAT(refusal(ddsOfFourCc({0xFFFFFFFF, 4}, "DXT1", "")), HasSubstr("4294967295x4"));
    EXPECT_THAT(refusal(ddsOfDxgi({4, 4}, 95, std::string(16, 0))), HasSubstr("DXGI format 95"));
}

}  // namespace
}  // namespace penumbra::test
