#pragma once

#include <optional>
#include <vector>

#include "bench/case_timer.h"
#include "truth/reference.h"

namespace penumbra {

// The case that draws these shadows in this view.
Case caseInView(const Settings& shadows, const PlacedView& view);

// Times and scores one candidate in one view after another, with as few frames as will do.
class Trial {
public:
    Trial(gl::Programs& programs, const GpuScene& scene, Settings shadows, const SamplingPolicy& sampling);

    // Draws a frame or a turn of them. True when that finishes the view, whose result is then the last.
    bool step(const PlacedView& view, const Reference& truth);

    const Settings& shadows() const { return shadows_; }
    const std::vector<CaseResult>& results() const { return results_; }

private:
    gl::Programs& programs_;
    const GpuScene& scene_;
    Settings shadows_;
    Sampler::Turn turn_;
    bool raisesClocks_;
    std::optional<CaseTimer> timer_;
    std::optional<int> warmUpsLeft_;  // none between views
    std::vector<CaseResult> results_;
};

}  // namespace penumbra
