#include "measure/bench_formats.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "measure/case_timer.h"
#include "measure/chart_layout.h"
#include "measure/pictures.h"

namespace penumbra {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

// Two cases that agree with the reference everywhere but around one pixel.
BenchResults resultsNamed(const std::string& name) {
    const glm::ivec2 size(200, 100);
    BenchResults results{.renderer = name, .scene = name, .frames = 3};
    results.references.push_back({{FloatImage(size, 1), Image<std::uint8_t>(size, 1)}, ColorImage(size)});
    for (const double ms : {1.0, 2.0}) {
        results.cases.push_back({.subject = {name, {.technique = {.name = "custom", .shader = name}}, name},
                                 .passes = {{name, gl::PassKind::Shadow, ms}},
                                 .shadowMs = ms,
                                 .error = Score{.rmse = 0.1 / ms, .pixels = 9},
                                 .shadowPicture = ColorImage(size, Rgba8(255)),
                                 .errorPicture = ColorImage(size)});
    }
    results.cases[1].shadowPicture.at(150, 70) = Rgba8(0);
    return results;
}

TEST(BenchFormats, NamesStayTextInMarkup) {
    const BenchResults results = resultsNamed("<blink a=\"b\">&\x01\xff");
    for (const std::string& page : {benchReport(results), benchChart(results)}) {
        EXPECT_THAT(page, HasSubstr("&#60;blink a=&#34;b&#34;&#62;&#38; ÿ"));
        EXPECT_THAT(page, Not(HasSubstr("<blink")));
        EXPECT_THAT(page, Not(HasSubstr("nan\"")));
    }
    EXPECT_EQ(nlohmann::json::parse(benchJson(results))["cases"][1]["passes"][0]["ms"], 2);
}

TEST(BenchFormats, NamesStayTextInASpreadsheet) {
    EXPECT_THAT(benchCsv(resultsNamed("=1+1")), HasSubstr("\r\n\"'=1+1\",0.0000,1.0000,"));
    EXPECT_THAT(benchCsv(resultsNamed("\t@a")), HasSubstr("\"' @a\""));
    EXPECT_THAT(benchCsv(resultsNamed("a;=1")), HasSubstr("\"a;'=1\""));
    EXPECT_THAT(benchCsv(resultsNamed("a,\"b\"\n")), HasSubstr("\"a,\"\"b\"\" \""));
}

TEST(BenchFormats, TheChartOwnsUpToACostlierMap) {
    BenchResults results = resultsNamed("a");
    for (CaseResult& result : results.cases) {
        result.mapMs = 2 * result.shadowMs;
        result.mapBytes = static_cast<std::size_t>(result.shadowMs);
    }
    EXPECT_THAT(benchChart(results), HasSubstr(">a (map x2.0)<"));
    EXPECT_THAT(benchChart(results), HasSubstr("another 2.00 ms"));
}

TEST(BenchFormats, ACaseWithNothingScoredIsNoBestTradeOff) {
    BenchResults results = resultsNamed("a");
    results.cases[0].error = Score();
    EXPECT_THAT(bestTradeOffs(results), ElementsAre(&results.cases[1]));
    EXPECT_THAT(benchTable(results), HasSubstr("no error to measure"));
}

TEST(BenchFormats, TheCropIsWhereCasesDiffer) {
    const std::vector<Crop> crops = tellingCrops(resultsNamed("a"), 0, {20, 20}, 3);
    ASSERT_FALSE(crops.empty());
    EXPECT_NEAR(crops[0].corner.x + 10, 150, 5);
    EXPECT_NEAR(crops[0].corner.y + 10, 70, 5);
    EXPECT_EQ(crops.size(), 1);
}

TEST(BenchFormats, MedianIgnoresAnOutlier) {
    EXPECT_EQ(median({2, 900, 1}), 2);
    EXPECT_EQ(median({4, 900, 1, 2}), 3);
}

TEST(ChartLayout, TheFrontIsWhatNothingBeats) {
    const std::vector<glm::dvec2> points{{3, 1}, {1, 5}, {2, 5}, {2, 2}, {4, 1}, {2, 3}};
    EXPECT_THAT(paretoFront(points), ElementsAre(1, 3, 0));
}

TEST(ChartLayout, TicksAreRoundAndReachTheLargest) {
    EXPECT_THAT(axisTicks(93), ElementsAre(0, 20, 40, 60, 80, 100));
    EXPECT_THAT(axisTicks(0), ElementsAre(0, 1));
}

TEST(ChartLayout, LabelsOfACrowdInACornerNeverOverlap) {
    std::vector<ChartLabel> labels;
    labels.reserve(20);
    for (int i = 0; i < 20; ++i) {
        labels.push_back({glm::vec2(790 - i % 3 * 4, 390 - i % 5 * 3), glm::vec2(40 + 6 * i, 17)});
    }
    const std::vector<glm::vec2> corners = placeLabels(labels, {0, 0}, {800, 400}, 7);
    for (std::size_t i = 0; i < labels.size(); ++i) {
        const glm::vec2 far = corners[i] + labels[i].size;
        EXPECT_TRUE(corners[i].x >= 0 && corners[i].y >= 0 && far.x <= 800 && far.y <= 400) << i;
        for (std::size_t j = 0; j < i; ++j) {
            const glm::vec2 shared =
                glm::min(far, corners[j] + labels[j].size) - glm::max(corners[i], corners[j]);
            EXPECT_TRUE(shared.x <= 0 || shared.y <= 0) << i << " covers " << j;
        }
    }
}

}  // namespace
}  // namespace penumbra
