#include "tune/tune_page.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gl/context.h"
#include "report/bench_formats.h"
#include "report/markup.h"
#include "report/report_pictures.h"
#include "report/verdict.h"
#include "tune/search_space.h"

namespace penumbra {
namespace {

std::string answerSection(const TuneResults& results) {
    const std::vector<std::string> verdict = tuneVerdict(results);
    std::vector<std::string> warnings = results.warnings;
    if (gl::isSoftwareName(results.measured.renderer)) {
        warnings.emplace_back(
            "These times are a software renderer's. The errors hold anywhere, but a GPU weighs the costs "
            "differently, so run this again on yours.");
    }
    return "<h2>The answer</h2>\n" + paragraphs({verdict.front()}, "answer") +
           paragraphs({verdict.begin() + 1, verdict.end()}, "verdict") + paragraphs(warnings, "warning");
}

// One row's worth, from the most accurate down: the choice and cheaper points, and slower ones if there is
// room.
std::vector<std::size_t> ranksToShow(const TuneResults& results) {
    constexpr std::size_t count = 4;
    std::vector<std::size_t> ranks;
    const std::size_t highest = std::min(std::max(results.choice, count - 1), results.frontier.size() - 1);
    for (std::size_t step = count; step-- > 0;) {
        ranks.push_back((highest * step + count - 2) / (count - 1));
    }
    ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
    return ranks;
}

std::string lossSection(const TuneResults& results) {
    if (results.measured.references.empty()) {
        return {};
    }
    BenchResults shown = results.measured;
    shown.cases.clear();
    for (const std::size_t rank : ranksToShow(results)) {
        CaseResult& point = shown.cases.emplace_back(results.point(rank));
        point.subject.name += fmt::format(", {}{}", formatMilliseconds(point.wholeMs()),
                                          rank == results.choice ? ", the choice" : "");
    }
    return cropSection(shown, 0, "What you lose by going cheaper");
}

std::string exportSection(const TuneResults& results, std::string_view command) {
    const bool plain = results.point(results.choice).subject.settings.map.isPlain();
    return fmt::format(
        "<h2>Take it home</h2>\n<p>This writes its shaders, with a README that says how to fit them to your "
        "engine. "
        "For Direct3D, give <span class=\"name\">hlsl</span> as the language.{}</p>\n<div "
        "class=\"card\"><pre>{}</pre></div>\n",
        plain
            ? ""
            : R"( An export leaves the shadow map to your engine, and these figures are with Penumbra's fitted one. To tune on plain cascades, add <span class="name">--cascade-splits auto</span>.)",
        escaped(command));
}

std::string tiesCell(const Ties& ties) {
    std::vector<std::string> parts;
    for (const std::size_t rank : ties.inCost) {
        parts.push_back(fmt::format("{} in cost", rank + 1));
    }
    for (const std::size_t rank : ties.inError) {
        parts.push_back(fmt::format("{} in error", rank + 1));
    }
    return parts.empty() ? "&ndash;" : fmt::format("{}", fmt::join(parts, "<br>"));
}

std::string frontierRow(const TuneResults& results, const CaseResult& point, std::string_view name,
                        std::string_view ties) {
    const Ratios ratios = ratiosOf(point, results.baseline());
    const MeanAndWorst error = ratios.error.value_or(MeanAndWorst{1, 1});
    CaseResult named{.subject = {.name = caseTextOf(point.subject.settings)}};
    return fmt::format(
        "<tr{}><td><b>{}</b><br>{}</td><td>{:.2f} <small>&plusmn; {:.2f}</small></td><td>{:.2f} "
        "<small>({:.2f})</small></td>"
        "<td>{:.4f}</td><td>{:.2f} <small>({:.2f})</small></td><td>{:.0f}</td><td>{}</td></tr>\n",
        &point == &results.point(results.choice) ? R"( class="chosen")" : "", name, caseName(named),
        point.wholeMs(), point.spread.whole, ratios.cost.mean, ratios.cost.worst, errorOf(point), error.mean,
        error.worst, mebibytes(point.mapBytes), ties);
}

std::string frontierSection(const TuneResults& results) {
    std::string rows;
    for (std::size_t rank = 0; rank < results.frontier.size(); ++rank) {
        rows +=
            frontierRow(results, results.point(rank), presetFileOf(rank), tiesCell(tiesAt(results, rank)));
    }
    if (std::ranges::count(results.frontier, 0) == 0) {
        rows += frontierRow(results, results.baseline(), "The baseline", "&ndash;");
    }
    std::vector<std::string> reported;
    for (const CaseResult& view : results.baseline().eachView()) {
        reported.push_back(view.view);
    }
    const std::string method = fmt::format(
        "The search tried {} candidates in {}. The figures are of {}{}. The cost includes the shadow map, "
        "and the error is against "
        "{} rays a pixel, over every pixel. Each ratio is the mean over the views, with the worst in "
        "brackets.",
        results.tried, fmt::join(results.tunedOn, ", "), fmt::join(reported, ", "),
        results.onOtherViews ? ", which it never saw" : "", results.measured.rays);
    return fmt::format(
        "<h2>The frontier</h2>\n{}<div class=\"card\"><table><thead><tr><th>Preset</th><th>Whole cost, "
        "ms</th><th>&divide; PCSS</th>"
        "<th>RMSE</th><th>&divide; PCSS</th><th>Map, MiB</th><th>Ties "
        "with</th></tr></thead><tbody>\n{}</tbody></table></div>\n",
        paragraphs({method}, "note"), rows);
}

}  // namespace

std::string tunePage(const TuneResults& results, std::string_view exportCommand) {
    const std::string chart = fmt::format("<div class=\"card\">{}</div>\n",
                                          benchChart(results.measured, costAxes().front(), results.budgetMs));
    return reportPage(results.measured, "tune",
                      answerSection(results) + chart + lossSection(results) +
                          exportSection(results, exportCommand) + frontierSection(results));
}

}  // namespace penumbra
