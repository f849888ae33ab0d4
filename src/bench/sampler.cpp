#include "bench/sampler.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bench/statistics.h"

namespace penumbra {
namespace {

constexpr double steadyFraction = 0.01;
// A machine that is busy with something else may never settle.
constexpr double mostSecondsPerCase = 2;
constexpr int mostSampledFrames = 4096;

}  // namespace

int SamplingPolicy::framesDrawn() const {
    return frames + leadFrames * ((frames + timedFramesPerTurn - 1) / timedFramesPerTurn);
}

SamplingPolicy samplingFor(bool softwareRenderer, std::optional<int> frames, bool inMotion) {
    if (softwareRenderer) {
        return {.frames = frames.value_or(SamplingPolicy().frames)};
    }
    return {.frames = frames.value_or(inMotion ? 96 : 32),
            .warmUpSeconds = 1.5,
            .leadFrames = 2,
            .timedFramesPerTurn = 8,
            .untilSteady = !frames && !inMotion};
}

Sampler::Sampler(const SamplingPolicy& policy, std::size_t subjects, std::function<double()> clock)
    : policy_(policy), clock_(std::move(clock)), start_(clock_()), samples_(subjects) {}

std::optional<Sampler::Turn> Sampler::next() {
    if (subject_ == 0) {
        const bool warm = clock_() - start_ >= policy_.warmUpSeconds;
        roundFrames_ = warm ? framesOfNextRound() : 0;
        if (warm && roundFrames_ == 0) {
            return std::nullopt;
        }
    }
    return Turn{.subject = std::exchange(subject_, (subject_ + 1) % samples_.size()),
                .leadFrames = policy_.leadFrames + (roundFrames_ == 0 ? policy_.timedFramesPerTurn : 0),
                .timedFrames = roundFrames_};
}

int Sampler::framesOfNextRound() const {
    if (frames() < policy_.frames) {
        return std::min(policy_.timedFramesPerTurn, policy_.frames - frames());
    }
    const double deadline = policy_.warmUpSeconds + mostSecondsPerCase * static_cast<double>(samples_.size());
    if (policy_.untilSteady && frames() < mostSampledFrames && clock_() - start_ < deadline) {
        for (std::size_t subject = 0; subject < samples_.size(); ++subject) {
            if (!isSteady(subject)) {
                return policy_.timedFramesPerTurn;
            }
        }
    }
    return 0;
}

// The median's 95% interval is 1.58 times the distance between the quartiles, over the root of the count
// (McGill, Tukey and Larsen, 1978). That takes no account of drift, so the two halves must agree as well.
bool Sampler::isSteady(std::size_t subject) const {
    const std::vector<double>& ms = samples_.at(subject);
    const auto middle = ms.begin() + std::ssize(ms) / 2;
    const double tolerance = steadyFraction * median(ms);
    return 1.58 * 2 * spread(ms) <= tolerance * std::sqrt(ms.size()) &&
           std::abs(median({ms.begin(), middle}) - median({middle, ms.end()})) <= 2 * tolerance;
}

}  // namespace penumbra
