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

    bool operator==(const AtlasSlot&) const = default;
};

// Shares one atlas among many faces, by need. Sizes are powers of two, and a slot stays put for as long as
// its size will do. Every face that is wanted gets one: when room is short, all get coarser.
class AtlasSlots {
public:
    static constexpr int smallestSlot = 16;

    // The atlas grows as it must, to at most this many texels. They must hold a smallest slot for each face,
    // twice over.
    AtlasSlots(std::size_t maxTexels, int largestSlot);

    // `wanted` has the ideal side of each face. It is 0 for one that is out of view, which keeps its slot
    // until the room is needed.
    void update(std::span<const float> wanted);

    glm::ivec2 size() const;
    AtlasSlot slot(std::size_t face) const;
    // The fraction of their ideal sides that the faces have room for.
    float sharpness() const { return sharpness_; }

private:
    // The 2^order texels from `start`, which counts along a Z curve. With an even order they are a square.
    struct Block {
        std::size_t start = 0;
        int order = 0;
    };

    float idealSide(float wanted) const;
    int orderFor(float wanted) const;
    std::size_t texelsFor(std::span<const float> wanted) const;
    bool placeMissing(std::span<const float> wanted);
    void releaseAll();
    std::optional<Block> take(int order);
    void release(std::optional<Block>& block);

    int maxOrder_;
    int largestSlot_;
    int order_ = 0;  // of the whole atlas
    float sharpness_ = 1;
    std::vector<std::optional<Block>> blocks_;   // by face
    std::vector<std::set<std::size_t>> unused_;  // the starts of the free blocks, by order
};

}  // namespace penumbra
