#include "truth/mask_picture.h"

#include <gmock/gmock.h>
#include <webp/encode.h>

#include "support/temporary_folder.h"

namespace penumbra::test {
namespace {

using testing::HasSubstr;

// A soft blot, off the middle.
FloatImage blot(glm::vec2 centre = {20, 14}, float width = 8) {
    FloatImage image({64, 48});
    for (int i = 0; i < 64 * 48; ++i) {
        image.pixels[i] = glm::smoothstep(5.0F, 5 + width, glm::distance(glm::vec2(i % 64, i / 64), centre));
    }
    return image;
}

std::string adviceFor(const FloatImage& picture, MaskEncoding encoding = {}) {
    return setUpAdvice(picture, encoding, {blot(), Image<std::uint8_t>({64, 48}, 1)});
}

TEST(MaskPicture, AWrongSetUpIsNamed) {
    EXPECT_THAT(adviceFor(visibilityOf(blot(), {.inverted = true, .flipped = true})),
                testing::AllOf(HasSubstr("add --invert"), HasSubstr("add --flip")));
    EXPECT_THAT(adviceFor(blot(), {.srgb = true}), HasSubstr("leave out --srgb"));
    FloatImage encoded = blot();
    for (float& value : encoded.pixels) {
        value = std::pow(value, 1 / 2.2F);
    }
    EXPECT_THAT(adviceFor(encoded), HasSubstr("add --srgb"));
    EXPECT_THAT(adviceFor(blot({22, 13})), HasSubstr("2 pixel(s) right and 1 down"));
    EXPECT_THAT(adviceFor(blot({43, 14})), HasSubstr("mirrored"));
}

TEST(MaskPicture, ARightSetUpGetsNoAdviceHoweverPoorItsShadows) {
    FloatImage hard = blot();
    for (float& value : hard.pixels) {
        value = std::round(value);
    }
    for (const FloatImage& picture : {blot(), hard, FloatImage({64, 48}, 1)}) {
        EXPECT_EQ(adviceFor(picture), "");
    }
}

TEST(MaskPicture, KeepsSixteenBitsAndReadsASingleChannel) {
    // One grey pixel of 0x1234, in a stored block.
    const std::string png(
        "\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1\x10\0\0\0\0....\0\0\0\x0E"
        "IDAT\x78\1\1\3\0\xFC\xFF\0\x12\x34........\0\0\0\0IEND....",
        71);
    const TemporaryFolder folder;
    EXPECT_FLOAT_EQ(readMaskPicture(folder.write("deep.png", png)).pixels.at(0), 0x1234 / 65535.0F);
    for (const Rgba8 pixel : {Rgba8(51, 0, 0, 255), Rgba8(51, 51, 51, 255)}) {
        EXPECT_FLOAT_EQ(
            readMaskPicture(folder.write("a.png", encodePng(ColorImage({1, 1}, pixel)))).pixels.at(0), 0.2F);
    }
}

TEST(MaskPicture, ComesFromTheChannelThatHoldsItWhateverTheOthersHave) {
    const TemporaryFolder folder;
    const FloatImage truth = blot();
    for (int channel = 0; channel < 4; ++channel) {
        for (const int others : {0, 255}) {
            ColorImage image(truth.size, Rgba8(glm::ivec3(others), 255));
            for (std::size_t i = 0; i < image.pixels.size(); ++i) {
                image.pixels[i][(channel + 1) % 3] ^= i == 7 ? 255 : i % 2;
                image.pixels[i][channel] = static_cast<std::uint8_t>(std::lround(255 * truth.pixels[i]));
            }
            EXPECT_THAT(readMaskPicture(folder.write("a.png", encodePng(image))).pixels,
                        testing::Pointwise(testing::FloatNear(0.002F), truth.pixels))
                << channel << " among " << others;
        }
    }
}

TEST(MaskPicture, MayBeWebp) {
    const std::vector<std::uint8_t> darkOverLight{51, 51, 51, 255, 204, 204, 204, 255};
    std::uint8_t* encoded = nullptr;
    const std::size_t length = WebPEncodeLosslessRGBA(darkOverLight.data(), 1, 2, 4, &encoded);
    const std::string webp(encoded, encoded + length);
    WebPFree(encoded);
    EXPECT_THAT(readMaskPicture(TemporaryFolder().write("a.webp", webp)).pixels,
                testing::ElementsAre(testing::FloatEq(0.8F), testing::FloatEq(0.2F)));
}

TEST(MaskPicture, OneThatIsAllOneValueGetsARemark) {
    EXPECT_THAT(flatMaskRemark(FloatImage({4, 4}, 1)), HasSubstr("every pixel of the mask is 1"));
    EXPECT_EQ(flatMaskRemark(blot()), "");
}

TEST(MaskPicture, IsResizedAboutItsMiddleByItsHeight) {
    FloatImage picture({2, 1});
    picture.pixels = {0.25F, 0.5F};
    const std::vector<float> row{1, 0.25F, 0.25F, 0.5F, 0.5F, 1};
    const FloatImage resized = resizedMask(picture, {6, 2});
    EXPECT_EQ(std::vector(resized.pixels.begin(), resized.pixels.begin() + 6), row);
}

}  // namespace
}  // namespace penumbra::test
