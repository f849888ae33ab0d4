#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/pictures.h"
#include "report/bench_formats.h"
#include "report/markup.h"
#include "report/report_style.h"
#include "shadows/technique_list.h"

namespace penumbra {
namespace {

constexpr int cropCount = 3;

struct ReportColumn {
    std::string_view heading;
    int decimals = 2;
    std::optional<double> (*value)(const CaseResult&) = nullptr;
};

std::optional<double> errorPart(const CaseResult& result, double Score::*part, double scale) {
    return result.error ? std::optional(scale * (*result.error).*part) : std::nullopt;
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

std::string caseName(const CaseResult& result) {
    std::string name = escaped(result.subject.name);
    for (std::size_t comma = name.find(','); comma != std::string::npos; comma = name.find(',', comma + 1)) {
        name.insert(comma + 1, "<wbr>");
    }
    return fmt::format(R"(<span class="name">{}</span>{})", name,
                       result.subject.rival ? R"( <span class="tag">re-implemented</span>)" : "");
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

std::string tableSection(const BenchResults& results) {
    const std::vector<ReportColumn> columns = reportColumns(results);
    const std::vector<const CaseResult*> best = bestTradeOffs(results);
    double slowest = 1e-9;
    for (const CaseResult& result : results.cases) {
        slowest = std::max(slowest, result.wholeMs());
    }
    std::string html =
        "<h2>Figures</h2>\n<p>Map is fitting, culling and drawing the shadow map, Shadow every other pass "
        "that exists for "
        "shadows, Whole their sum, Frame all passes, and Wall the frame by the CPU's clock. Lower is better, "
        "and the best trade-offs "
        "are orange.</p>\n"
        R"(<div class="card"><table><thead><tr><th>Case</th><th style="text-align:left">Map + shadow</th>)";
    for (const ReportColumn& column : columns) {
        html += fmt::format("<th>{}</th>", column.heading);
    }
    html += "</tr></thead><tbody>\n";
    for (const CaseResult& result : results.cases) {
        html += fmt::format(
            R"(<tr{}><td>{}</td><td><div class="bar"><i style="width:{:.1f}%"></i><i style="width:{:.1f}%"></i></div></td>)",
            std::ranges::count(best, &result) > 0 ? R"( class="best")" : "", caseName(result),
            100 * result.mapMs / slowest, 100 * result.shadowMs / slowest);
        for (const ReportColumn& column : columns) {
            html += reportCell(results, result, column);
        }
        html += "</tr>\n";
    }
    html += "</tbody></table></div>\n";
    std::string ties;
    for (const CaseResult& result : results.cases) {
        if (const std::vector<std::string> others = tiesOf(result, results); !others.empty()) {
            ties += fmt::format(" {} ties with {}.", result.subject.name, fmt::join(others, ", "));
        }
    }
    if (!ties.empty()) {
        html += fmt::format("<p>Some whole costs lie within each other's spread.{}</p>\n", escaped(ties));
    }
    for (const std::string& note : benchNotes(results)) {
        html += fmt::format("<p>{}</p>\n", escaped(note));
    }
    return html;
}

std::string workSection(const BenchResults& results) {
    std::string html =
        "<h2>Counted work</h2>\n<p>These figures do not depend on the hardware. Reads are per pixel. By the "
        "wave, "
        "each block of 8x4 invocations pays for its busiest member.</p>\n"
        R"(<div class="card"><table><thead><tr><th>Case</th><th>Map reads</th><th>Other reads</th>)"
        "<th>Reads by the wave</th><th>Texels cleared</th><th>Triangles drawn</th>"
        "<th>Draws</th><th>Dispatches</th><th>Barriers</th></tr></thead><tbody>\n";
    for (const CaseResult& result : results.cases) {
        if (const std::optional<Work>& work = result.work) {
            html += fmt::format(
                "<tr><td>{}</td><td>{:.2f}</td><td>{:.2f}</td><td>{:.2f}</td><td>{}</td><td>{}</td>"
                "<td>{}</td><td>{}</td><td>{}</td></tr>\n",
                caseName(result), work->reads.map, work->reads.other, work->reads.byWave, work->mapTexels,
                result.lightTriangles, work->commands.draws, work->commands.dispatches,
                work->commands.barriers);
        }
    }
    html += "</tbody></table></div>\n";
    if (BenchColumns(results).error) {
        html += fmt::format("<div class=\"card\">{}</div>\n", benchChart(results, costAxes()[1]));
    }
    return html;
}

// `caption` and `overlay` are HTML.
std::string reportFigure(const ColorImage& image, std::string_view alternative, std::string_view caption,
                         std::string_view overlay = {}) {
    return fmt::format(
        R"(<figure><div class="marked"><img alt="{}" src="{}">{}</div><figcaption>{}</figcaption></figure>)"
        "\n",
        escaped(alternative), dataAddress(image), overlay, caption);
}

std::string cropOutlines(const std::vector<Crop>& crops, glm::ivec2 imageSize) {
    std::string html;
    for (std::size_t i = 0; i < crops.size(); ++i) {
        const glm::vec2 corner = 100.0F * glm::vec2(crops[i].corner) / glm::vec2(imageSize);
        const glm::vec2 size = 100.0F * glm::vec2(crops[i].size) / glm::vec2(imageSize);
        html += fmt::format(
            R"(<b style="left:{:.2f}%;bottom:{:.2f}%;width:{:.2f}%;height:{:.2f}%"><span>{}</span></b>)",
            corner.x, corner.y, size.x, size.y, i + 1);
    }
    return html;
}

std::string cropSection(const BenchResults& results, std::size_t reference) {
    const ReferencePictures& pictures = results.references[reference];
    const ColorImage truth = greyPicture(pictures.traced.visibility);
    const int width = std::clamp(truth.size.x / 9, 48, 200);
    const std::vector<Crop> crops = tellingCrops(results, reference, {width, width * 3 / 4}, cropCount);
    const std::string outlines = cropOutlines(crops, truth.size);
    std::string html = fmt::format(
        "<h2>Where they differ most</h2>\n<p>The light's visibility, from black for none to white for all. "
        "The "
        "crops are the places where the cases disagree most.</p>\n<div class=\"card grid-of "
        "wide\">{}{}</div>\n",
        reportFigure(pictures.lit, "The scene", "The scene, lit with the reference", outlines),
        reportFigure(truth, "The reference", fmt::format("The reference: {} rays a pixel", results.rays),
                     outlines));
    for (std::size_t i = 0; i < crops.size(); ++i) {
        html += fmt::format(R"(<div class="card"><h3>Crop {}</h3><div class="grid-of crops">)", i + 1);
        html += reportFigure(cropped(truth, crops[i]), "reference",
                             R"(<span class="best name">reference</span>)");
        for (const CaseResult& result : results.cases) {
            if (result.reference == reference) {
                html += reportFigure(cropped(result.shadowPicture, crops[i]), result.subject.name,
                                     caseName(result));
            }
        }
        html += "</div></div>\n";
    }
    return html;
}

std::string errorMapSection(const BenchResults& results, std::size_t reference) {
    std::string html = fmt::format(
        "<h2>Error maps</h2>\n<p>Blue is too dark and red too light. Error counts on pixels that face the "
        "light and lie on no silhouette, crease "
        "or "
        "cut-out. A pixel is falsely dark or lit when it is wrong by more than {}.</p>\n<div class=\"card\">"
        "<div class=\"grid-of wide\">",
        falseThreshold);
    for (const CaseResult& result : results.cases) {
        if (result.reference == reference && result.error && !result.errorPicture.pixels.empty()) {
            html +=
                reportFigure(result.errorPicture, result.subject.name,
                             fmt::format("{} &middot; RMSE {:.4f}", caseName(result), result.error->rmse));
        }
    }
    return html + "</div></div>\n";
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

std::string benchReport(const BenchResults& results) {
    std::string html = fmt::format(
        R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Shadows in {0}</title>
<style>{1}</style></head><body>
<header><div><p class="brand">Penumbra benchmark</p><h1>Shadows in {0}</h1>
<p>{2} triangles, {3}, median of {4} frame{5}</p><p>{6}</p></div></header>
<main>
)",
        escaped(results.scene), reportStyle, results.triangles, escaped(benchConditions(results)),
        results.frames, results.frames == 1 ? "" : "s", escaped(results.renderer));
    if (BenchColumns(results).error) {
        html += fmt::format("<div class=\"card\">{}</div>\n", benchChart(results));
    }
    html += tableSection(results);
    html += BenchColumns(results).work ? workSection(results) : "";
    for (std::size_t reference = 0; reference < results.references.size(); ++reference) {
        html += cropSection(results, reference);
        html += errorMapSection(results, reference);
    }
    html += "<h2>Passes and settings</h2>\n<div class=\"card\">\n";
    for (const CaseResult& result : results.cases) {
        html += caseDetails(result, &result == &results.cases.front());
    }
    return html + "</div>\n</main></body></html>\n";
}

}  // namespace penumbra
