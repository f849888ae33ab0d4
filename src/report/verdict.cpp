#include "report/verdict.h"

#include <algorithm>

#include <fmt/format.h>

#include "base/text.h"
#include "bench/statistics.h"
#include "report/bench_formats.h"

namespace penumbra {
namespace {

MeanAndWorst summary(const std::vector<double>& values) {
    MeanAndWorst all;
    for (const double value : values) {
        all.add(value, values.size());
    }
    return all;
}

// "0.62 times the error of pcss, at 0.80 times its cost"
std::string comparison(const CaseResult& result, const CaseResult& baseline) {
    const Ratios ratios = ratiosOf(result, baseline);
    const bool tied =
        withinSpread(result.wholeMs(), result.spread.whole, baseline.wholeMs(), baseline.spread.whole);
    return fmt::format("{:.2f} times the error of {}, at {:.2f} times its cost{}",
                       ratios.error.value_or(MeanAndWorst()).mean, printable(baseline.subject.name),
                       ratios.cost.mean, tied ? ", which is a tie within the spread of the times" : "");
}

}  // namespace

const CaseResult& baselineOf(const BenchResults& results) {
    const auto pcss = std::ranges::find(results.cases, "pcss",
                                        [](const CaseResult& result) { return result.subject.name; });
    return pcss != results.cases.end() ? *pcss : results.cases.front();
}

Ratios ratiosOf(const CaseResult& result, const CaseResult& baseline) {
    std::vector<double> costs;
    std::vector<double> errors;
    for (std::size_t index = 0; index < result.eachView().size(); ++index) {
        const CaseResult& own = result.eachView()[index];
        const CaseResult& other = baseline.eachView()[index];
        costs.push_back(own.wholeMs() / std::max(other.wholeMs(), 1e-9));
        if (own.hasError() && other.hasError() && errorOf(other) > 0) {
            errors.push_back(errorOf(own) / errorOf(other));
        }
    }
    return {summary(costs), errors.empty() ? std::nullopt : std::optional(summary(errors))};
}

bool isFarFromFrontier(const CaseResult& result, const BenchResults& results) {
    constexpr double muchBetter = 0.7;
    return &result != &baselineOf(results) && result.hasError() &&
           std::ranges::any_of(results.cases, [&](const CaseResult& other) {
               const auto within = [&](double cost, double error) {
                   return other.wholeMs() < cost * result.wholeMs() &&
                          errorOf(other) < error * errorOf(result);
               };
               return other.hasError() && (within(muchBetter, 1) || within(1, muchBetter));
           });
}

std::vector<std::string> benchVerdict(const BenchResults& results) {
    const std::vector<const CaseResult*> frontier = bestTradeOffs(results);
    if (results.cases.size() < 2 || frontier.empty()) {
        return {};
    }
    const CaseResult& baseline = baselineOf(results);
    if (!ratiosOf(baseline, baseline).error) {
        return {};
    }
    const auto nameOf = [](const CaseResult* result) { return printable(result->subject.name); };
    const CaseResult* mostAccurate = frontier.back();
    const CaseResult* cheapestAsGood = *std::ranges::find_if(frontier, [&](const CaseResult* result) {
        return result == mostAccurate || errorOf(*result) <= errorOf(baseline);
    });

    std::vector<std::string> sentences{
        fmt::format("{} is {}the most accurate{}.", nameOf(mostAccurate),
                    frontier.size() == 1 ? "both the cheapest and " : "",
                    mostAccurate == &baseline ? "" : ": it has " + comparison(*mostAccurate, baseline))};
    if (cheapestAsGood != mostAccurate && cheapestAsGood != &baseline) {
        sentences.push_back(fmt::format("{} is the cheapest that is as accurate as {}: it has {}.",
                                        nameOf(cheapestAsGood), nameOf(&baseline),
                                        comparison(*cheapestAsGood, baseline)));
    }
    const CaseResult* cheapest = frontier.front();
    if (cheapest != mostAccurate && (cheapest != cheapestAsGood || cheapest == &baseline)) {
        sentences.push_back(
            fmt::format("{} is the cheapest of all{}.", nameOf(cheapest),
                        cheapest == &baseline ? "" : ": it has " + comparison(*cheapest, baseline)));
    }
    return sentences;
}

}  // namespace penumbra
