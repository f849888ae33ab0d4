#include "bench/sampler.h"

#include <algorithm>
#include <random>

#include <gmock/gmock.h>

#include "bench/statistics.h"

namespace penumbra {
namespace {

// Two cases, of 1 ms and 2 ms at full speed, on a GPU whose only clock is the frames that it draws.
struct FakeGpu {
    std::function<double(double seconds)> slowdown = [](double /*seconds*/) { return 1; };
    double noise = 0;
    double seconds = 0;
    std::array<std::vector<double>, 2> ms;
    std::vector<std::size_t> order;
    int framesAfterWarmUp = 0;
    bool steady = false;

    void run(const SamplingPolicy& policy) {
        std::mt19937 random(1);
        std::uniform_real_distribution<double> jitter(1 - noise, 1 + noise);
        Sampler sampler(policy, ms.size(), [this] { return seconds; });
        while (const std::optional<Sampler::Turn> turn = sampler.next()) {
            order.push_back(turn->subject);
            for (int frame = -turn->leadFrames; frame < turn->timedFrames; ++frame) {
                const double cost =
                    static_cast<double>(1 + turn->subject) * slowdown(seconds) * jitter(random);
                seconds += cost / 1000;
                framesAfterWarmUp += turn->timedFrames > 0 && turn->subject == 0 ? 1 : 0;
                if (frame >= 0) {
                    ms.at(turn->subject).push_back(cost);
                    sampler.record(turn->subject, cost);
                }
            }
        }
        steady = sampler.isSteady(0) && sampler.isSteady(1);
    }
};

TEST(Sampler, TimesNothingUntilTheClocksHaveRisen) {
    FakeGpu gpu{.slowdown = [](double seconds) { return std::max(4 - 3 * seconds, 1.0); }};
    gpu.run(samplingFor(false));
    EXPECT_THAT(gpu.ms[0], testing::Each(1));
    EXPECT_THAT(gpu.ms[1], testing::AllOf(testing::SizeIs(32), testing::Each(2)));
    EXPECT_TRUE(gpu.steady);
}

TEST(Sampler, SamplesANoisyGpuUntilTheMedianIsKnown) {
    FakeGpu gpu{.noise = 0.1};
    gpu.run(samplingFor(false));
    EXPECT_TRUE(gpu.steady);
    EXPECT_GT(gpu.ms[0].size(), 200);
    EXPECT_EQ(gpu.ms[0].size(), gpu.ms[1].size());
    EXPECT_NEAR(median(gpu.ms[1]), 2, 0.04);
    EXPECT_NEAR(spread(gpu.ms[1]), 0.1, 0.02);
}

TEST(Sampler, GivesUpOnAGpuThatKeepsSlowingAndSaysSo) {
    FakeGpu gpu{.slowdown = [](double seconds) { return 1 + 10 * seconds; }};
    gpu.run(samplingFor(false));
    EXPECT_FALSE(gpu.steady);
    EXPECT_LT(gpu.seconds, 12);
}

TEST(Sampler, AGivenCountIsKeptHoweverNoisy) {
    FakeGpu gpu{.noise = 0.5};
    const SamplingPolicy policy = samplingFor(false, 21);
    gpu.run(policy);
    EXPECT_THAT(gpu.ms, testing::Each(testing::SizeIs(21)));
    EXPECT_EQ(gpu.framesAfterWarmUp, policy.framesDrawn());
}

TEST(Sampler, ASoftwareRendererTakesSingleFramesInTurn) {
    FakeGpu gpu{.noise = 0.5};
    gpu.run(samplingFor(true, 3));
    EXPECT_THAT(gpu.order, testing::ElementsAre(0, 1, 0, 1, 0, 1));
    EXPECT_EQ(gpu.framesAfterWarmUp, 3);
}

}  // namespace
}  // namespace penumbra
