#include "bench/case_scorer.h"

#include "placement/resolve_view.h"

namespace penumbra {

CaseScorer::CaseScorer(gl::Programs& programs, const GpuScene& gpuScene, const Scene& scene,
                       Settings settings, const ReferenceImages& reference)
    : renderer_(programs, gpuScene), scene_(scene), settings_(std::move(settings)), reference_(reference) {}

void CaseScorer::drawInPlace(int framesBefore) {
    renderer_.draw(framesBefore > 0 ? playedBefore(settings_, framesBefore) : settings_,
                   {.reference = reference_});
}

const FloatImage& CaseScorer::settle() {
    atRest_ = lastDrawn(settings_);
    return atRest_.visibility;
}

void CaseScorer::drawNextStep() {
    Settings moved = alongSwimmingPath(settings_, atRest_, ++step_);
    moved.display.show = Show::Shadow;
    renderer_.draw(moved);
    SeenFrame frame = lastDrawn(moved);
    // The change from rest to motion is left out: it is where refinement ends.
    if (step_ > 1) {
        meter_.add(previous_, frame);
    }
    previous_ = std::move(frame);
}

SeenFrame CaseScorer::lastDrawn(const Settings& settings) const {
    return {resolveView(settings, scene_).camera, renderer_.visibility().readFloat(),
            renderer_.depth().readFloat()};
}

}  // namespace penumbra
