#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "bench/bench_results.h"

namespace penumbra {

struct TuneResults {
    // The baseline is the first case. The frontier's are named by their number and technique: "3 adaptive".
    BenchResults measured;
    std::vector<std::size_t> frontier;  // indices of cases, from the cheapest to the most accurate
    std::size_t choice = 0;             // of the frontier
    std::optional<double> budgetMs;
    bool fitsBudget = true;  // if not, the choice is the cheapest

    std::vector<std::string> tunedOn;  // names of views
    bool onOtherViews = false;         // false if no other view was measured, so that the figures are its own
    std::size_t tried = 0;
    std::vector<std::string> warnings;

    const CaseResult& baseline() const { return measured.cases.front(); }
    const CaseResult& point(std::size_t rank) const { return measured.cases[frontier[rank]]; }
};

// Finds the frontier and the choice among measured cases, of which the first is the baseline. The choice is
// the most accurate within the budget, or with none within the baseline's cost. Cases off the frontier are
// dropped.
TuneResults chooseAmong(BenchResults measured, bool baselineCompetes, std::optional<double> budgetMs);

// "0.74 ms", "17.2 ms", "172 ms"
std::string formatMilliseconds(double ms);
// "3.json"
std::string presetFileOf(std::size_t rank);

// The answer in a sentence, and then what qualifies it.
std::vector<std::string> tuneVerdict(const TuneResults& results);

// The ranks of its neighbours on the frontier whose cost, or whose error, cannot be told from this point's.
struct Ties {
    std::vector<std::size_t> inCost;
    std::vector<std::size_t> inError;
};
Ties tiesAt(const TuneResults& results, std::size_t rank);

}  // namespace penumbra
