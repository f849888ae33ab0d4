#include "tune/trial.h"

#include <algorithm>
#include <chrono>

#include "tune/search_space.h"

namespace penumbra {

Case caseInView(const Settings& shadows, const PlacedView& view) {
    Case made{.name = caseTextOf(shadows),
              .settings = withShadowsOf(view.settings, shadows),
              .motion = view.playback.walk ? Motion::Walk : Motion::None,
              .playback = view.playback};
    made.settings.display.show = Show::Shadow;
    return made;
}

Trial::Trial(gl::Programs& programs, const GpuScene& scene, Settings shadows, const SamplingPolicy& sampling)
    : programs_(programs),
      scene_(scene),
      shadows_(std::move(shadows)),
      turn_{.leadFrames = sampling.leadFrames, .timedFrames = sampling.timedFramesPerTurn},
      raisesClocks_(sampling.warmUpSeconds > 0) {}

bool Trial::step(const PlacedView& view, const Reference& truth) {
    const Case subject = caseInView(shadows_, view);
    if (!timer_ || !warmUpsLeft_) {
        // A history must start afresh in each view. Without one, only the first view has anything to warm up.
        const int settling = settlingFrames(subject.settings, subject.playback.moves());
        const int turnFrames = turn_.leadFrames + turn_.timedFrames;
        if (!timer_ || settling > 1) {
            warmUpsLeft_ = std::max(settling - turnFrames, 1);
            timer_.emplace(programs_, scene_, subject, *warmUpsLeft_ + turnFrames);
        } else {
            warmUpsLeft_ = 0;
            timer_->restart(subject, turnFrames);
        }
    }
    if (*warmUpsLeft_ > 0) {
        timer_->warmUp();
        --*warmUpsLeft_;
        return false;
    }
    // The GPU has idled while the last candidate was scored and this one's shaders were compiled.
    constexpr std::chrono::milliseconds clockRise{60};
    const auto warm = std::chrono::steady_clock::now() + clockRise;
    while (raisesClocks_ && std::chrono::steady_clock::now() < warm) {
        timer_->take({.leadFrames = turn_.timedFrames});
    }
    timer_->take(turn_);
    CaseResult& result = results_.emplace_back(CaseResult{.subject = subject});
    timer_->report(result);
    result.error = score(timer_->lastVisibility(), truth);
    result.view = view.name;
    warmUpsLeft_.reset();
    return true;
}

}  // namespace penumbra
