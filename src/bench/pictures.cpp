#include "bench/pictures.h"

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/vector_relational.hpp>

namespace penumbra {
namespace {

// Each entry is the sum, over the scored pixels below and left of it, of the variance among the pictures.
Image<double> summedVariance(const BenchResults& results, std::size_t reference) {
    const Reference& truth = results.references[reference].traced;
    Image<double> table(truth.scored.size + 1);
    for (int y = 0; y < truth.scored.size.y; ++y) {
        for (int x = 0; x < truth.scored.size.x; ++x) {
            double count = 1;
            double sum = 0;
            double squares = 0;
            for (const CaseResult& result : results.cases) {
                if (result.reference == reference && truth.scored.at(x, y) != 0) {
                    const double error = result.shadowPicture.at(x, y).r / 255.0 - truth.visibility.at(x, y);
                    count += 1;
                    sum += error;
                    squares += error * error;
                }
            }
            const double variance = (squares - sum * sum / count) / count;
            table.at(x + 1, y + 1) = variance + table.at(x, y + 1) + table.at(x + 1, y) - table.at(x, y);
        }
    }
    return table;
}

double sumWithin(const Image<double>& table, glm::ivec2 low, glm::ivec2 high) {
    return table.at(high.x, high.y) - table.at(low.x, high.y) - table.at(high.x, low.y) +
           table.at(low.x, low.y);
}

}  // namespace

ColorImage greyPicture(const FloatImage& visibility) {
    ColorImage picture(visibility.size);
    std::ranges::transform(visibility.pixels, picture.pixels.begin(), [](float value) {
        const long grey = value > 0 ? std::lround(255 * std::min(value, 1.0F)) : 0;
        return Rgba8(grey, grey, grey, 255);
    });
    return picture;
}

ColorImage cropped(const ColorImage& image, const Crop& crop) {
    ColorImage part(crop.size);
    for (int y = 0; y < crop.size.y; ++y) {
        std::copy_n(&image.at(crop.corner.x, crop.corner.y + y), crop.size.x, &part.at(0, y));
    }
    return part;
}

std::vector<Crop> tellingCrops(const BenchResults& results, std::size_t reference, glm::ivec2 size,
                               int count) {
    const Image<double> table = summedVariance(results, reference);
    size = glm::clamp(size, glm::ivec2(1), table.size - 1);
    std::vector<Crop> crops;
    const auto isFree = [&](glm::ivec2 corner) {
        return std::ranges::none_of(crops, [&](const Crop& other) {
            return glm::all(glm::lessThan(glm::abs(corner - other.corner), size));
        });
    };
    while (std::ssize(crops) < count) {
        Crop best{.size = size};
        double greatest = 0;
        for (glm::ivec2 at(0); at.y + size.y < table.size.y; ++at.y) {
            for (at.x = 0; at.x + size.x < table.size.x; ++at.x) {
                // The middle counts twice, so that what differs is not left at the crop's edge.
                const double sum =
                    sumWithin(table, at, at + size) + sumWithin(table, at + size / 4, at + size - size / 4);
                if (sum > greatest && isFree(at)) {
                    greatest = sum;
                    best.corner = at;
                }
            }
        }
        if (greatest < 1e-6) {
            break;
        }
        crops.push_back(best);
    }
    return crops;
}

}  // namespace penumbra
