#include "base/image.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <memory>

#include <fmt/format.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <webp/decode.h>
#include <glm/common.hpp>
#include <glm/ext/vector_int2_sized.hpp>

#include "base/dds.h"
#include "base/error.h"

namespace penumbra {
namespace {

const stbi_uc* unsignedBytes(std::string_view bytes) {
    return reinterpret_cast<const stbi_uc*>(bytes.data());
}

int stbLength(std::string_view bytes) {
    return static_cast<int>(std::min<std::size_t>(bytes.size(), std::numeric_limits<int>::max()));
}

bool isWebp(std::string_view bytes) {
    return bytes.size() >= 12 && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "WEBP";
}

// stb calls a PNG of gigapixels an unknown format, so its size is read here to give the true cause.
glm::i64vec2 claimedSize(std::string_view bytes) {
    if (bytes.size() >= 24 && bytes.starts_with("\x89PNG") && bytes.substr(12, 4) == "IHDR") {
        glm::i64vec2 size(0);
        for (int i = 0; i < 8; ++i) {
            size[i / 4] = size[i / 4] * 256 + static_cast<std::uint8_t>(bytes[16 + i]);
        }
        return size;
    }
    if (bytes.starts_with("\xABKTX")) {
        throw Error(
            "Penumbra has no decoder for KTX2, which \"ktx extract --transcode rgba8\" turns into PNG");
    }
    glm::ivec2 size(0);
    if ((isWebp(bytes) ? WebPGetInfo(unsignedBytes(bytes), bytes.size(), &size.x, &size.y)
                       : stbi_info_from_memory(unsignedBytes(bytes), stbLength(bytes), &size.x, &size.y,
                                               nullptr)) == 0) {
        throw Error("it is not a readable PNG, JPEG, WebP, DDS, TGA or BMP image");
    }
    return {size.x, std::abs(std::int64_t{size.y})};  // a BMP stored top down has a negative height
}

// stb makes up zeros for the missing end of a TGA or BMP, so this feeds it and notes whether it ran out.
struct ImageStream {
    std::string_view unread;
    const char* readAheadBuffer = nullptr;  // stb's first request is for this, and may ask for too much
    bool ranOut = false;

