#include "shadows/lights/atlas_slots.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include <glm/gtc/bitfield.hpp>

namespace penumbra {
namespace {

// The rest is left free, so that slots can change size without the others being moved.
constexpr double mostFilled = 0.75;
// A slot is kept while its ideal side is between these multiples of its own.
constexpr float leastKeptRatio = 0.5F;
constexpr float mostKeptRatio = 1.7F;
constexpr float sharpnessStep = 0.9F;
constexpr int largestOrder = 28;  // 16384 texels square, which OpenGL 4.5 promises

std::size_t texelsOfOrder(int order) {
    return std::size_t{1} << static_cast<unsigned>(order);
}

int sideOfOrder(int order) {
    return static_cast<int>(texelsOfOrder(order / 2));
}

bool fits(std::size_t texels, int order) {
    return static_cast<double>(texels) <= mostFilled * static_cast<double>(texelsOfOrder(order));
}

}  // namespace

AtlasSlots::AtlasSlots(std::size_t maxTexels, int largestSlot)
    : maxOrder_(std::min(static_cast<int>(std::bit_width(maxTexels)) - 1, largestOrder)),
      largestSlot_(std::min(largestSlot, sideOfOrder(maxOrder_))) {
    releaseAll();
}

glm::ivec2 AtlasSlots::size() const {
    return {sideOfOrder(order_ + 1), sideOfOrder(order_)};
}

AtlasSlot AtlasSlots::slot(std::size_t face) const {
    const std::optional<Block>& block = blocks_.at(face);
    return block ? AtlasSlot{glm::bitfieldDeinterleave(static_cast<glm::uint32>(block->start)),
                             sideOfOrder(block->order)}
                 : AtlasSlot();
}

float AtlasSlots::idealSide(float wanted) const {
    return std::max(sharpness_ * std::min(wanted, static_cast<float>(largestSlot_)),
                    static_cast<float>(smallestSlot));
}

int AtlasSlots::orderFor(float wanted) const {
    return 2 * static_cast<int>(std::lround(std::log2(idealSide(wanted))));
}

std::size_t AtlasSlots::texelsFor(std::span<const float> wanted) const {
    std::size_t texels = 0;
    for (const float side : wanted) {
        texels += side > 0 ? texelsOfOrder(orderFor(side)) : 0;
    }
    return texels;
}

void AtlasSlots::update(std::span<const float> wanted) {
    for (; blocks_.size() > wanted.size(); blocks_.pop_back()) {
        release(blocks_.back());
    }
    blocks_.resize(wanted.size());

    sharpness_ = 1;
    std::size_t texels = texelsFor(wanted);
    while (!fits(texels, maxOrder_) && sharpness_ * static_cast<float>(largestSlot_) > smallestSlot) {
        sharpness_ *= sharpnessStep;
        texels = texelsFor(wanted);
    }
    while (!fits(texels, order_) && order_ < maxOrder_) {
        ++order_;
        releaseAll();
    }

    for (std::size_t face = 0; face < wanted.size(); ++face) {
        if (std::optional<Block>& block = blocks_[face]; block && wanted[face] > 0) {
            const float ratio = idealSide(wanted[face]) / static_cast<float>(sideOfOrder(block->order));
            if (ratio <= leastKeptRatio || ratio > mostKeptRatio) {
                release(block);
            }
        }
    }
    if (placeMissing(wanted)) {
        return;
    }
    for (std::size_t face = 0; face < wanted.size(); ++face) {
        if (wanted[face] <= 0) {
            release(blocks_[face]);
        }
    }
    if (!placeMissing(wanted)) {
        releaseAll();
        placeMissing(wanted);
    }
}

// The largest go first, which leaves no gaps in an empty atlas.
bool AtlasSlots::placeMissing(std::span<const float> wanted) {
    std::vector<std::size_t> missing;
    for (std::size_t face = 0; face < wanted.size(); ++face) {
        if (wanted[face] > 0 && !blocks_[face]) {
            missing.push_back(face);
        }
    }
    std::ranges::stable_sort(missing, std::greater(),
                             [&](std::size_t face) { return orderFor(wanted[face]); });
    return std::ranges::all_of(missing, [&](std::size_t face) {
        blocks_[face] = take(orderFor(wanted[face]));
        return blocks_[face].has_value();
    });
}

void AtlasSlots::releaseAll() {
    std::ranges::fill(blocks_, std::nullopt);
    unused_.assign(order_ + 1, {});
    unused_.back().insert(0);
}

// A buddy allocator: the smallest free block that will do is halved until it fits.
std::optional<AtlasSlots::Block> AtlasSlots::take(int order) {
    int found = order;
    while (found <= order_ && unused_[found].empty()) {
        ++found;
    }
    if (found > order_) {
        return std::nullopt;
    }
    const std::size_t start = unused_[found].extract(unused_[found].begin()).value();
    while (found-- > order) {
        unused_[found].insert(start + texelsOfOrder(found));
    }
    return Block{start, order};
}

void AtlasSlots::release(std::optional<Block>& block) {
    if (!block) {
        return;
    }
    auto [start, order] = *block;
    for (; unused_[order].erase(start ^ texelsOfOrder(order)) > 0; ++order) {
        start &= ~texelsOfOrder(order);
    }
    unused_[order].insert(start);
    block.reset();
}

}  // namespace penumbra
