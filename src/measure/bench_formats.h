#pragma once

#include <string>

#include "measure/bench_results.h"

namespace penumbra {

// Whatever the names of scenes, files and presets hold, they stay text in each of these.
std::string benchTable(const BenchResults& results);  // for a terminal
std::string benchJson(const BenchResults& results);
std::string benchCsv(const BenchResults& results);
std::string benchChart(const BenchResults& results);   // SVG: error against time
std::string benchReport(const BenchResults& results);  // one self-contained HTML page

}  // namespace penumbra