    static int read(void* self, char* destination, int size) {
        ImageStream& stream = *static_cast<ImageStream*>(self);
        if (stream.readAheadBuffer == nullptr) {
            stream.readAheadBuffer = destination;
        }
        const auto copied = static_cast<int>(stream.unread.copy(destination, size));
        stream.unread.remove_prefix(copied);
        stream.ranOut |= copied < (destination == stream.readAheadBuffer ? 1 : size);
        return copied;
    }
    static void skip(void* self, int size) {
        std::string_view& unread = static_cast<ImageStream*>(self)->unread;
        unread.remove_prefix(std::min<std::size_t>(size, unread.size()));
    }
    static int atEnd(void* self) { return static_cast<ImageStream*>(self)->unread.empty() ? 1 : 0; }
};

template <typename Pixel, typename Load>
Image<Pixel> decodeWithStb(std::string_view bytes, const Load& load) {
    glm::ivec2 size(0);
    ImageStream stream{bytes};
    const stbi_io_callbacks callbacks{ImageStream::read, ImageStream::skip, ImageStream::atEnd};
    const std::unique_ptr<typename Pixel::value_type, decltype(&stbi_image_free)> rows(
        load(&callbacks, &stream, &size.x, &size.y, nullptr, 4), stbi_image_free);
    if (stream.ranOut) {
        throw Error("the image is cut short; copy it again");
    }
    if (!rows) {
        const char* reason = stbi_failure_reason();
        throw Error(fmt::format("the image cannot be decoded ({}); save it again",
                                reason != nullptr ? reason : "damaged"));
    }
    Image<Pixel> image(size);
    for (int y = 0; y < size.y; ++y) {
        std::memcpy(&image.at(0, size.y - 1 - y).x, rows.get() + std::size_t{4} * y * size.x,
                    sizeof(Pixel) * size.x);
    }
    return image;
}

ColorImage decodeWebp(std::string_view bytes, glm::ivec2 size) {
    ColorImage image(size);
    const int rowBytes = static_cast<int>(sizeof(Rgba8)) * size.x;
    if (WebPDecodeRGBAInto(unsignedBytes(bytes), bytes.size(), &image.at(0, size.y - 1).x,
                           image.pixels.size() * sizeof(Rgba8), -rowBytes) == nullptr) {
        throw Error("the WebP image is damaged or cut short; save it again");
    }
    return image;
}

void appendBytes(void* text, void* data, int size) {
    static_cast<std::string*>(text)->append(static_cast<const char*>(data), size);
}

}  // namespace

std::string encodeHdr(const Image<glm::vec4>& image) {
    std::vector<glm::vec4> rows;
    for (int y = image.size.y - 1; y >= 0; --y) {
        rows.insert(rows.end(), &image.at(0, y), &image.at(0, y) + image.size.x);
    }
    std::string hdr;
    if (rows.empty() ||
        stbi_write_hdr_to_func(appendBytes, &hdr, image.size.x, image.size.y, 4, &rows.front().x) == 0) {
        throw Error(fmt::format("cannot encode a {}x{} image as HDR", image.size.x, image.size.y));
    }
    return hdr;
}

std::string encodePng(const ColorImage& image) {
    const bool opaque = std::ranges::all_of(image.pixels, [](Rgba8 pixel) { return pixel.a == 255; });
    const int channels = opaque ? 3 : 4;
    std::vector<std::uint8_t> rows;
    rows.reserve(image.pixels.size() * channels);
    for (int y = image.size.y - 1; y >= 0; --y) {
        for (int x = 0; x < image.size.x; ++x) {
            for (int channel = 0; channel < channels; ++channel) {
                rows.push_back(image.at(x, y)[channel]);
            }
        }
    }
    std::string png;
    if (rows.empty() || stbi_write_png_to_func(appendBytes, &png, image.size.x, image.size.y, channels,
                                               rows.data(), 0) == 0) {
        throw Error(fmt::format("cannot encode a {}x{} image as PNG", image.size.x, image.size.y));
    }
    return png;
}

glm::ivec2 checkedImageSize(std::int64_t width, std::int64_t height) {
    if (std::min(width, height) < 1 || std::max(width, height) > maxImageSide) {
        throw Error(fmt::format("it claims {}x{} pixels, and a side must be 1 to {}; scale it down", width,
                                height, maxImageSide));
    }
    return {width, height};
}

glm::ivec2 encodedImageSize(std::string_view bytes) {
    if (isDds(bytes)) {
        return ddsSize(bytes);
    }
    const glm::i64vec2 claimed = claimedSize(bytes);
    const glm::ivec2 size = checkedImageSize(claimed.x, claimed.y);
    // Only WebP packs tighter than a blank one-bit PNG, at about 8,250 pixels a byte.
    if (!isWebp(bytes) && size.x * size.y / 10'000 > std::ssize(bytes)) {
        throw Error(fmt::format("the image is cut short: {} bytes cannot hold {}x{} pixels; copy it again",
                                bytes.size(), size.x, size.y));
    }
    return size;
}

ColorImage decodeImage(std::string_view bytes) {
    const glm::ivec2 size = encodedImageSize(bytes);
    if (isDds(bytes)) {
        return decodeDds(bytes);
    }
    return isWebp(bytes) ? decodeWebp(bytes, size) : decodeWithStb<Rgba8>(bytes, stbi_load_from_callbacks);
}

DeepColorImage decodeDeepImage(std::string_view bytes) {
    using DeepPixel = glm::vec<4, std::uint16_t>;
    const glm::ivec2 size = encodedImageSize(bytes);
    if (!isDds(bytes) && !isWebp(bytes)) {
        return decodeWithStb<DeepPixel>(bytes, stbi_load_16_from_callbacks);
    }
    DeepColorImage deep(size);
    std::ranges::transform(decodeImage(bytes).pixels, deep.pixels.begin(),
                           [](Rgba8 pixel) { return DeepPixel(257 * glm::ivec4(pixel)); });
    return deep;
}

}  // namespace penumbra
