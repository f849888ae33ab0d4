#pragma once

#include "bench/bench_results.h"
#include "bench/swimming.h"
#include "render/renderer.h"

namespace penumbra {

// Draws one case on a new renderer: at rest until it has settled, and then along the camera path.
class CaseScorer {
public:
    // `reference` is for Show::Error. It and the scene must outlive this.
    CaseScorer(gl::Programs& programs, const GpuScene& gpuScene, const Scene& scene, Settings settings,
               const ReferenceImages& reference);

    // With the animation this many frames before its time.
    void drawInPlace(int framesBefore);
    // Ends the rest, and gives the visibility of its last frame.
    const FloatImage& settle();
    ColorImage picture() const { return renderer_.image().readColor(); }

    void drawNextStep();
    double swimming() const { return meter_.value(); }

private:
    SeenFrame lastDrawn(const Settings& settings) const;

    Renderer renderer_;
    const Scene& scene_;
    Settings settings_;
    ReferenceImages reference_;
    SeenFrame atRest_;
    SeenFrame previous_;
    int step_ = 0;
    SwimmingMeter meter_;
};

}  // namespace penumbra
