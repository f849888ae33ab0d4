#include "scene/bump_maps.h"

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace penumbra {
namespace {

glm::vec3 normalOfTexel(Rgba8 texel) {
    return glm::vec3(texel) / 127.5F - 1.0F;
}

}  // namespace

// Normals have unit length and point out of the surface, and they are not grey.
bool holdsNormals(const ColorImage& image) {
    const auto likely = std::ranges::count_if(image.pixels, [](Rgba8 texel) {
        return texel.b > std::min(texel.r, texel.g) + 16 &&
               std::abs(glm::length(normalOfTexel(texel)) - 1) < 0.25F;
    });
    return 2 * likely >= std::ssize(image.pixels);
}

ColorImage normalsFromHeights(const ColorImage& heights) {
    constexpr float relief = 1.0F / 200;
    const glm::ivec2 size = heights.size;
    const auto heightAt = [&](int x, int y) {
        return relief * static_cast<float>(size.x) *
               static_cast<float>(heights.at((x + size.x) % size.x, (y + size.y) % size.y).g) / 255;
    };
    ColorImage normals(size);
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) {
            const glm::vec3 normal = glm::normalize(glm::vec3(heightAt(x - 1, y) - heightAt(x + 1, y),
                                                              heightAt(x, y - 1) - heightAt(x, y + 1), 2));
            normals.at(x, y) = Rgba8(glm::round(127.5F * (normal + 1.0F)), 255);
        }
    }
    return normals;
}

}  // namespace penumbra
