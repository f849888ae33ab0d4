#include "tune/tune_results.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.h"
#include "bench/statistics.h"
#include "report/bench_formats.h"
#include "report/format_ms.h"
#include "report/verdict.h"
#include "tune/search_space.h"

namespace penumbra {
namespace {

constexpr double leastVisibleFraction = 0.01;  // of an error

// Views differ, so a gap in mean error is noise if it is within its standard error over the views.
bool tiedInError(const CaseResult& first, const CaseResult& second) {
    const double gap = errorOf(first) - errorOf(second);
    double squares = 0;
    double count = 0;
    for (std::size_t view = 0; view < first.eachView().size(); ++view) {
        if (first.eachView()[view].hasError()) {
            squares += std::pow(errorOf(first.eachView()[view]) - errorOf(second.eachView()[view]) - gap, 2);
            ++count;
        }
    }
    const double standardError = count > 1 ? std::sqrt(squares / (count * (count - 1))) : 0;
    return std::abs(gap) <= standardError;
}

// "adaptive with map-size 1024 and filter-taps 8 (3.json)"
std::string described(const TuneResults& results, std::size_t rank) {
    const Settings& settings = results.point(rank).subject.settings;
    std::vector<std::string> changes;
    for (const auto& [setting, value] : shadowSettingsOf(settings)) {
        if (setting->key != "technique" && value != setting->get({})) {
            changes.push_back(fmt::format("{} {}", setting->key, printable(formatValue(value))));
        }
    }
    std::string how = "on its defaults";
    if (!changes.empty()) {
        how = fmt::format("with {}{}{}", fmt::join(changes.begin(), changes.end() - 1, ", "),
                          changes.size() > 1 ? " and " : "", changes.back());
    }
    return fmt::format("{} {} ({})", settings.technique.name, how, presetFileOf(rank));
}

std::string answer(const TuneResults& results) {
    const CaseResult& chosen = results.point(results.choice);
    const Ratios ratios = ratiosOf(chosen, results.baseline());
    std::string figures = "takes " + formatMilliseconds(chosen.wholeMs());
    if (&chosen != &results.baseline() && ratios.error) {
        figures += fmt::format(", and has {:.2f} times the error of PCSS at {:.2f} times its cost",
                               ratios.error->mean, ratios.cost.mean);
    }
    const std::string limit =
        results.budgetMs ? fmt::format("the budget of {:g} ms", *results.budgetMs)
                         : "the " + formatMilliseconds(results.baseline().wholeMs()) + " that PCSS takes";
    if (!results.fitsBudget) {
        return fmt::format("Nothing that was tried fits {}. The cheapest is {}: it {}.", limit,
                           described(results, results.choice), figures);
    }
    return fmt::format("Ship {}. It is the most accurate within {}: it {}.",
                       described(results, results.choice), limit, figures);
}

}  // namespace

TuneResults chooseAmong(BenchResults measured, bool baselineCompetes, std::optional<double> budgetMs) {
    std::vector<CaseResult> cases = std::exchange(measured.cases, {});
    const std::size_t first = baselineCompetes ? 0 : 1;
    std::vector<glm::dvec2> points;
    for (std::size_t index = first; index < cases.size(); ++index) {
        points.emplace_back(cases[index].wholeMs(), errorOf(cases[index]));
    }
    TuneResults results{.measured = std::move(measured), .budgetMs = budgetMs};
    std::vector<CaseResult>& kept = results.measured.cases;
    kept.push_back(cases.front());
    kept.front().subject.name = "pcss";
    for (const std::size_t index : paretoFront(points)) {
        // What is slower for no visible gain is no choice.
        if (!results.frontier.empty() &&
            points[index].y > (1 - leastVisibleFraction) * errorOf(kept[results.frontier.back()])) {
            continue;
        }
        if (first + index > 0) {
            kept.push_back(std::move(cases[first + index]));
        }
        results.frontier.push_back(first + index > 0 ? kept.size() - 1 : 0);
        Case& subject = kept[results.frontier.back()].subject;
        subject.description = caseTextOf(subject.settings);
        subject.name = fmt::format("{} {}", results.frontier.size(), subject.settings.technique.name);
    }
    const double limit = budgetMs.value_or(results.baseline().wholeMs());
    const auto fitting = std::ranges::count_if(
        results.frontier, [&](std::size_t index) { return kept[index].wholeMs() <= limit; });
    results.fitsBudget = fitting > 0;
    results.choice = results.fitsBudget ? fitting - 1 : 0;
    return results;
}

std::string formatMilliseconds(double ms) {
    return formatMs(ms) + " ms";
}

std::string presetFileOf(std::size_t rank) {
    return fmt::format("{}.json", rank + 1);
}

Ties tiesAt(const TuneResults& results, std::size_t rank) {
    const CaseResult& own = results.point(rank);
    Ties ties;
    for (std::size_t other = 0; other < results.frontier.size(); ++other) {
        const CaseResult& theirs = results.point(other);
        if (other + 1 != rank && other != rank + 1) {
            continue;
        }
        if (withinSpread(own.wholeMs(), own.spread.whole, theirs.wholeMs(), theirs.spread.whole)) {
            ties.inCost.push_back(other);
        }
        if (tiedInError(results.point(std::min(rank, other)), results.point(std::max(rank, other)))) {
            ties.inError.push_back(other);
        }
    }
    return ties;
}

std::vector<std::string> tuneVerdict(const TuneResults& results) {
    std::vector<std::string> sentences{answer(results)};
    const CaseResult& slowest =
        *std::ranges::max_element(results.point(results.choice).eachView(), {}, &CaseResult::wholeMs);
    if (results.fitsBudget && results.budgetMs && slowest.wholeMs() > *results.budgetMs) {
        sentences.push_back(fmt::format("That time is a mean. In {} it takes {}, which is over the budget.",
                                        printable(slowest.view), formatMilliseconds(slowest.wholeMs())));
    }
    const Ties ties = tiesAt(results, results.choice);
    for (const std::size_t other : ties.inCost) {
        sentences.push_back(fmt::format("Its cost ties with that of {}, within the noise of the times.",
                                        described(results, other)));
    }
    for (const std::size_t other : ties.inError) {
        sentences.push_back(fmt::format("Its error ties with that of {}, which takes {}.",
                                        described(results, other),
                                        formatMilliseconds(results.point(other).wholeMs())));
    }
    if (!results.onOtherViews) {
        sentences.emplace_back(
            "The choices were not checked in other views. These figures are of those that were tuned on, "
            "from very few frames, so they may flatter.");
    }
    return sentences;
}

}  // namespace penumbra
