#pragma once

#include <optional>

#include "gl/texture.h"
#include "settings/view.h"

namespace penumbra {

// What a frame knows of the one before. Temporal anti-aliasing shares it with every shadow pass that reuses
// the last frame. The jitter is here and not in the View, so that a still view stays equal to itself.
struct FrameHistory {
    std::optional<View> lastView;  // none if the last frame had other settings or shaders
    int frames = 0;                // drawn in a row before this one
    glm::vec2 jitter{0};           // of this frame's camera, in pixels
    // Where each pixel's surface was in the last frame, as shaders/host/reprojection.h describes. It is null
    // if the cameras alone can tell.
    const gl::Texture* motionVectors = nullptr;
};

// Follows one renderer from frame to frame.
class HistoryKeeper {
public:
    // The motion vectors are left for the caller to draw.
    FrameHistory beginFrame(const Settings& settings, const View& view, int shaderGeneration);
    // Without this, as when a frame throws, the next one starts afresh.
    void endFrame();

private:
    struct Frame {
        Settings settings;
        View view;
        int shaderGeneration = 0;
        int index = 0;
        bool finished = false;
    };

    Frame last_;
};

}  // namespace penumbra
