#pragma once

#include <chrono>
#include <memory>

#include "bench/benchmark.h"
#include "tune/tune_results.h"

namespace penumbra {

// Each list is in order of preference. As many are used as there is time for, and at least one of each.
struct TuneViews {
    std::vector<PlacedView> tuning;
    std::vector<PlacedView> reporting;
};

struct TuneOptions {
    using Clock = std::chrono::steady_clock;

    Clock::time_point start = Clock::now();
    double seconds = 300;  // from the start
    std::optional<double> budgetMs;
    Assignments fixed;  // settings that the search must leave as they are
};

// The most points that a frontier can have: its finalists, and the baseline.
inline constexpr std::size_t mostFrontierPoints = 9;

// Searches for the frontier in some views, and then measures the best of what it found in others. It works in
// small steps, so that a window can go on drawing between them.
class Tuner {
public:
    // The search starts from the settings of the first tuning view. `programs` and `gpuScene` must outlive
    // this.
    Tuner(gl::Programs& programs, const GpuScene& gpuScene, std::shared_ptr<const Scene> scene,
          TuneViews views, const TuneOptions& options);
    Tuner(const Tuner&) = delete;
    Tuner& operator=(const Tuner&) = delete;
    ~Tuner();

    // Throws Error if the baseline cannot be drawn, or no view has a shadow to score.
    void step();
    bool finished() const;

    float progress() const;     // 0 to 1
    std::string stage() const;  // "2:05 left. Trying adaptive,map-size=1024"
    // The best so far. There is none until the baseline has been measured.
    std::optional<TuneResults> results() const;
    // It changes whenever the results may have.
    std::size_t revision() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace penumbra
