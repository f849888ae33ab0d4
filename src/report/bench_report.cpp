#include <algorithm>

#include <fmt/format.h>

#include "bench/view_means.h"
#include "report/bench_formats.h"
#include "report/markup.h"
#include "report/report_pictures.h"
#include "report/report_style.h"
#include "report/verdict.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

struct ReportColumn {
    std::string_view heading;
    int decimals = 2;
    std::optional<double> (*value)(const CaseResult&) = nullptr;
};

std::optional<double> errorPart(const CaseResult& result, double Score::*part, double scale) {
    return result.hasError() ? std::optional(scale * result.error.value_or(Score()).*part) : std::nullopt;
}

std::vector<ReportColumn> reportColumns(const BenchResults& results) {
    using R = const CaseResult&;
    std::vector<ReportColumn> columns{
        {"Whole<br>ms", 2, [](R r) { return std::optional(r.wholeMs()); }},
        {"Spread<br>&plusmn; ms", 2, [](R r) { return std::optional(r.spread.whole); }},
        {"Map<br>ms", 2, [](R r) { return std::optional(r.mapMs); }},
        {"Shadow<br>ms", 2, [](R r) { return std::optional(r.shadowMs); }},
        {"Frame<br>ms", 2, [](R r) { return std::optional(r.frameMs); }},
        {"Wall<br>ms", 2, [](R r) { return std::optional(r.wallMs); }},
        {"Map<br>MiB", 1, [](R r) { return std::optional(mebibytes(r.mapBytes)); }},
        {"RMSE", 4, [](R r) { return errorPart(r, &Score::rmse, 1); }},
        {"RMSE, all<br>pixels", 4, [](R r) { return errorPart(r, &Score::rmseAll, 1); }},
        {"RMSE, in<br>colour", 4, [](R r) { return r.transmittanceError; }},
        {"Falsely<br>dark, %", 2, [](R r) { return errorPart(r, &Score::falseDark, 100); }},
        {"Falsely<br>lit, %", 2, [](R r) { return errorPart(r, &Score::falseLit, 100); }},
        {"Swimming", 5, [](R r) { return r.swimming; }},
    };
    std::erase_if(columns, [&](const ReportColumn& column) {
        return std::ranges::none_of(results.cases,
                                    [&](R result) { return column.value(result).has_value(); });
    });
    return columns;
}

std::string reportCell(const BenchResults& results, const CaseResult& result, const ReportColumn& column) {
    const std::optional<double> value = column.value(result);
    if (!value) {
        return "<td>&ndash;</td>";
    }
    const auto beaten = [&](const CaseResult& other) {
        return &other == &result || column.value(other).value_or(1e30) > *value;
    };
    const bool least = results.cases.size() > 1 && std::ranges::all_of(results.cases, beaten);
    return fmt::format("<td{}>{:.{}f}</td>", least ? R"( class="least")" : "", *value, column.decimals);
}

// `headings` and each row are the cells that follow the case's name.
template <typename RowOf>
std::string tableOfCases(const BenchResults& results, const std::string& headings, const RowOf& rowOf) {
    const std::vector<const CaseResult*> best = bestTradeOffs(results);
    std::string shown;
    std::string folded;
    for (const CaseResult& result : results.cases) {
        (isFarFromFrontier(result, results) ? folded : shown) += fmt::format(
            "<tr{}><td>{}</td>{}</tr>\n", std::ranges::count(best, &result) > 0 ? R"( class="best")" : "",
            caseName(result), rowOf(result));
    }
    const auto table = [&](const std::string& rows) {
        return rows.empty()
                   ? rows
                   : fmt::format("<table><thead><tr><th>Case</th>{}</tr></thead><tbody>\n{}</tbody></table>",
                                 headings, rows);
    };
    return fmt::format("<div class=\"card\">{}{}</div>\n", table(shown), foldedAway(results, table(folded)));
}

