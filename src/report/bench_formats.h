#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/cost_axis.h"

namespace penumbra {

// Whatever the names of scenes, files and presets hold, they stay text in each of these.
std::string benchTable(const BenchResults& results);   // for a terminal
std::string benchPasses(const BenchResults& results);  // likewise
std::string benchJson(const BenchResults& results);
std::string benchCsv(const BenchResults& results);
std::string benchChart(const BenchResults& results, const CostAxis& cost = costAxes().front(),
                       std::optional<double> budget = {});  // SVG
std::string benchReport(const BenchResults& results);       // one self-contained HTML page

// The rest is what those share.

// A whole HTML page, with a header that names the scene and the conditions.
std::string reportPage(const BenchResults& results, std::string_view kind, std::string_view body);

// Which of the optional measures any case has.
struct BenchColumns {
    explicit BenchColumns(const BenchResults& results);

    bool error = false;
    bool swimming = false;
    bool work = false;
};

// "2-degree sun, timed at 1920x1080, scored at 960x540"
std::string benchConditions(const BenchResults& results);

// The scored cases that no other beats in both cost and error, cheapest first.
std::vector<const CaseResult*> bestTradeOffs(const BenchResults& results,
                                             const CostAxis& cost = costAxes().front());

// The names of the other cases whose whole cost lies within the spread of this one's.
std::vector<std::string> tiesOf(const CaseResult& result, const BenchResults& results);

// emptyScoreWarning() of a case, or nothing.
std::string warningOf(const CaseResult& result);
// Those of every view, each once and with its view's name.
std::vector<std::string> benchWarnings(const BenchResults& results);

// What else a reader must know not to misread the figures.
std::vector<std::string> benchNotes(const BenchResults& results);

// Over every pixel, which is the error that cases are ranked by.
inline double errorOf(const CaseResult& result) {
    return result.error.value_or(Score()).rmseAll;
}

inline double mebibytes(std::size_t bytes) {
    return static_cast<double>(bytes) / (1 << 20);
}

}  // namespace penumbra
