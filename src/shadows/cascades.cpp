#include "shadows/cascades.h"

#include <algorithm>
#include <cmath>

#include <glm/exponential.hpp>

#include "bindings.h"

namespace penumbra {
namespace {

// Centres move this many texels at a time, so that reduced copies of the map hold still as well.
constexpr float snapTexels = 4;

class Fitter {
public:
    explicit Fitter(const FitInputs& inputs)
        : space_(inputs.space),
          tileSize_(static_cast<float>(inputs.tileSize)),
          kernel_(std::min(space_.widestPenumbra(), space_.bounds.diagonal())),
          whole_(sizeToHold(space_.bounds)) {}

    // With room for the widest kernel, the border and snapping.
    glm::vec2 sizeToHold(const Bounds& bounds) const {
        const glm::vec2 extent = glm::max(glm::vec2(bounds.extent()), 1e-3F * space_.bounds.diagonal());
        return (extent + 2 * kernel_) / (1 - (2 * MAP_BORDER_TEXELS + snapTexels) / tileSize_);
    }

    // The smallest rung, on each axis, of a ladder that descends from the whole scene's size.
    Cascade around(const Bounds& bounds, float rungsPerHalving) const {
        if (bounds.empty()) {
            return snapped(space_.bounds.center(), whole_);
        }
        const glm::vec2 rungs = glm::floor(rungsPerHalving * glm::log2(whole_ / sizeToHold(bounds)));
        return snapped(bounds.center(), whole_ / glm::exp2(glm::max(rungs, 0.0F) / rungsPerHalving));
    }

    Cascade snapped(glm::vec2 center, glm::vec2 size) const {
        const glm::vec2 step = size * (snapTexels / tileSize_);
        return {glm::round(center / step) * step, size};
    }

    glm::vec2 whole() const { return whole_; }
    float kernel() const { return kernel_; }

private:
    LightSpace space_;
    float tileSize_;
    float kernel_;
    glm::vec2 whole_;
};

float longerSide(glm::vec2 size) {
    return std::max(size.x, size.y);
}

// How much smaller each cascade is than the next. A scene's height is the best hint of the size of the
// things in it, so a wide, flat scene gets steeper steps than a building.
float cascadeRatio(const FitInputs& inputs, float wholeSide) {
    const float shrink =
        std::clamp(wholeSide / (2 * inputs.scene.extent().y + 1e-6F * wholeSide), 5.0F, 64.0F);
    return std::cbrt(shrink);
}

// The position at which a cascade of this size holds the longest start of the frustum.
glm::vec2 centerNearCamera(const FitInputs& inputs, glm::vec2 usableSize, const Bounds& inView,
                           float farthest) {
    Bounds held = inView;
    float fits = 0;
    float tooFar = farthest;
    for (int step = 0; step < 20; ++step) {
        const float distance = 0.5F * (fits + tooFar);
        const Bounds slice = frustumBounds(inputs.camera, distance, inputs.scene, inputs.space);
        if (slice.empty() || glm::all(glm::lessThanEqual(glm::vec2(slice.extent()), usableSize))) {
            fits = distance;
        } else {
            tooFar = distance;
            held = slice;
        }
    }
    // Spare room goes where there is something to see.
    const glm::vec2 slack = 0.5F * glm::max(glm::vec2(inView.extent()) - usableSize, 0.0F);
    const glm::vec2 middle = inView.center();
    return glm::clamp(glm::vec2(held.center()), middle - slack, middle + slack);
}

MapLayout wholeCone(const FitInputs& inputs) {
    return {inputs.space, inputs.tileSize, {Fitter(inputs).around(inputs.space.bounds, 1)}};
}

}  // namespace

glm::ivec2 MapLayout::tileCounts() const {
    constexpr int largestPortableTexture = 16384;
    const int count = static_cast<int>(cascades.size());
    return count < 4 && count * tileSize <= largestPortableTexture ? glm::ivec2(count, 1) : glm::ivec2(2, 2);
}

glm::ivec2 MapLayout::tileOf(std::size_t cascade) const {
    const int index = static_cast<int>(cascade);
    return {index % tileCounts().x, index / tileCounts().x};
}

glm::vec2 MapLayout::texelSize(std::size_t cascade) const {
    return cascades.at(cascade).size / static_cast<float>(tileSize);
}

glm::mat4 MapLayout::clipFromWorld(std::size_t cascade) const {
    const glm::vec2 scale = 2.0F / cascades.at(cascade).size;
    const glm::mat4 clipFromLight({scale.x, 0, 0, 0}, {0, scale.y, 0, 0}, {0, 0, 1 / space.depthRange, 0},
                                  {-cascades.at(cascade).center * scale, 0, 1});
    return clipFromLight * space.lightFromWorld;
}

MapLayout fitStable(const FitInputs& inputs) {
    if (inputs.space.perspective) {
        return wholeCone(inputs);
    }
    const Fitter fitter(inputs);
    const float farthest = glm::distance(inputs.camera.eye, inputs.scene.center()) + inputs.scene.diagonal();
    const Bounds seen = frustumBounds(inputs.camera, farthest, inputs.scene, inputs.space);
    const Bounds inView = seen.empty() ? inputs.space.bounds : seen;
    const Cascade last = fitter.around(inView, 2);

    const float wholeSide = longerSide(fitter.whole());
    const float ratio = cascadeRatio(inputs, wholeSide);
    float side = wholeSide / ratio;
    while (side > 0.9F * longerSide(last.size)) {
        side /= ratio;
    }

    MapLayout layout{inputs.space, inputs.tileSize, {last}};
    for (int i = 1; i < inputs.cascades; ++i) {
        const glm::vec2 size = glm::min(fitter.whole(), side);
        const glm::vec2 usableSize = glm::max(0.9F * size - 2 * fitter.kernel(), 0.4F * size);
        layout.cascades.push_back(
            fitter.snapped(centerNearCamera(inputs, usableSize, inView, farthest), size));
        side /= ratio;
    }
    std::ranges::reverse(layout.cascades);
    return layout;
}

MapLayout fitVisible(const FitInputs& inputs, const VisibleDepths& visible) {
    if (inputs.space.perspective) {
        return wholeCone(inputs);
    }
    const Fitter fitter(inputs);
    const float farthest = std::max(visible.range().y, inputs.camera.nearDistance);
    // A speck by the lens must not draw every cascade to itself.
    const float nearest = std::max(visible.range().x, farthest / 64);
    MapLayout layout{inputs.space, inputs.tileSize, {}};
    for (int toGo = inputs.cascades - 1; toGo >= 0; --toGo) {
        const float share = static_cast<float>(toGo) / static_cast<float>(inputs.cascades);
        const float distance = farthest * std::pow(nearest / farthest, share);
        layout.cascades.push_back(fitter.around(visible.bounds(distance, inputs.space), 6));
    }
    return layout;
}

}  // namespace penumbra
