#include "shadows/lights/atlas_slots.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include <glm/gtc/bitfield.hpp>

namespace penumbra {
namespace {

// The rest is left free, so that slots can change size without the others being moved.
constexpr double mostFilled = 0.85;
// A slot is kept while its ideal side is between these multiples of its own.
constexpr float leastKeptRatio = 0.5F;
constexpr float mostKeptRatio = 1.7F;
constexpr float sharpnessStep = 0.95F;
constexpr float smallestSlot = 8;
constexpr std::size_t fewestPages = 4;  // in the whole budget, so that rounding to pages wastes little of it
constexpr std::size_t largestAtlasSide = 16384;  // which OpenGL 4.5 promises

std::size_t texelsOfOrder(int order) {
    return std::size_t{1} << static_cast<unsigned>(order);
}

int sideOfOrder(int order) {
    return static_cast<int>(texelsOfOrder(order / 2));
}

}  // namespace

AtlasSlots::AtlasSlots(std::size_t maxTexels, int largestSlot)
    : largestSlot_(largestSlot), pageOrder_(2 * static_cast<int>(std::lround(std::log2(largestSlot))) + 1) {
    while (fewestPages * texelsOfOrder(pageOrder_) > maxTexels) {
        pageOrder_ -= 2;
    }
    largestSlot_ = std::min(largestSlot, sideOfOrder(pageOrder_));
    const std::size_t pages = maxTexels / texelsOfOrder(pageOrder_);
    const std::size_t mostRows = largestAtlasSide / sideOfOrder(pageOrder_);
    pagesPerRow_ = std::clamp(static_cast<std::size_t>(std::sqrt(pages / 2)), std::size_t{1}, mostRows / 2);
    maxPages_ = pagesPerRow_ * std::min(pages / pagesPerRow_, mostRows);
    releaseAll();
}

glm::ivec2 AtlasSlots::size() const {
    return sideOfOrder(pageOrder_) *
           glm::ivec2(2 * std::min(pages_, pagesPerRow_), (pages_ - 1) / pagesPerRow_ + 1);
}

AtlasSlot AtlasSlots::slot(std::size_t face) const {
    const std::optional<Block>& block = blocks_.at(face);
    if (!block) {
        return {};
    }
    const std::size_t page = block->start / texelsOfOrder(pageOrder_);
    const glm::ivec2 inPage =
        glm::bitfieldDeinterleave(static_cast<glm::uint32>(block->start % texelsOfOrder(pageOrder_)));
    return {inPage + sideOfOrder(pageOrder_) * glm::ivec2(2 * (page % pagesPerRow_), page / pagesPerRow_),
            sideOfOrder(block->order), block->order % 2 == 1};
}

float AtlasSlots::idealSide(SlotRequest request) const {
    // Unless room is short, a slot is large enough for a filter.
    constexpr float leastUsefulSide = 32;
    return std::max(
        sharpness_ * std::min(std::max(request.side, leastUsefulSide), static_cast<float>(largestSlot_)),
        smallestSlot);
}

int AtlasSlots::orderFor(SlotRequest request) const {
    return 2 * static_cast<int>(std::lround(std::log2(idealSide(request)))) + (request.needsTwin ? 1 : 0);
}

std::size_t AtlasSlots::pagesFor(std::span<const SlotRequest> requests) const {
    double texels = 0;
    for (const SlotRequest& request : requests) {
        texels += request.side > 0 ? static_cast<double>(texelsOfOrder(orderFor(request))) : 0;
    }
    return static_cast<std::size_t>(
        std::ceil(texels / mostFilled / static_cast<double>(texelsOfOrder(pageOrder_))));
}

void AtlasSlots::update(std::span<const SlotRequest> requests) {
    for (; blocks_.size() > requests.size(); blocks_.pop_back()) {
        release(blocks_.back());
    }
    blocks_.resize(requests.size());

    sharpness_ = 1;
    std::size_t needed = pagesFor(requests);
    while (needed > maxPages_ && sharpness_ * static_cast<float>(largestSlot_) > smallestSlot) {
        sharpness_ *= sharpnessStep;
        needed = pagesFor(requests);
    }

    for (std::size_t face = 0; face < requests.size(); ++face) {
        if (std::optional<Block>& block = blocks_[face]; block && requests[face].side > 0) {
            const float ratio = idealSide(requests[face]) / static_cast<float>(sideOfOrder(block->order));
            if (ratio <= leastKeptRatio || ratio > mostKeptRatio ||
                (requests[face].needsTwin && !slot(face).hasTwin)) {
                release(block);
            }
        }
    }
    if (placeMissing(requests)) {
        return;
    }
    // A new texture has every face to draw again, so it gets some pages to spare.
    if (needed > pages_ && pages_ < maxPages_) {
        pages_ = std::min(needed + needed / 4, maxPages_);
        pages_ = pages_ > pagesPerRow_ ? (pages_ + pagesPerRow_ - 1) / pagesPerRow_ * pagesPerRow_ : pages_;
        releaseAll();
    }
    for (std::size_t face = 0; face < requests.size(); ++face) {
        if (requests[face].side <= 0) {
            release(blocks_[face]);
        }
    }
    if (!placeMissing(requests)) {
        releaseAll();
        placeMissing(requests);
    }
}

// The largest go first, which leaves no gaps in an empty atlas.
bool AtlasSlots::placeMissing(std::span<const SlotRequest> requests) {
    std::vector<std::size_t> missing;
    for (std::size_t face = 0; face < requests.size(); ++face) {
        if (requests[face].side > 0 && !blocks_[face]) {
            missing.push_back(face);
        }
    }
    std::ranges::stable_sort(missing, std::greater(),
                             [&](std::size_t face) { return orderFor(requests[face]); });
    return std::ranges::all_of(missing, [&](std::size_t face) {
        blocks_[face] = take(orderFor(requests[face]));
        return blocks_[face].has_value();
    });
}

void AtlasSlots::releaseAll() {
    std::ranges::fill(blocks_, std::nullopt);
    unused_.assign(pageOrder_ + 1, {});
    for (std::size_t page = 0; page < pages_; ++page) {
        unused_.back().insert(page * texelsOfOrder(pageOrder_));
    }
}

// A buddy allocator: the smallest free block that will do is halved until it fits.
std::optional<AtlasSlots::Block> AtlasSlots::take(int order) {
    int found = order;
    while (found <= pageOrder_ && unused_[found].empty()) {
        ++found;
    }
    if (found > pageOrder_) {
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
    for (; order < pageOrder_ && unused_[order].erase(start ^ texelsOfOrder(order)) > 0; ++order) {
        start &= ~texelsOfOrder(order);
    }
    unused_[order].insert(start);
    block.reset();
}

}  // namespace penumbra
