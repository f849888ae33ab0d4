#pragma once

#include <span>
#include <string_view>

#include "bench/bench_results.h"

namespace penumbra {

// A measure of cost that a chart can plot error against.
struct CostAxis {
    std::string_view name;   // as --chart-axis takes it
    std::string_view label;  // "Error against ..."
    std::string_view title;  // of the axis
    bool counted = false;    // it needs BenchOptions::count
    double (*of)(const CaseResult&) = nullptr;
};

// Time comes first.
std::span<const CostAxis> costAxes();

}  // namespace penumbra