std::string verdictSection(const BenchResults& results) {
    std::string warnings = paragraphs(benchWarnings(results), "warning");
    const std::vector<std::string> verdict = benchVerdict(results);
    if (verdict.empty()) {
        return warnings;
    }
    const CaseResult& baseline = baselineOf(results);
    const bool severalViews = results.viewCount() > 1;
    std::string headings = fmt::format("<th>Whole cost &divide; {0}</th><th>Error &divide; {0}</th>",
                                       escaped(baseline.subject.name));
    headings += severalViews ? "<th>Most error in</th>" : "";
    const auto cell = [&](const std::optional<MeanAndWorst>& ratios) {
        if (!ratios) {
            return std::string("<td>&ndash;</td>");
        }
        return fmt::format("<td>{:.2f}{}</td>", ratios->mean,
                           severalViews ? fmt::format(" <small>({:.2f})</small>", ratios->worst) : "");
    };
    const std::string table = tableOfCases(results, headings, [&](const CaseResult& result) {
        const Ratios ratios = ratiosOf(result, baseline);
        return cell(ratios.cost) + cell(ratios.error) +
               (severalViews ? fmt::format("<td>{}</td>", escaped(worstViewOf(result).view)) : "");
    });
    return fmt::format(
        "<h2>Verdict</h2>\n{}{}{}<p>The cost includes the shadow map, and the error is over every pixel. {}"
        "The best trade-offs are orange. In the chart, each bar is the spread of a time, so two cases whose "
        "bars overlap are tied in cost.</p>\n",
        warnings, paragraphs(verdict, "verdict"), table,
        severalViews ? "Each ratio is the mean over the views, with the worst in brackets. " : "");
}

std::string tableSection(const BenchResults& results) {
    const std::vector<ReportColumn> columns = reportColumns(results);
    double slowest = 1e-9;
    for (const CaseResult& result : results.cases) {
        slowest = std::max(slowest, result.wholeMs());
    }
    std::string headings = R"(<th style="text-align:left">Map + shadow</th>)";
    for (const ReportColumn& column : columns) {
        headings += fmt::format("<th>{}</th>", column.heading);
    }
    const std::string table = tableOfCases(results, headings, [&](const CaseResult& result) {
        std::string row = fmt::format(
            R"(<td><div class="bar"><i style="width:{:.1f}%"></i><i style="width:{:.1f}%"></i></div></td>)",
            100 * result.mapMs / slowest, 100 * result.shadowMs / slowest);
        for (const ReportColumn& column : columns) {
            row += reportCell(results, result, column);
        }
        return row;
    });
    return "<h2>Figures</h2>\n<p>Map is the time for fitting, culling and drawing the shadow map, and Shadow "
           "is that of every other pass that exists for "
           "shadows. Whole is their sum, Frame is all passes, and Wall is the frame by the CPU's clock. "
           "Lower is better.</p>\n" +
           table + paragraphs(benchNotes(results), "note");
}

std::string eachViewSection(const BenchResults& results) {
    std::string headings;
    for (const CaseResult& view : results.cases.front().views) {
        headings += fmt::format("<th>{}</th>", escaped(view.view));
    }
    return "<h2>Each view</h2>\n<p>Each cell has the error over every pixel, and under it the whole cost in "
           "milliseconds. A case's worst view is in bold.</p>\n" +
           tableOfCases(results, headings, [](const CaseResult& result) {
               std::string row;
               for (const CaseResult& view : result.views) {
                   row += fmt::format("<td{}>{}<br><small>{:.2f}</small></td>",
                                      &view == &worstViewOf(result) ? R"( class="least")" : "",
                                      view.hasError() ? fmt::format("{:.4f}", errorOf(view)) : "&ndash;",
                                      view.wholeMs());
               }
               return row;
           });
}

