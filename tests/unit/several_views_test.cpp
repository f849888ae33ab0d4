// A benchmark over several views: its means, its worst views and its verdict.
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "bench/view_means.h"
#include "report/bench_formats.h"
#include "report/verdict.h"

namespace penumbra {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

CaseResult measured(const std::string& name, double ms, double error, EmptyView empty = EmptyView::No) {
    return {.subject = {name},
            .shadowMs = ms,
            .error = Score{.rmse = error, .pixels = 9, .rmseAll = error, .empty = empty},
            .errorPicture = ColorImage({static_cast<int>(ms), 1})};
}

ViewMeans streetAndHall() {
    ViewMeans means;
    means.add("street",
              {.cases = {measured("hard", 4, 0.3), measured("pcss", 10, 0.1), measured("quick", 5, 0.09),
                         measured("exact", 20, 0.02), measured("poor", 30, 0.2)}});
    means.add("hall",
              {.cases = {measured("hard", 8, 0.4), measured("pcss", 20, 0.2), measured("quick", 14, 0.08),
                         measured("exact", 40, 0.08), measured("poor", 50, 0.3)}});
    return means;
}

TEST(SeveralViews, GiveTheMeanTheWorstAndEachView) {
    const BenchResults results = streetAndHall().combined();
    const nlohmann::json json = nlohmann::json::parse(benchJson(results));
    const nlohmann::json& quick = json["cases"][2];
    EXPECT_EQ(quick["shadow_ms"], 9.5);
    EXPECT_NEAR(quick["rmse_all"].get<double>(), 0.085, 1e-9);
    EXPECT_EQ(quick["worst_view"], "street");
    EXPECT_EQ(quick["views"][1]["shadow_ms"], 14);
    EXPECT_EQ(json["views"][1]["view"], "hall");
    EXPECT_EQ(results.picturedView, "hall");
    EXPECT_EQ(results.cases[2].errorPicture.size.x, 5) << "the error map is that of its own worst view";

    const Ratios ratios = ratiosOf(results.cases[2], baselineOf(results));
    EXPECT_NEAR(ratios.cost.mean, 0.6, 1e-9);
    EXPECT_NEAR(ratios.cost.worst, 0.7, 1e-9);
    EXPECT_NEAR(ratios.error.value().worst, 0.9, 1e-9);
}

TEST(SeveralViews, EndInAVerdictAndFoldOnlyWhatIsFarFromTheFrontier) {
    const BenchResults results = streetAndHall().combined();
    EXPECT_THAT(
        benchVerdict(results),
        ElementsAre(
            "exact is the most accurate: it has 0.30 times the error of pcss, at 2.00 times its cost.",
            HasSubstr("quick is the cheapest that is as accurate as pcss"),
            HasSubstr("hard is the cheapest of all")));
    for (const CaseResult& result : results.cases) {
        EXPECT_EQ(isFarFromFrontier(result, results), result.subject.name == "poor") << result.subject.name;
    }
}

TEST(SeveralViews, OneWithNothingToScoreIsNamedAndLeftOutOfTheMeanError) {
    ViewMeans means;
    means.add("cellar", {.cases = {measured("pcss", 10, 0, EmptyView::NothingIsLit)}});
    means.add("hall", {.cases = {measured("pcss", 20, 0.2)}});
    const BenchResults results = means.combined();
    EXPECT_EQ(errorOf(results.cases[0]), 0.2);
    EXPECT_THAT(benchWarnings(results), ElementsAre(HasSubstr("cellar: The error means nothing")));
}

}  // namespace
}  // namespace penumbra
