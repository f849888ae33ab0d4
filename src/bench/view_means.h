#pragma once

#include <string>
#include <vector>

#include "bench/bench_results.h"

namespace penumbra {

// Gathers the results of the same cases in one view after another. Pictures are large, so it keeps only those
// of the hardest view, and each case's error map of its own worst view.
class ViewMeans {
public:
    void add(const std::string& view, BenchResults results);
    // Each figure is the mean over the views, and each case has its figures in every view. Call add() first.
    BenchResults combined() const;

private:
    std::vector<BenchResults> views_;
};

// The view in which a case has its greatest error, or without errors its greatest cost.
const CaseResult& worstViewOf(const CaseResult& result);

}  // namespace penumbra
