#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.h"
#include "bench/statistics.h"
#include "bench/view_means.h"
#include "report/bench_formats.h"
#include "report/verdict.h"

namespace penumbra {
namespace {

std::string tableRow(const CaseResult& result, const BenchColumns& columns, std::size_t nameWidth) {
    std::string row = fmt::format("{:<{}} {:>9.3f} {:>10.3f} {:>9.3f} {:>9.3f} {:>8.1f}",
                                  printable(result.subject.name), nameWidth, result.mapMs, result.shadowMs,
                                  result.frameMs, result.wallMs, mebibytes(result.mapBytes));
    if (columns.error && result.error) {
        row += fmt::format(" {:>8.4f} {:>10.2f}% {:>9.2f}%", result.error->rmse,
                           100 * result.error->falseDark, 100 * result.error->falseLit);
    }
    if (columns.swimming) {
        row += fmt::format(" {:>9}", result.swimming ? fmt::format("{:.5f}", *result.swimming) : "-");
    }
    row += fmt::format(" {:>9.3f}", result.wholeMs());
    return result.error ? row + fmt::format(" {:>9.4f}", result.error->rmseAll) : row;
}

std::string spreadTable(const BenchResults& results, std::size_t nameWidth) {
    std::string table =
        fmt::format("\n{:<{}}    map +-  shadow +-  frame +-   wall +-  whole +-    cpu_ms  ties with\n",
                    "case", nameWidth);
    for (const CaseResult& result : results.cases) {
        const TimeSpreads& spreads = result.spread;
        const std::vector<std::string> ties = tiesOf(result, results);
        table += fmt::format("{:<{}} {:>9.3f} {:>10.3f} {:>9.3f} {:>9.3f} {:>9.3f} {:>9.3f}  {}\n",
                             printable(result.subject.name), nameWidth, spreads.map, spreads.shadow,
                             spreads.frame, spreads.wall, spreads.whole, result.cpuMs,
                             ties.empty() ? "-" : fmt::format("{}", fmt::join(ties, ", ")));
    }
    return table;
}

std::string rayTable(const BenchResults& results, std::size_t nameWidth) {
    std::string rows;
    for (const CaseResult& result : results.cases) {
        if (const gl::ReadCounts counts = result.work.value_or(Work()).reads; counts.rays > 0) {
            rows += fmt::format("{:<{}} {:>9.2f} {:>11.1f} {:>13.1f}\n", printable(result.subject.name),
                                nameWidth, counts.rays, counts.nodes, counts.rayTriangles);
        }
    }
    return rows.empty()
               ? ""
               : fmt::format("\n{:<{}}      rays       nodes ray_triangles\n{}", "case", nameWidth, rows);
}

std::string transmittanceTable(const BenchResults& results, std::size_t nameWidth) {
    std::string rows;
    for (const CaseResult& result : results.cases) {
        if (result.transmittanceError) {
            rows += fmt::format("{:<{}} {:>19.4f}\n", printable(result.subject.name), nameWidth,
                                *result.transmittanceError);
        }
    }
    return rows.empty() ? rows : fmt::format("\n{:<{}}  rmse_transmittance\n{}", "case", nameWidth, rows);
}

std::string workTable(const BenchResults& results, std::size_t nameWidth) {
    std::string table = fmt::format(
        "\n{:<{}} map_reads other_reads wave_reads  map_texels  triangles   draws dispatches barriers\n",
        "case", nameWidth);
    for (const CaseResult& result : results.cases) {
        if (const std::optional<Work>& work = result.work) {
            table +=
                fmt::format("{:<{}} {:>9.2f} {:>11.2f} {:>10.2f} {:>11} {:>10} {:>7} {:>10} {:>8}\n",
                            printable(result.subject.name), nameWidth, work->reads.map, work->reads.other,
                            work->reads.byWave, work->mapTexels, result.lightTriangles, work->commands.draws,
                            work->commands.dispatches, work->commands.barriers);
        }
    }
    return table + rayTable(results, nameWidth);
}

std::string motionTable(const BenchResults& results, std::size_t nameWidth) {
    std::string rows;
    for (const CaseResult& result : results.cases) {
        if (result.subject.motion != Motion::None) {
            rows += fmt::format("{:<{}} {:>8} {:>9.3f} {:>10.3f} {:>11.3f} {:>12.3f}\n",
                                printable(result.subject.name), nameWidth,
                                motionNames.at(static_cast<std::size_t>(result.subject.motion)),
                                result.mapFrames.mean, result.mapFrames.worst, result.wholeFrames.mean,
                                result.wholeFrames.worst);
        }
    }
    return rows.empty() ? rows
                        : fmt::format("\n{:<{}}   moving  map_mean  map_worst  whole_mean  whole_worst\n{}",
                                      "case", nameWidth, rows);
}

std::string errorCell(const CaseResult& result) {
    return result.hasError() ? fmt::format("{:.4f}", errorOf(result)) : "-";
}

std::string ratioCells(const std::optional<MeanAndWorst>& ratios) {
    return ratios ? fmt::format("{:>10.2f} {:>6.2f}", ratios->mean, ratios->worst)
                  : fmt::format("{:>10} {:>6}", "-", "-");
}

std::string worstTable(const BenchResults& results, std::size_t nameWidth) {
    const CaseResult& baseline = baselineOf(results);
    std::string table = fmt::format(
        "\nRatios are to {}, in each view.\n{:<{}} cost_ratio  worst error_ratio  worst  worst_ms "
        "worst_rmse_all  worst_view\n",
        printable(baseline.subject.name), "case", nameWidth);
    for (const CaseResult& result : results.cases) {
        const Ratios ratios = ratiosOf(result, baseline);
        const CaseResult& worst = worstViewOf(result);
        const double slowest = std::ranges::max_element(result.views, {}, &CaseResult::wholeMs)->wholeMs();
        table += fmt::format("{:<{}} {}  {} {:>9.3f} {:>14}  {}\n", printable(result.subject.name), nameWidth,
                             ratioCells(ratios.cost), ratioCells(ratios.error), slowest, errorCell(worst),
                             printable(worst.view));
    }
    return table;
}

std::string eachViewTable(const BenchResults& results, std::size_t nameWidth) {
    std::string table =
        fmt::format("\n{:<{}}    map_ms  shadow_ms  whole_ms  rmse_all  view\n", "case", nameWidth);
    for (std::size_t index = 0; index < results.viewCount(); ++index) {
        for (const CaseResult& result : results.cases) {
            const CaseResult& view = result.views[index];
            table += fmt::format("{:<{}} {:>9.3f} {:>10.3f} {:>9.3f} {:>9}  {}\n",
                                 printable(result.subject.name), nameWidth, view.mapMs, view.shadowMs,
                                 view.wholeMs(), errorCell(view), printable(view.view));
        }
    }
    return table;
}

}  // namespace

BenchColumns::BenchColumns(const BenchResults& results) {
    for (const CaseResult& result : results.cases) {
        error = error || result.error;
        swimming = swimming || result.swimming;
        work = work || result.work;
    }
}

std::string benchConditions(const BenchResults& results) {
    if (results.cases.empty()) {
        return {};
    }
    const auto shared = [&](const auto& describe, std::string_view otherwise) {
        const std::string first = describe(results.cases.front().subject.settings);
        const auto agrees = [&](const CaseResult& result) {
            return std::ranges::all_of(result.eachView(), [&](const CaseResult& view) {
                return describe(view.subject.settings) == first;
            });
        };
        return std::ranges::all_of(results.cases, agrees) ? first : std::string(otherwise);
    };
    const auto size = [](const Settings& settings) { return formatValue(settings.camera.size); };
    const auto light = [](const Settings& settings) {
        if (const LightList& list = settings.light.list; list.isOn()) {
            return list.isOfScene() ? std::string("the scene's lights")
                                    : fmt::format("{} light{}", list.lights().size(),
                                                  list.lights().size() == 1 ? "" : "s");
        }
        return settings.light.kind == LightKind::Sun
                   ? fmt::format("{:g}-degree sun", settings.light.sunAngle)
                   : formatValue(findSetting("light")->get(settings)) + " light";
    };
    std::string text =
        fmt::format("{}, timed at {}", shared(light, "several lights"), shared(size, "several sizes"));
    if (results.errorSize && BenchColumns(results).error) {
        text += fmt::format(", scored at {}", formatValue(*results.errorSize));
    }
    if (results.viewCount() > 1) {
        text += fmt::format(", mean of {} views", results.viewCount());
    }
    return text;
}

std::vector<std::string> tiesOf(const CaseResult& result, const BenchResults& results) {
    std::vector<std::string> names;
    for (const CaseResult& other : results.cases) {
        if (&other != &result &&
            withinSpread(result.wholeMs(), result.spread.whole, other.wholeMs(), other.spread.whole)) {
            names.push_back(printable(other.subject.name));
        }
    }
    return names;
}

std::string warningOf(const CaseResult& result) {
    return emptyScoreWarning(result.error.value_or(Score()), result.subject.settings.light.kind);
}

std::vector<std::string> benchWarnings(const BenchResults& results) {
    std::vector<std::string> warnings;
    if (!results.sceneWarning.empty()) {
        warnings.push_back(results.sceneWarning);
    }
    for (const CaseResult& result : results.cases) {
        for (const CaseResult& view : result.eachView()) {
            std::string warning = warningOf(view);
            if (warning.empty()) {
                continue;
            }
            if (results.viewCount() > 1) {
                warning = fmt::format("{}: {}{}", printable(view.view), warning,
                                      result.hasError() ? " This view is left out of the mean errors." : "");
            }
            if (std::ranges::count(warnings, warning) == 0) {
                warnings.push_back(warning);
            }
        }
    }
    return warnings;
}

std::vector<std::string> benchNotes(const BenchResults& results) {
    std::vector<std::string> notes;
    int batches = 1;
    for (const CaseResult& result : results.cases) {
        const std::string name = printable(result.subject.name);
        if (result.error && result.scoredFrame > 1) {
            notes.push_back(fmt::format("{}: timed and scored {}; the error is that of frame {}.", name,
                                        result.subject.playback.moves() ? "in motion" : "at rest",
                                        result.scoredFrame));
        }
        if (result.unsteady) {
            notes.push_back(name + ": its time did not settle. Is something else using the GPU?");
        }
        batches = std::max(batches, result.batch + 1);
    }
    if (batches > 1) {
        notes.push_back(fmt::format("To save memory, the cases were interleaved in {} batches.", batches));
    }
    return notes;
}

std::string benchTable(const BenchResults& results) {
    const BenchColumns columns(results);
    std::size_t nameWidth = 4;
    for (const CaseResult& result : results.cases) {
        nameWidth = std::max(nameWidth, result.subject.name.size());
    }
    std::string table = fmt::format("{}\n{}: {} triangles, {}, median of {} frame{}\n\n",
                                    printable(results.renderer), printable(results.scene), results.triangles,
                                    benchConditions(results), results.frames, results.frames == 1 ? "" : "s");
    table += fmt::format("{:<{}}    map_ms  shadow_ms  frame_ms   wall_ms  map_MiB{}{}  whole_ms{}\n", "case",
                         nameWidth, columns.error ? "     rmse  false_dark  false_lit" : "",
                         columns.swimming ? "  swimming" : "", columns.error ? "  rmse_all" : "");
    for (const CaseResult& result : results.cases) {
        table += tableRow(result, columns, nameWidth) + '\n';
    }
    table += results.frames > 1 ? spreadTable(results, nameWidth) : "";
    table += transmittanceTable(results, nameWidth) + motionTable(results, nameWidth);
    table += columns.work ? workTable(results, nameWidth) : "";
    if (results.viewCount() > 1) {
        table += eachViewTable(results, nameWidth) + worstTable(results, nameWidth);
    }
    std::vector<std::string> notes = benchNotes(results);
    std::ranges::copy(benchWarnings(results), std::back_inserter(notes));
    std::ranges::copy(benchVerdict(results), std::back_inserter(notes));
    return notes.empty() ? table : fmt::format("{}\n{}\n", table, fmt::join(notes, "\n"));
}

std::string benchPasses(const BenchResults& results) {
    std::string list;
    for (const CaseResult& result : results.cases) {
        list += fmt::format("\n{}\n", printable(result.subject.name));
        for (const gl::PassTime& pass : result.passes) {
            list +=
                fmt::format("  {:<28} {:>9.3f} ms +- {:.3f}\n", printable(pass.name), pass.ms, pass.spread);
        }
    }
    return list;
}

}  // namespace penumbra
