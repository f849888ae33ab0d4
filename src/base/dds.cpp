#include "base/dds.h"

#include <algorithm>
#include <array>
#include <cstring>

#include <fmt/format.h>
#include <squish.h>

#include "base/error.h"
#include "base/text.h"

namespace penumbra {
namespace {

struct DdsHeader {
    std::uint32_t magic, size, flags, height, width, pitch, depth, levels;
    std::array<std::uint32_t, 11> reserved;
    std::uint32_t formatSize, formatFlags;
    std::array<char, 4> fourCc;
    std::uint32_t bitsPerPixel;
    std::array<std::uint32_t, 4> masks;
    std::array<std::uint32_t, 5> capabilities;
};
static_assert(sizeof(DdsHeader) == 128);

// It follows the header if the four-character code is DX10, and starts with a DXGI_FORMAT.
constexpr std::size_t dx10HeaderBytes = 20;

// The bits of formatFlags.
constexpr std::uint32_t ddsHasAlpha = 0x1;
constexpr std::uint32_t ddsAlphaOnly = 0x2;
constexpr std::uint32_t ddsHasFourCc = 0x4;
constexpr std::uint32_t ddsLuminance = 0x20000;

enum class DdsCodec : std::uint8_t { Uncompressed, Bc1, Bc2, Bc3, Bc4, Bc5, Bc7 };

struct DdsFormat {
    DdsCodec codec = DdsCodec::Uncompressed;
    std::size_t pixelBytes = 0;
    std::array<std::uint32_t, 4> masks{};  // of red, green, blue and alpha

    std::size_t blockBytes() const { return codec == DdsCodec::Bc1 || codec == DdsCodec::Bc4 ? 8 : 16; }
};

struct DxgiFormat {
    std::uint32_t first;  // the typeless, linear and sRGB forms of a format are neighbours
    std::uint32_t last;
    DdsFormat format;
};

constexpr std::array<DxgiFormat, 19> dxgiFormats{{
    {23, 24, {DdsCodec::Uncompressed, 4, {0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000}}},
    {27, 29, {DdsCodec::Uncompressed, 4, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}}},
    {48, 49, {DdsCodec::Uncompressed, 2, {0xFF, 0xFF00, 0, 0}}},
    {56, 56, {DdsCodec::Uncompressed, 2, {0xFFFF, 0xFFFF, 0xFFFF, 0}}},
    {60, 61, {DdsCodec::Uncompressed, 1, {0xFF, 0xFF, 0xFF, 0}}},
    {65, 65, {DdsCodec::Uncompressed, 1, {0, 0, 0, 0xFF}}},
    {70, 72, {DdsCodec::Bc1}},
    {73, 75, {DdsCodec::Bc2}},
    {76, 78, {DdsCodec::Bc3}},
    {79, 80, {DdsCodec::Bc4}},
    {82, 83, {DdsCodec::Bc5}},
    {85, 85, {DdsCodec::Uncompressed, 2, {0xF800, 0x7E0, 0x1F, 0}}},
    {86, 86, {DdsCodec::Uncompressed, 2, {0x7C00, 0x3E0, 0x1F, 0x8000}}},
    {87, 87, {DdsCodec::Uncompressed, 4, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}}},
    {88, 88, {DdsCodec::Uncompressed, 4, {0xFF0000, 0xFF00, 0xFF, 0}}},
    {90, 91, {DdsCodec::Uncompressed, 4, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}}},
    {92, 93, {DdsCodec::Uncompressed, 4, {0xFF0000, 0xFF00, 0xFF, 0}}},
    {97, 99, {DdsCodec::Bc7}},
    {115, 115, {DdsCodec::Uncompressed, 2, {0xF00, 0xF0, 0xF, 0xF000}}},
}};

[[noreturn]] void failAsUnknownDds(std::string_view format) {
    throw Error(fmt::format("its DDS format, {}, is neither integer colour, BC1 to BC5 nor BC7", format));
}

DdsFormat formatOfDxgi(std::uint32_t number) {
    for (const DxgiFormat& known : dxgiFormats) {
        if (number >= known.first && number <= known.last) {
            return known.format;
        }
    }
    failAsUnknownDds(fmt::format("DXGI format {}", number));
}

DdsFormat formatOfFourCc(std::string_view code) {
    constexpr std::array<std::pair<std::string_view, DdsCodec>, 9> codecs{{{"DXT1", DdsCodec::Bc1},
                                                                           {"DXT2", DdsCodec::Bc2},
                                                                           {"DXT3", DdsCodec::Bc2},
                                                                           {"DXT4", DdsCodec::Bc3},
                                                                           {"DXT5", DdsCodec::Bc3},
                                                                           {"ATI1", DdsCodec::Bc4},
                                                                           {"BC4U", DdsCodec::Bc4},
                                                                           {"ATI2", DdsCodec::Bc5},
                                                                           {"BC5U", DdsCodec::Bc5}}};
    for (const auto& [name, codec] : codecs) {
        if (name == code) {
            return {codec};
        }
    }
    failAsUnknownDds(code[1] == 0 ? fmt::format("D3D format {}", static_cast<std::uint8_t>(code[0]))
                                  : excerpt(code));
}

