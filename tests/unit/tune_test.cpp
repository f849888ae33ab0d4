#include <cmath>

#include <gmock/gmock.h>

#include "bench/cases.h"
#include "tune/frontier_search.h"
#include "tune/tune_results.h"

namespace penumbra {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(SearchSpace, EveryTunedValueIsValidAndTheDefaultIsAmongThem) {
    const SearchSpace space({}, {});
    EXPECT_GT(space.knobs().size(), 10);
    for (const Knob& knob : space.knobs()) {
        if (knob.setting->key != "technique") {
            EXPECT_EQ(knob.values.size(), knob.setting->tuned.size()) << knob.setting->key;
        }
    }
}

TEST(SearchSpace, WhatTheUserTypedStaysAndEachChoiceIsACaseThatBenchTakes) {
    const CaseRecipe typed = parseCase("map-size=1000");
    const SearchSpace space(typed.over({}).settings, typed.own);
    for (const Move& move : space.movesFrom(space.start())) {
        Settings moved = space.after(space.start(), move);
        EXPECT_EQ(moved.map.size, 1000);
        if (moved.technique.name == "traced") {
            moved.map = {};  // it has no map, so its case does not name one
        }
        EXPECT_EQ(parseCase(caseTextOf(moved)).over({}).settings, moved);
    }
}

// A made-up machine. Only the technique, the map's size and the filter's taps matter, and adaptive is the
// best.
Outcome modelled(const Settings& settings) {
    const double size = settings.map.size / 2048.0;
    const double taps = settings.technique.filterTaps / 16.0;
    const bool best = settings.technique.name == "adaptive";
    const double quality = best ? 0.7 : settings.technique.name == "pcss" ? 1 : 2;
    return {size * size + (best ? 0.4 : 1) * taps, quality * (0.03 / size + 0.02 / std::sqrt(taps))};
}

TEST(FrontierSearch, NearlyFindsTheBestUnderABudgetInFewTrialsAndRepeatsNone) {
    const SearchSpace space({}, {});
    constexpr double budget = 1;
    FrontierSearch search(space, {modelled(space.start()), modelled(space.start())}, budget);
    std::set<std::string> tried;
    int dropped = 0;
    for (auto next = search.propose(); next && tried.size() < 60; next = search.propose()) {
        EXPECT_TRUE(tried.insert(caseTextOf(*next)).second);
        const std::vector<Outcome> first{modelled(*next)};
        const bool hopeless = search.isHopeless(first);
        dropped += hopeless ? 1 : 0;
        search.record(std::vector(hopeless ? 1 : 2, first.front()));
    }
    EXPECT_GT(dropped, 3);

    const std::vector<Settings> finalists = search.finalists(8);
    ASSERT_EQ(finalists.size(), 8);
    double leastError = 1;
    for (const Settings& settings : finalists) {
        EXPECT_EQ(settings.technique.name, "adaptive");
        leastError = modelled(settings).wholeMs <= budget ? std::min(leastError, modelled(settings).error)
                                                          : leastError;
    }
    // Of all that there are, the best within the budget has a map of 1536 and 16 taps.
    EXPECT_NEAR(leastError, 0.7 * 0.06, 1e-9);
}

TEST(FrontierSearch, ATechniqueThatCannotBeDrawnIsProposedOnce) {
    const SearchSpace space({}, {});
    FrontierSearch search(space, {modelled(space.start())}, 1);
    int refused = 0;
    for (auto next = search.propose(); next; next = search.propose()) {
        if (next->technique.name == "layered") {
            search.ruleOut();
            ++refused;
        } else {
            search.record({modelled(*next)});
        }
    }
    EXPECT_EQ(refused, 1);
}

BenchResults measuredAs(const std::vector<std::tuple<const char*, double, double>>& figures) {
    BenchResults results;
    for (const auto& [text, ms, error] : figures) {
        results.cases.push_back({.subject = parseCase(text).over({}),
                                 .shadowMs = ms,
                                 .spread = {.whole = 0.02},
                                 .error = Score{.rmseAll = error}});
    }
    return results;
}

TEST(TuneResults, TheChoiceIsTheMostAccurateThatFitsAndTiesAreNamed) {
    const BenchResults measured = measuredAs({{"pcss", 2, 0.05},
                                              {"layered", 3, 0.02},
                                              {"hard", 0.5, 0.2},
                                              {"pcf", 1.5, 0.1},
                                              {"adaptive,map-size=1024", 1, 0.04},
                                              {"adaptive", 1.03, 0.03}});
    TuneResults results = chooseAmong(measured, true, 1.02);
    results.onOtherViews = true;
    ASSERT_EQ(results.frontier.size(), 4);
    EXPECT_THAT(tuneVerdict(results),
                ElementsAre("Ship adaptive with map-size 1024 (2.json). It is the most accurate within the "
                            "budget of 1.02 ms: it takes "
                            "1.00 ms, and has 0.80 times the error of PCSS at 0.50 times its cost.",
                            HasSubstr("Its cost ties with that of adaptive on its defaults (3.json)")));

    EXPECT_EQ(chooseAmong(measured, true, std::nullopt).choice, 2);
    const TuneResults tooTight = chooseAmong(measured, true, 0.1);
    EXPECT_FALSE(tooTight.fitsBudget);
    EXPECT_THAT(
        tuneVerdict(tooTight),
        Contains(HasSubstr("Nothing that was tried fits the budget of 0.1 ms. The cheapest is hard")));
}

}  // namespace
}  // namespace penumbra
