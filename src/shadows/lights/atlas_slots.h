#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include <glm/vec2.hpp>

namespace penumbra {

// A square of an atlas, in texels. One with no size is none.
struct AtlasSlot {
    glm::ivec2 corner{0};
    int size = 0;
    bool hasTwin = false;  // the square to its right is its own too

    glm::ivec2 twinCorner() const { return corner + glm::ivec2(size, 0); }
    bool operator==(const AtlasSlot&) const = default;
};

struct SlotRequest {
    float side =
        0;  // the ideal one; 0 for a face that is out of view, which keeps its slot until the room is needed
    bool needsTwin = false;
};

// Shares one atlas among many faces, by need. Sizes are powers of two, and a slot stays put for as long as
// its size will do. Every face that is in view gets one: when room is short, all get coarser.
class AtlasSlots {
public:
    // The atlas grows as it must, to at most this many texels. They must allow 512 for each face.
    AtlasSlots(std::size_t maxTexels, int largestSlot);

    void update(std::span<const SlotRequest> requests);

    glm::ivec2 size() const;
    AtlasSlot slot(std::size_t face) const;
    // The fraction of their ideal sides that the faces have room for.
    float sharpness() const { return sharpness_; }

private:
    // The 2^order texels from `start`, which counts page by page, and within each along a Z curve. With an
    // even order they are a square, and with an odd one two side by side.
    struct Block {
        std::size_t start = 0;
        int order = 0;
    };

    float idealSide(SlotRequest request) const;
    int orderFor(SlotRequest request) const;
    std::size_t pagesFor(std::span<const SlotRequest> requests) const;
    bool placeMissing(std::span<const SlotRequest> requests);
    void releaseAll();
    std::optional<Block> take(int order);
    void release(std::optional<Block>& block);

    int largestSlot_;
    int pageOrder_ = 0;  // a page holds the largest slot and its twin
    std::size_t pagesPerRow_ = 1;
    std::size_t maxPages_ = 1;
    std::size_t pages_ = 1;
    float sharpness_ = 1;
    std::vector<std::optional<Block>> blocks_;   // by face
    std::vector<std::set<std::size_t>> unused_;  // the starts of the free blocks, by order
};

}  // namespace penumbra
