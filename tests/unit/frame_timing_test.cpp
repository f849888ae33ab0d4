#include "app/window/frame_timing.h"

#include <gtest/gtest.h>

namespace penumbra {
namespace {

using gl::PassKind;

gl::FrameTimes wholeFrame(double shadowMs) {
    return {0,
            {{"map", PassKind::Map, 300}, {"mask", PassKind::Shadow, shadowMs}, {"lit", PassKind::Other, 5}}};
}

// One letter a frame: T is timed, R only redrawn, and a dot keeps what it can.
std::string plansFor(TimingSchedule& schedule, const Settings& settings, int frames, bool quiet = true) {
    std::string letters;
    for (int i = 0; i < frames; ++i) {
        const TimingSchedule::Plan plan = schedule.next(settings, false, quiet);
        EXPECT_TRUE(plan.redrawAll || !plan.timed);
        letters +=
            std::string_view(".RT").at(static_cast<int>(plan.redrawAll) + static_cast<int>(plan.timed));
    }
    return letters;
}

TEST(TimingSchedule, TimesWholeFramesAfterAChangeAndThenLetsTheRendererRest) {
    TimingSchedule schedule;
    EXPECT_EQ(plansFor(schedule, {}, 6), "RTTT..");
    EXPECT_EQ(plansFor(schedule, {.technique = {.name = "pcss"}}, 6), "RTTT..");
}

TEST(TimingSchedule, TimesAgainWhenTheCameraComesToRest) {
    TimingSchedule schedule;
    plansFor(schedule, {}, 5);
    EXPECT_EQ(plansFor(schedule, {.camera = {.fov = 50}}, 1), ".");
    EXPECT_EQ(plansFor(schedule, {.camera = {.fov = 40}}, 6), ".TTT..");
}

TEST(TimingSchedule, WaitsUntilOtherWorkIsDone) {
    TimingSchedule schedule;
    EXPECT_EQ(plansFor(schedule, {}, 4, false), "R...");
    EXPECT_EQ(plansFor(schedule, {}, 4), "TTT.");
}

TEST(PassHistory, AKeptPassHoldsItsRowUntilAWholeFrameLacksIt) {
    PassHistory history;
    history.add(wholeFrame(10), true);
    const gl::FrameTimes lightingOnly{1, {{"lit", PassKind::Other, 5}}};
    history.add(lightingOnly, false);
    ASSERT_EQ(history.rows().size(), 3U);
    EXPECT_TRUE(history.rows()[0].kept);
    EXPECT_EQ(history.drawnMs(), 5);

    history.add(lightingOnly, true);
    ASSERT_EQ(history.rows().size(), 1U);
    history.add(wholeFrame(10), true);
    EXPECT_EQ(history.rows()[1].pass.name, "mask");
}

TEST(ModeTimes, KeepsAMedianForEachModeAndForgetsItsOldSettings) {
    ModeTimes times;
    const Settings pcss{.technique = {.name = "pcss"}};
    for (const double ms : {10, 900, 12}) {
        times.record(pcss, wholeFrame(ms));
    }
    times.record({.technique = {.name = "pcss", .checkerboard = Checkerboard::Spatial}}, wholeFrame(7));
    ASSERT_EQ(times.modes().size(), 2U);
    EXPECT_EQ(times.modes()[1].name, "pcss, spatial");
    EXPECT_EQ(times.find(pcss)->shadowMs(), 12);
    EXPECT_EQ(times.find(pcss)->mapMs(), 300);

    times.record({.technique = {.name = "pcss", .searchTaps = 64}}, wholeFrame(20));
    EXPECT_EQ(times.find(pcss)->shadowMs(), 20);
}

TEST(ModeTimes, LaterFramesOfTheSameViewCorrectASlowMomentAndKeepTheMapsTime) {
    ModeTimes times;
    times.record({}, wholeFrame(900));
    for (int frame = 0; frame < 40; ++frame) {
        times.refresh({}, 10);
        times.refresh({.camera = {.fov = 20}}, 1);
    }
    EXPECT_EQ(times.find({})->shadowMs(), 10);
    EXPECT_EQ(times.find({})->mapMs(), 300);
}

TEST(ModeTimes, AreComparableOnlyUnderTheSameCameraAndLight) {
    const Settings then{.technique = {.name = "pcss"}};
    EXPECT_TRUE(comparable(
        then, {.light = {.spotCone = 20}, .display = {.exposure = 1}, .technique = {.name = "hard"}}));
    EXPECT_FALSE(comparable(then, {.camera = {.fov = 20}}));
    EXPECT_FALSE(comparable(then, {.light = {.sunAngle = 5}}));
}

}  // namespace
}  // namespace penumbra
