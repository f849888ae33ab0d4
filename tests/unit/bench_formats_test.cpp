#include "report/bench_formats.h"
#include "bench/statistics.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "bench/pictures.h"
#include "bench/statistics.h"
#include "report/chart_layout.h"
#include "support/fixtures.h"
#include "views/first_view.h"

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
                                 .error = Score{.rmse = 0.1 / ms, .pixels = 9, .rmseAll = 0.1 / ms},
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

TEST(BenchFormats, ADifferenceWithinTheSpreadsIsMarkedAsATie) {
    BenchResults results = resultsNamed("quick");
    results.cases[1].subject.name = "slow";
    results.cases[0].spread.whole = 0.3;
    results.cases[1].spread.whole = 0.6;
    EXPECT_THAT(tiesOf(results.cases[0], results), ElementsAre());
    results.cases[1].spread.whole = 0.8;
    EXPECT_THAT(benchTable(results), HasSubstr("0.300     0.000  slow\n"));
    EXPECT_THAT(benchReport(results), HasSubstr("a tie within the spread"));
    EXPECT_THAT(benchChart(results), HasSubstr("<path class=\"spread\""));
    EXPECT_EQ(nlohmann::json::parse(benchJson(results))["cases"][1]["spread"]["whole_ms"], 0.8);
}

TEST(BenchFormats, TheBestTradeOffsAreJudgedOnTheWholeCostOrOnCounts) {
    BenchResults results = resultsNamed("a");
    EXPECT_EQ(bestTradeOffs(results).size(), 2);
    results.cases[0].mapMs = 5;
    EXPECT_THAT(bestTradeOffs(results), ElementsAre(&results.cases[1]));

    results.cases[0].work = {{.map = 1, .other = 2, .byWave = 4}, 99};
    results.cases[1].work = {{.map = 5, .other = 2, .byWave = 8}, 99, {30, 20, 10}};
    EXPECT_EQ(bestTradeOffs(results, costAxes()[1]).size(), 2);
    EXPECT_THAT(benchCsv(results), HasSubstr(",1.0000,2.0000,4.0000,99,"));
    EXPECT_EQ(nlohmann::json::parse(benchJson(results))["cases"][1]["work"],
              nlohmann::json::parse(R"({"map_reads": 5, "other_reads": 2, "wave_reads": 8, "map_texels": 99,
                                  "draws": 30, "dispatches": 20, "barriers": 10,
                                  "rays": 0, "nodes": 0, "ray_triangles": 0})"));
}

TEST(BenchFormats, TheJsonKeepsEveryFieldOfVersionOne) {
    BenchResults results = resultsNamed("a");
    results.errorSize = {4, 4};
    results.cases[0].swimming = 0.1;
    completeSettings(results.cases[0].subject.settings, {});
    const nlohmann::json now = nlohmann::json::parse(benchJson(results)).flatten();
    const nlohmann::json then =
        nlohmann::json::parse(readText(test::fixtureFolder() / "bench-version-1.json", 1U << 20U)).flatten();
    for (const auto& [path, value] : then.items()) {
        ASSERT_TRUE(now.contains(path)) << path;
        EXPECT_STREQ(now[path].type_name(), value.type_name()) << path;
    }
    EXPECT_EQ(now["/version"], 1);
}

TEST(BenchFormats, ACaseWithNothingScoredIsNoBestTradeOff) {
    BenchResults results = resultsNamed("a");
    results.cases[0].error = Score{.empty = EmptyView::NothingFacesLight};
    EXPECT_THAT(bestTradeOffs(results), ElementsAre(&results.cases[1]));
    EXPECT_THAT(benchTable(results), HasSubstr("no surface in view faces the light"));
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
