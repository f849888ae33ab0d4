#pragma once

#include "bench/bench_results.h"
#include "bench/swimming.h"
#include "render/renderer.h"

namespace penumbra {

// Draws one case on a new renderer, up to the frame that is scored. Swimming is measured over the last frames
// of a walk, or without one along a short camera path that follows.
class CaseScorer {
public:
    static constexpr int swimmingSteps = 6;

    // `reference` is for Show::Error. It and the scene must outlive this.
    CaseScorer(gl::Programs& programs, const GpuScene& gpuScene, Settings settings, Playback playback,
               const ReferenceImages& reference);

    // The frame that comes this many before the scored one.
    void drawLeadingFrame(int framesBefore);
    // Of the scored frame, which must have just been drawn.
    const FloatImage& settle();
    ColorImage picture() const { return renderer_.image().readColor(); }
    Image<glm::vec4> linearPicture() const { return renderer_.image().readVectors(); }

    void drawNextStep();
    double swimming() const { return meter_.value(); }

private:
    SeenFrame lastDrawn(const Settings& settings) const;
    void addToSwimming(const Settings& drawn);

    Renderer renderer_;
    const Scene& scene_;
    Settings settings_;
    Playback playback_;
    ReferenceImages reference_;
    SeenFrame scored_;
    std::optional<SeenFrame> previous_;
    int step_ = 0;
    SwimmingMeter meter_;
};

}  // namespace penumbra
