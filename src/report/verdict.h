#pragma once

#include <string>
#include <vector>

#include "bench/bench_results.h"

// What the figures of a benchmark come to. Error is over every pixel, and cost is the whole cost.
namespace penumbra {

// The case that ratios are to: pcss, or without that the first. There must be a case.
const CaseResult& baselineOf(const BenchResults& results);

// Of the ratio to the baseline's figure in each view.
struct Ratios {
    MeanAndWorst cost;
    std::optional<MeanAndWorst> error;  // none where the baseline has no error to divide by
};
Ratios ratiosOf(const CaseResult& result, const CaseResult& baseline);

// Whether another case is as good on one count, and much better on the other. The baseline never is.
bool isFarFromFrontier(const CaseResult& result, const BenchResults& results);

// A few plain sentences; none if there is nothing to compare.
std::vector<std::string> benchVerdict(const BenchResults& results);

}  // namespace penumbra
