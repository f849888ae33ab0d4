#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

namespace penumbra {

// How many frames a benchmark draws. The defaults suit a software renderer, which has no clocks to raise.
struct SamplingPolicy {
    int frames = 9;        // timed, for each case; the fewest, if `untilSteady`
    int warmUpFrames = 2;  // these compile the shaders
    double warmUpSeconds = 0;
    // A case's turn is this many frames, drawn back to back. The first fill the GPU's queue and are not
    // timed.
    int leadFrames = 0;
    int timedFramesPerTurn = 1;
    bool untilSteady = false;

    // After the warm-up, unless `untilSteady` adds more.
    int framesDrawn() const;
};

// `frames` fixes the count. So does motion, whose last frame must fall at a given time.
SamplingPolicy samplingFor(bool softwareRenderer, std::optional<int> frames = {}, bool inMotion = false);

// Decides whose turn it is, and when there are enough samples. Cases take equal turns, so that drift in the
// machine's speed falls on all alike.
class Sampler {
public:
    struct Turn {
        std::size_t subject = 0;
        int leadFrames = 0;
        int timedFrames = 0;  // none while warming up
    };

    // The clock gives seconds.
    Sampler(const SamplingPolicy& policy, std::size_t subjects, std::function<double()> clock);

    // Nothing, once it is done. Each timed frame of a turn must be recorded before the next turn is asked
    // for.
    std::optional<Turn> next();
    void record(std::size_t subject, double ms) { samples_.at(subject).push_back(ms); }

    int frames() const { return static_cast<int>(samples_.back().size()); }
    // Whether the median is known to a hundredth.
    bool isSteady(std::size_t subject) const;

private:
    int framesOfNextRound() const;

    SamplingPolicy policy_;
    std::function<double()> clock_;
    double start_;
    std::vector<std::vector<double>> samples_;
    std::size_t subject_ = 0;
    int roundFrames_ = 0;
};

}  // namespace penumbra