DdsFormat formatOfMasks(const DdsHeader& header) {
    DdsFormat format{.pixelBytes = header.bitsPerPixel / 8, .masks = header.masks};
    if ((header.formatFlags & ddsLuminance) != 0) {
        format.masks[1] = format.masks[2] = format.masks[0];
    }
    if ((header.formatFlags & (ddsHasAlpha | ddsAlphaOnly)) == 0) {
        format.masks[3] = 0;
    }
    if (header.bitsPerPixel % 8 != 0 || format.pixelBytes < 1 || format.pixelBytes > 4 ||
        format.masks == std::array<std::uint32_t, 4>{}) {
        failAsUnknownDds(fmt::format("of {} bits a pixel", header.bitsPerPixel));
    }
    return format;
}

struct DdsPicture {
    glm::ivec2 size{0};
    DdsFormat format;
    std::string_view data;

    explicit DdsPicture(std::string_view unread) {
        const auto take = [&](std::size_t count) {
            if (unread.size() < count) {
                throw Error("the DDS image is cut short; copy it again");
            }
            const std::string_view taken = unread.substr(0, count);
            unread.remove_prefix(count);
            return taken;
        };
        DdsHeader header{};
        std::memcpy(&header, take(sizeof header).data(), sizeof header);
        const std::string_view code(header.fourCc.data(), header.fourCc.size());
        if ((header.formatFlags & ddsHasFourCc) == 0) {
            format = formatOfMasks(header);
        } else if (code == "DX10") {
            std::uint32_t number = 0;
            std::memcpy(&number, take(dx10HeaderBytes).data(), sizeof number);
            format = formatOfDxgi(number);
        } else {
            format = formatOfFourCc(code);
        }
        size = checkedImageSize(header.width, header.height);
        const bool ofBlocks = format.codec != DdsCodec::Uncompressed;
        const glm::ivec2 count = ofBlocks ? (size + 3) / 4 : size;
        data = take((ofBlocks ? format.blockBytes() : format.pixelBytes) * count.x * count.y);
    }
};

ColorImage unpackPixels(const DdsPicture& picture) {
    const DdsFormat& format = picture.format;
    const bool hasColor = (format.masks[0] | format.masks[1] | format.masks[2]) != 0;
    ColorImage image(picture.size, hasColor ? Rgba8(0, 0, 0, 255) : Rgba8(255));
    const char* next = picture.data.data();
    for (int y = picture.size.y - 1; y >= 0; --y) {
        for (int x = 0; x < picture.size.x; ++x, next += format.pixelBytes) {
            std::uint32_t bits = 0;
            std::memcpy(&bits, next, format.pixelBytes);
            for (int channel = 0; channel < 4; ++channel) {
                if (const std::uint64_t mask = format.masks.at(channel); mask != 0) {
                    image.at(x, y)[channel] =
                        static_cast<std::uint8_t>((255 * (bits & mask) + mask / 2) / mask);
                }
            }
        }
    }
    return image;
}

using DecodedBlock = std::array<Rgba8, 16>;

DecodedBlock decodeWithSquish(const char* block, int codec) {
    DecodedBlock pixels{};
    squish::Decompress(&pixels[0].x, block, codec);
    return pixels;
}

// libsquish does not decode BC4 by that name, but BC4 is the alpha half of BC3.
DecodedBlock decodeIntoAlpha(const char* block) {
    std::array<char, 16> bc3{};
    std::copy_n(block, 8, bc3.begin());
    return decodeWithSquish(bc3.data(), squish::kDxt5);
}

DecodedBlock decodeBlock(const char* block, DdsCodec codec) {
    if (codec != DdsCodec::Bc4 && codec != DdsCodec::Bc5) {
        return decodeWithSquish(block, codec == DdsCodec::Bc1   ? squish::kDxt1
                                       : codec == DdsCodec::Bc2 ? squish::kDxt3
                                                                : squish::kDxt5);
    }
    const DecodedBlock first = decodeIntoAlpha(block);
    const DecodedBlock second = codec == DdsCodec::Bc5 ? decodeIntoAlpha(block + 8) : first;
    DecodedBlock pixels{};
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        pixels[i] = {first[i].a, second[i].a, codec == DdsCodec::Bc5 ? 0 : first[i].a, 255};
    }
    return pixels;
}

ColorImage decodeBlocks(const DdsPicture& picture) {
    ColorImage image(picture.size);
    const char* next = picture.data.data();
    for (int top = 0; top < picture.size.y; top += 4) {
        for (int left = 0; left < picture.size.x; left += 4, next += picture.format.blockBytes()) {
            const DecodedBlock pixels = decodeBlock(next, picture.format.codec);
            for (int y = top; y < std::min(top + 4, picture.size.y); ++y) {
                std::copy_n(&pixels[4 * (y - top)], std::min(4, picture.size.x - left),
                            &image.at(left, picture.size.y - 1 - y));
            }
        }
    }
    return image;
}

}  // namespace

bool isDds(std::string_view bytes) {
    return bytes.starts_with("DDS ");
}

glm::ivec2 ddsSize(std::string_view bytes) {
    return DdsPicture(bytes).size;
}

ColorImage decodeDds(std::string_view bytes) {
    const DdsPicture picture(bytes);
    if (picture.format.codec == DdsCodec::Bc7) {
        throw Error("it is BC7, which is read only as a scene's texture; save it as PNG");
    }
    return picture.format.codec == DdsCodec::Uncompressed ? unpackPixels(picture) : decodeBlocks(picture);
}

std::optional<Bc7Image> bc7ImageOf(std::string_view bytes) {
    if (!isDds(bytes)) {
        return std::nullopt;
    }
    const DdsPicture picture(bytes);
    return picture.format.codec == DdsCodec::Bc7
               ? std::optional(Bc7Image{picture.size, std::string(picture.data)})
               : std::nullopt;
}

}  // namespace penumbra
