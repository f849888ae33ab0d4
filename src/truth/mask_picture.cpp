#include "truth/mask_picture.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/gtc/color_space.hpp>

#include "base/error.h"
#include "base/files.h"
#include "scene/scene_limits.h"
#include "truth/score.h"

namespace penumbra {
namespace {

// `source` gives the position that each pixel is taken from.
template <typename Source>
FloatImage remapped(const FloatImage& image, const Source& source) {
    FloatImage moved(image.size);
    for (int y = 0; y < image.size.y; ++y) {
        for (int x = 0; x < image.size.x; ++x) {
            const glm::ivec2 from = glm::clamp(source(glm::ivec2(x, y)), glm::ivec2(0), image.size - 1);
            moved.at(x, y) = image.at(from.x, from.y);
        }
    }
    return moved;
}

// How much each channel counts toward the mask. One holds the mask if it varies about as much as any does.
// The mean deviation measures that, since a few stray pixels hardly move it. If nothing varies, brightness
// decides.
glm::dvec4 channelWeights(const DeepColorImage& image) {
    constexpr double leastVariation = 0.004;
    const double scale = 1 / (65535.0 * static_cast<double>(image.pixels.size()));
    glm::dvec4 mean(0);
    for (const glm::dvec4 pixel : image.pixels) {
        mean += scale * pixel;
    }
    glm::dvec4 deviation(0);
    for (const glm::dvec4 pixel : image.pixels) {
        deviation += scale * glm::abs(pixel - 65535.0 * mean);
    }
    const auto largest = [](glm::dvec3 color) { return std::max({color.r, color.g, color.b}); };
    const bool colorVaries = largest(deviation) > leastVariation;
    if (!colorVaries && deviation.a > leastVariation) {
        return {0, 0, 0, 1};
    }
    const glm::dvec3 strength = colorVaries ? deviation : mean;
    const glm::dvec3 luma =
        glm::dvec3(0.2126, 0.7152, 0.0722) * glm::step(glm::dvec3(0.5 * largest(strength)), strength);
    return {luma / (luma.r + luma.g + luma.b), 0};
}

FloatImage maskChannelOf(const DeepColorImage& image) {
    const glm::dvec4 weights = channelWeights(image);
    FloatImage mask(image.size);
    std::ranges::transform(image.pixels, mask.pixels.begin(), [&](glm::dvec4 pixel) {
        return static_cast<float>(glm::dot(pixel, weights) / 65535);
    });
    return mask;
}

struct SetUp {
    MaskEncoding encoding;
    bool mirrored = false;
    glm::ivec2 shift{0};
    double rmse = 0;
};

std::string stepsBetween(MaskEncoding given, const SetUp& best) {
    std::vector<std::string> steps;
    const auto mention = [&](bool was, bool wanted, const char* flag, const char* fault) {
        if (was != wanted) {
            steps.push_back(wanted ? fmt::format("it looks {}, so add {}", fault, flag)
                                   : fmt::format("leave out {}", flag));
        }
    };
    mention(given.srgb, best.encoding.srgb, "--srgb", "sRGB-encoded");
    mention(given.inverted, best.encoding.inverted, "--invert", "inverted");
    mention(given.flipped, best.encoding.flipped, "--flip", "flipped");
    if (best.mirrored) {
        steps.emplace_back("it looks mirrored left to right, so check that the renderer is right-handed");
    }
    if (best.shift != glm::ivec2(0)) {
        steps.push_back(
            fmt::format("it looks shifted {} pixel(s) right and {} down, so check its jitter and viewport",
                        best.shift.x, -best.shift.y));
    }
    return fmt::format("{}", fmt::join(steps, "; "));
}

}  // namespace

FloatImage readMaskPicture(const std::filesystem::path& file) {
    const std::string bytes = readBytes(file, limits::imageFileBytes);
    try {
        return maskChannelOf(decodeDeepImage(bytes));
    } catch (const Error& error) {
        throw Error(fmt::format("cannot use {}: {}", utf8FromPath(file), error.what()));
    }
}

FloatImage visibilityOf(const FloatImage& picture, MaskEncoding encoding) {
    FloatImage visibility = remapped(picture, [&](glm::ivec2 at) {
        return encoding.flipped ? glm::ivec2(at.x, picture.size.y - 1 - at.y) : at;
    });
    for (float& value : visibility.pixels) {
        value =
            encoding.srgb && value > 0 && value < 1 ? glm::convertSRGBToLinear(glm::vec3(value)).r : value;
        value = encoding.inverted ? 1 - value : value;
    }
    return visibility;
}

FloatImage resizedMask(const FloatImage& mask, glm::ivec2 size) {
    FloatImage resized(size, 1);
    const float scale = static_cast<float>(mask.size.y) / static_cast<float>(size.y);
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) {
            const glm::ivec2 from = glm::floor(0.5F * glm::vec2(mask.size) +
                                               scale * (glm::vec2(x, y) + 0.5F - 0.5F * glm::vec2(size)));
            if (from == glm::clamp(from, glm::ivec2(0), mask.size - 1)) {
                resized.at(x, y) = mask.at(from.x, from.y);
            }
        }
    }
    return resized;
}

std::string flatMaskRemark(const FloatImage& picture) {
    const auto [least, most] = std::ranges::minmax(picture.pixels);
    return most - least < 0.5F / 255
               ? fmt::format(
                     "every pixel of the mask is {:.3g}, so it holds no shadow. Check that it is the "
                     "right render target, and that the light casts shadows",
                     least)
               : "";
}

std::string setUpAdvice(const FloatImage& picture, MaskEncoding encoding, const Reference& reference) {
    // Each step must earn its place, so that chance adds none.
    constexpr double farBetter = 0.75;
    constexpr double leastGain = 0.002;
    SetUp best{.encoding = encoding, .rmse = score(visibilityOf(picture, encoding), reference).rmse};
    const double given = best.rmse;
    const auto tryBestOf = [&](std::vector<SetUp> trials) {
        for (SetUp& trial : trials) {
            const auto source = [&](glm::ivec2 at) {
                return trial.shift + (trial.mirrored ? glm::ivec2(picture.size.x - 1 - at.x, at.y) : at);
            };
            trial.rmse = score(remapped(visibilityOf(picture, trial.encoding), source), reference).rmse;
        }
        const SetUp found = std::ranges::min(trials, {}, &SetUp::rmse);
        best = found.rmse < std::min(farBetter * best.rmse, best.rmse - leastGain) ? found : best;
    };
    std::vector<SetUp> turned(8, best);
    for (std::size_t i = 0; i < turned.size(); ++i) {
        turned[i].encoding.inverted = (i & 1U) != 0;
        turned[i].encoding.flipped = (i & 2U) != 0;
        turned[i].mirrored = (i & 4U) != 0;
    }
    tryBestOf(turned);
    const auto tryOtherCurve = [&] {
        SetUp other = best;
        other.encoding.srgb = !other.encoding.srgb;
        tryBestOf({other});
    };
    tryOtherCurve();
    std::vector<SetUp> shifted(25, best);
    for (int i = 0; i < std::ssize(shifted); ++i) {
        shifted[i].shift = glm::ivec2(i % 5, i / 5) - 2;
    }
    tryBestOf(shifted);
    tryOtherCurve();
    return best.rmse < given ? fmt::format("the picture would fit far better, with an RMSE of {:.4f}: {}",
                                           best.rmse, stepsBetween(encoding, best))
                             : "";
}

}  // namespace penumbra
