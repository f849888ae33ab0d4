#include "bench/case_scorer.h"

#include "placement/resolve_view.h"

namespace penumbra {

CaseScorer::CaseScorer(gl::Programs& programs, const GpuScene& gpuScene, Settings settings, Playback playback,
                       const ReferenceImages& reference)
    : renderer_(programs, gpuScene),
      scene_(gpuScene.scene()),
      settings_(std::move(settings)),
      playback_(std::move(playback)),
      reference_(reference) {}

void CaseScorer::drawLeadingFrame(int framesBefore) {
    const Settings settings = playback_.before(settings_, framesBefore);
    renderer_.draw(settings, {.reference = reference_});
    if (playback_.walk && framesBefore < swimmingSteps) {
        addToSwimming(settings);
    }
}

const FloatImage& CaseScorer::settle() {
    scored_ = lastDrawn(settings_);
    return scored_.visibility;
}

// The change from rest to motion is left out: it is where refinement ends.
void CaseScorer::drawNextStep() {
    Settings moved = alongSwimmingPath(settings_, scored_, ++step_);
    moved.display.show = Show::Shadow;
    renderer_.draw(moved);
    addToSwimming(moved);
}

void CaseScorer::addToSwimming(const Settings& drawn) {
    SeenFrame frame = lastDrawn(drawn);
    if (previous_) {
        meter_.add(*previous_, frame);
    }
    previous_ = std::move(frame);
}

SeenFrame CaseScorer::lastDrawn(const Settings& settings) const {
    return {resolveView(settings, scene_).camera, renderer_.visibility().readFloat(),
            renderer_.depth().readFloat(), renderer_.jitter()};
}

}  // namespace penumbra
