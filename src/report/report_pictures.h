#pragma once

#include <string>

#include "bench/bench_results.h"

// The parts of the HTML report that show pictures.
namespace penumbra {

std::string caseName(const CaseResult& result);

// The places where the cases that share this reference differ most.
std::string cropSection(const BenchResults& results, std::size_t reference, std::string_view heading);
// Each case in its worst view.
std::string errorMapSection(const BenchResults& results);

// `html` under a line that opens it, which counts the cases that are far from the frontier. Empty if `html`
// is.
std::string foldedAway(const BenchResults& results, const std::string& html);

}  // namespace penumbra
