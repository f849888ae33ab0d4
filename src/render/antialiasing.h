#pragma once

#include "gl/passes.h"
#include "shadows/history.h"

namespace penumbra {

// Smooths the edges of one lit picture.
const gl::Texture& smoothEdges(gl::Passes& passes, const gl::Texture& lit);

// The two things that temporal anti-aliasing blends over frames.
struct Accumulated {
    const gl::Texture* visibility = nullptr;
    const gl::Texture* picture = nullptr;  // null when none is lit
};

struct TemporalInputs {
    const Camera& camera;
    const FrameHistory& history;  // with motion vectors
    const gl::Texture& depth;
    Accumulated current;
};

// Blends each frame into a history, which follows the motion vectors and is clamped to what the frame shows.
class TemporalAntialiasing {
public:
    Accumulated draw(gl::Passes& passes, const TemporalInputs& inputs);

private:
    int frames_ = 0;  // that the history holds
    bool holdsPicture_ = false;
};

}  // namespace penumbra