std::string workSection(const BenchResults& results) {
    std::string html =
        "<h2>Counted work</h2>\n<p>These figures do not depend on the hardware. Reads, rays and what they "
        "test are per pixel. By the wave, each block of 8x4 invocations pays for its busiest member.</p>\n"
        R"(<div class="card"><table><thead><tr><th>Case</th><th>Map reads</th><th>Other reads</th>)"
        "<th>Reads by the wave</th><th>Texels cleared</th><th>Triangles drawn</th>"
        "<th>Draws</th><th>Dispatches</th><th>Barriers</th><th>Rays</th><th>Nodes</th><th>Ray "
        "triangles</th></tr></thead><tbody>\n";
    for (const CaseResult& result : results.cases) {
        if (const std::optional<Work>& work = result.work) {
            html += fmt::format(
                "<tr><td>{}</td><td>{:.2f}</td><td>{:.2f}</td><td>{:.2f}</td><td>{}</td><td>{}</td>"
                "<td>{}</td><td>{}</td><td>{}</td><td>{:.2f}</td><td>{:.1f}</td><td>{:.1f}</td></tr>\n",
                caseName(result), work->reads.map, work->reads.other, work->reads.byWave, work->mapTexels,
                result.lightTriangles, work->commands.draws, work->commands.dispatches,
                work->commands.barriers, work->reads.rays, work->reads.nodes, work->reads.rayTriangles);
        }
    }
    html += "</tbody></table></div>\n";
    if (BenchColumns(results).error) {
        html += fmt::format("<div class=\"card\">{}</div>\n", benchChart(results, costAxes()[1]));
    }
    return html;
}

std::string caseDetails(const CaseResult& result, bool open) {
    const auto entry = [](std::string_view term, std::string_view value) {
        return fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", escaped(term), escaped(value));
    };
    std::string passes;
    for (const gl::PassTime& pass : result.passes) {
        passes += entry(pass.name, fmt::format("{:.3f} ± {:.3f} ms", pass.ms, pass.spread));
    }
    std::string settings;
    for (const Setting& setting : allSettings()) {
        if (settingApplies(setting, result.subject.settings)) {
            settings += entry(setting.key, formatValue(setting.get(result.subject.settings)));
        }
    }
    return fmt::format(
        "<details{}><summary>{}</summary><div><p>{}</p><h4>Passes</h4><dl>{}</dl><h4>Settings</h4><dl>{}</"
        "dl></div></details>\n",
        open ? " open" : "", caseName(result), escaped(result.subject.description), passes, settings);
}

}  // namespace

std::string reportPage(const BenchResults& results, std::string_view kind, std::string_view body) {
    return fmt::format(
        R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Shadows in {0}</title>
<style>{1}</style></head><body>
<header><div><p class="brand">Penumbra {7}</p><h1>Shadows in {0}</h1>
<p>{2} triangles, {3}, median of {4} frame{5}</p><p>{6}</p></div></header>
<main>
{8}</main></body></html>
)",
        escaped(results.scene), reportStyle, results.triangles, escaped(benchConditions(results)),
        results.frames, results.frames == 1 ? "" : "s", escaped(results.renderer), kind, body);
}

std::string benchReport(const BenchResults& results) {
    std::string html;
    if (BenchColumns(results).error) {
        html += verdictSection(results);
        html += fmt::format("<div class=\"card\">{}</div>\n", benchChart(results));
    }
    html += tableSection(results);
    html += results.viewCount() > 1 ? eachViewSection(results) : "";
    html += BenchColumns(results).work ? workSection(results) : "";
    for (std::size_t reference = 0; reference < results.references.size(); ++reference) {
        html += cropSection(results, reference, "Where they differ most");
    }
    html += results.references.empty() ? "" : errorMapSection(results);
    html += "<h2>Passes and settings</h2>\n<div class=\"card\">\n";
    for (const CaseResult& result : results.cases) {
        html += caseDetails(result, &result == &results.cases.front());
    }
    return reportPage(results, "benchmark", html + "</div>\n");
}

}  // namespace penumbra
