#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "gl/texture.h"

namespace penumbra::gl {

// The same GLSL, line for line, with its texture reads counted for shaders/count_reads.glsl. A read is of the
// map if its sampler has "Map" in its name. A macro that reads its first parameter counts as a read.
// Rays are counted too, with the boxes and triangles that they test.
std::string withReadsCounted(std::string_view glsl);

// For each pixel of the screen.
struct ReadCounts {
    double map = 0;
    double other = 0;
    double byWave = 0;  // all reads, when each wave pays for its busiest invocation
    double rays = 0;
    double nodes = 0;  // of the ray tree, whose boxes were tested
    double rayTriangles = 0;
};

// Where the reads of a compute pass appear in the heat map.
struct CountedDispatch {
    glm::ivec2 footprint{0};  // the pixels that one invocation stands for, if the pass is over the screen
    bool atLastStore =
        false;  // an invocation is where it last wrote its image, and not where its number says
};

// Adds up the reads of one frame's instrumented passes. It waits for the GPU after each.
class ReadCounter {
public:
    explicit ReadCounter(glm::ivec2 screenSize);

    // Before a pass, with its program in use.
    void beginDraw(glm::ivec2 targetSize);
    void beginDispatch(glm::ivec2 maxGroups, const CountedDispatch& place);
    void endPass();
    // For work that the driver does, such as making mips.
    void addMapReads(double reads);

    ReadCounts counts() const;
    // Reads at each pixel, in units of 1 / HEAT_STEPS_PER_READ. Those of other passes are in
    // offScreenReads().
    const Texture& heat() const { return heat_; }
    double offScreenReads() const { return offScreen_ / pixels(); }

private:
    void begin(int waves, int wavesPerRow, glm::ivec2 footprint);
    double pixels() const { return static_cast<double>(heat_.size().x) * heat_.size().y; }

    Texture heat_;
    Object waveBuffer_;
    int waves_ = 0;
    bool overScreen_ = false;
    ReadCounts sums_;
    double offScreen_ = 0;
};

}  // namespace penumbra::gl
