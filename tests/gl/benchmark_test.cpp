#include "bench/benchmark.h"
#include "bench/case_timer.h"

#include <cmath>
#include <numbers>

#include <set>

#include <gmock/gmock.h>

#include "base/error.h"
#include "base/platform.h"
#include "support/box_scene.h"

namespace penumbra {
namespace {

// A floor, and 4 units above it a thin roof over x < 0. The camera looks down at the shadow's edge.
class Benchmarking : public testing::Test {
protected:
    std::vector<Case> casesOf(const std::vector<std::string>& texts) const {
        std::vector<Case> cases;
        cases.reserve(texts.size());
        for (const std::string& text : texts) {
            cases.push_back(parseCase(text).over(shared));
        }
        return cases;
    }

    BenchResults measure(const std::vector<std::string>& cases, const BenchOptions& options) {
        Benchmark benchmark(programs, gpuScene, scene, casesOf(cases), options);
        for (float progress = 0; !benchmark.finished(); progress = benchmark.progress()) {
            benchmark.step();
            EXPECT_GE(benchmark.progress(), progress - 0.05F) << benchmark.stage();
        }
        EXPECT_EQ(benchmark.progress(), 1);
        return benchmark.results();
    }

    Settings shared{
        .camera = {.size = {64, 48}, .eye = glm::dvec3(0, 1, 0), .target = glm::dvec3(0), .fov = 60},
        .light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 10},
        .display = {.show = Show::Shadow},
        .map = {.size = 512}};
    std::shared_ptr<const Scene> scene =
        std::make_shared<const Scene>(test::BoxScene().floor(3).solid({{-3, 4, -3}, {0, 4.001, 3}}).scene);
    gl::Programs programs{shaderDirectory()};
    GpuScene gpuScene{*scene};
};

TEST_F(Benchmarking, EachPassIsOfItsKindAndTheMapIsRedrawnEachFrame) {
    using testing::AllOf, testing::Contains, testing::Field, testing::Gt;
    const auto pass = [](const char* name, gl::PassKind kind) {
        return Contains(AllOf(Field(&gl::PassTime::name, name), Field(&gl::PassTime::kind, kind),
                              Field(&gl::PassTime::ms, Gt(0))));
    };
    // A pass that ran only in the first of three frames would have a median of 0.
    for (const CaseResult& result :
         measure({"hard", "pcss"}, {.sampling = {.frames = 3, .warmUpFrames = 0}}).cases) {
        EXPECT_THAT(result.passes, pass("shadow map", gl::PassKind::Map));
        EXPECT_THAT(result.passes, pass("shadow mask", gl::PassKind::Shadow));
        EXPECT_THAT(result.passes, pass("depth and normals", gl::PassKind::Other));
        EXPECT_EQ(result.mapBytes, 4 * 512 * 512 * 4);
        EXPECT_EQ(result.batch, 0);
        EXPECT_FALSE(result.error || result.swimming || result.work);
    }
}

TEST_F(Benchmarking, PassTimesFitInsideTheWallClocksFrame) {
    const CaseResult result = measure({"pcss,show=cost"}, {.sampling = {.frames = 1}}).cases.front();
    EXPECT_LT(result.frameMs, result.wallMs) << "the two come from different clocks";
    EXPECT_FALSE(result.work) << "a timed frame is never instrumented";
}

TEST_F(Benchmarking, WithFramesInFlightEachTimedOneIsReadOnce) {
    CaseTimer timer(programs, gpuScene, casesOf({"hard"}).front(), 12);
    timer.warmUp();
    EXPECT_THAT(timer.take({.leadFrames = 2}), testing::IsEmpty());
    const std::vector<double> ms = timer.take({.leadFrames = 2, .timedFrames = 9});
    EXPECT_THAT(ms, testing::AllOf(testing::SizeIs(9), testing::Each(testing::Gt(0))));
    EXPECT_EQ(std::set(ms.begin(), ms.end()).size(), 9) << "no two frames take the same nanoseconds";
    EXPECT_EQ(measure({"hard", "hard"}, {.sampling = {.frames = 5, .leadFrames = 1, .timedFramesPerTurn = 4}})
                  .frames,
              5);
}

TEST_F(Benchmarking, CountsComeWithTheTimes) {
    const Work work =
        measure({"pcf,filter-taps=12,contact-trace=off"}, {.sampling = {.frames = 1}, .count = true})
            .cases.front()
            .work.value();
    EXPECT_EQ(work.reads.map, 12);
    EXPECT_EQ(work.mapTexels, 4 * 512 * 512);
}

TEST_F(Benchmarking, ManyCasesAreTimedInBatchesAndLeaveNothingBehind) {
    measure({"hard"}, {.sampling = {.frames = 1}});
    const long alive = gl::objectCounts().alive;
    const BenchResults results =
        measure({"hard", "hard", "hard"}, {.sampling = {.frames = 1}, .batchBytes = 1});
    EXPECT_EQ(results.cases[2].batch, 2);
    EXPECT_FALSE(results.cases[2].passes.empty());
    EXPECT_EQ(gl::objectCounts().alive, alive);
}

TEST_F(Benchmarking, AHardEdgeHasTheErrorThatGeometryPredicts) {
    const BenchResults results =
        measure({"hard", "hard,sun-angle=5", "pcss", "reference"},
                {.sampling = {.frames = 1}, .error = true, .swimming = true, .pictures = true});
    // The square of a step's difference from a disc behind an edge, summed across the penumbra, in radii.
    const double perRadius = 4 / (3 * std::numbers::pi) - 128 / (45 * std::numbers::pi * std::numbers::pi);
    const double viewWidth = 2 * std::tan(std::numbers::pi / 6) * 64 / 48;
    for (const int index : {0, 1}) {
        const double radius =
            4 * std::tan(results.cases[index].subject.settings.light.sunAngle * std::numbers::pi / 360);
        EXPECT_NEAR(results.cases[index].error.value().rmse, std::sqrt(perRadius * radius / viewWidth), 0.01);
    }
    EXPECT_LT(results.cases[2].error.value().rmse, results.cases[0].error.value().rmse / 2);
    EXPECT_EQ(results.cases[3].error.value().rmse, 0);
    EXPECT_EQ(results.references.size(), 2);
    EXPECT_EQ(results.cases[2].reference, 0);
    EXPECT_EQ(results.cases[2].errorPicture.size, shared.camera.size);
}

TEST_F(Benchmarking, NoiseFixedToTheScreenSwimsMoreThanNone) {
    const BenchResults results = measure({"pcss,filter-taps=4", "pcss,filter-taps=4,rotation=none"},
                                         {.sampling = {.frames = 1}, .swimming = true});
    EXPECT_GT(results.cases[0].swimming.value(), 2 * results.cases[1].swimming.value());
}

TEST_F(Benchmarking, AFailureNamesItsCase) {
    EXPECT_THAT(
        [this] {
            measure({"hard", "custom,shader=/no/such.glsl"}, {.sampling = {.frames = 1}});
        },
        testing::ThrowsMessage<Error>(testing::HasSubstr("case custom")));
}

}  // namespace
}  // namespace penumbra
