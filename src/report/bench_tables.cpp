#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "bench/statistics.h"
#include "report/bench_formats.h"
#include "settings/setting_json.h"

namespace penumbra {
namespace {

Json caseJson(const CaseResult& result) {
    constexpr std::array kindNames{"map", "shadow", "other"};
    Json json = {{"case", result.subject.name}, {"passes", Json::array()}};
    for (const gl::PassTime& pass : result.passes) {
        json["passes"].push_back({{"name", pass.name},
                                  {"ms", pass.ms},
                                  {"spread_ms", pass.spread},
                                  {"kind", kindNames.at(static_cast<std::size_t>(pass.kind))}});
    }
    json["map_ms"] = result.mapMs;
    json["shadow_ms"] = result.shadowMs;
    json["frame_ms"] = result.frameMs;
    json["wall_ms"] = result.wallMs;
    json["cpu_ms"] = result.cpuMs;
    json["spread"] = {{"map_ms", result.spread.map},
                      {"shadow_ms", result.spread.shadow},
                      {"whole_ms", result.spread.whole},
                      {"frame_ms", result.spread.frame},
                      {"wall_ms", result.spread.wall}};
    if (result.subject.motion != Motion::None) {
        json["motion"] = {{"moving", motionNames.at(static_cast<std::size_t>(result.subject.motion))},
                          {"map_ms_mean", result.mapFrames.mean},
                          {"map_ms_worst", result.mapFrames.worst},
                          {"whole_ms_mean", result.wholeFrames.mean},
                          {"whole_ms_worst", result.wholeFrames.worst}};
    }
    if (result.error) {
        json["rmse"] = result.error->rmse;
        json["rmse_all"] = result.error->rmseAll;
        json["false_dark"] = result.error->falseDark;
        json["false_lit"] = result.error->falseLit;
        json["scored_pixels"] = result.error->pixels;
        json["scored_frame"] = result.scoredFrame;
    }
    if (result.swimming) {
        json["swimming"] = *result.swimming;
    }
    json["map_bytes"] = result.mapBytes;
    json["target_bytes"] = result.targetBytes;
    json["camera_triangles"] = result.cameraTriangles;
    json["light_triangles"] = result.lightTriangles;
    if (result.work) {
        json["work"] = {
            {"map_reads", result.work->reads.map},       {"other_reads", result.work->reads.other},
            {"wave_reads", result.work->reads.byWave},   {"map_texels", result.work->mapTexels},
            {"draws", result.work->commands.draws},      {"dispatches", result.work->commands.dispatches},
            {"barriers", result.work->commands.barriers}};
    }
    json["batch"] = result.batch;
    json["rival"] = result.subject.rival;
    json["settings"] = settingsToJson(result.subject.settings);
    return json;
}

// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe leads it.
std::string csvText(std::string_view text) {
    const std::string plain = printable(text);
    const std::size_t first = plain.find_first_not_of(' ');
    const bool formula = first != std::string::npos && plain.find_first_of("=+-@", first) == first;
    std::string cell = formula ? "\"'" : "\"";
    for (std::size_t i = 0; i < plain.size(); ++i) {
        cell.append(plain[i] == '"' ? 2 : 1, plain[i]);
        // Where the list separator is a semicolon, a cell may start after one in spite of the quotes.
        if (plain[i] == ';' && plain.find_first_of("=+-@", i) != std::string::npos) {
            cell += '\'';
        }
    }
    return cell + '"';
}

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
    return table;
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
            return describe(result.subject.settings) == first;
        };
        return std::ranges::all_of(results.cases, agrees) ? first : std::string(otherwise);
    };
    const auto size = [](const Settings& settings) { return formatValue(settings.camera.size); };
    const auto light = [](const Settings& settings) {
        return settings.light.kind == LightKind::Sun
                   ? fmt::format("{:g}-degree sun", settings.light.sunAngle)
                   : formatValue(findSetting("light")->get(settings)) + " light";
    };
    std::string text =
        fmt::format("{}, timed at {}", shared(light, "several lights"), shared(size, "several sizes"));
    if (results.errorSize && BenchColumns(results).error) {
        text += fmt::format(", scored at {}", formatValue(*results.errorSize));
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

std::vector<std::string> benchNotes(const BenchResults& results) {
    std::vector<std::string> notes;
    int batches = 1;
    for (const CaseResult& result : results.cases) {
        const std::string name = printable(result.subject.name);
        if (result.error && result.error->pixels == 0) {
            notes.push_back(name + ": no pixel in view faces the light, so there is no error to measure.");
        } else if (result.error && result.scoredFrame > 1) {
            notes.push_back(fmt::format("{}: timed and scored {}; the error is that of frame {}.", name,
                                        result.subject.plays ? "in motion" : "at rest", result.scoredFrame));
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
    table += motionTable(results, nameWidth);
    table += columns.work ? workTable(results, nameWidth) : "";
    const std::vector<std::string> notes = benchNotes(results);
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

std::string benchJson(const BenchResults& results) {
    Json json = {{"version", 1},
                 {"renderer", results.renderer},
                 {"scene", results.scene},
                 {"triangles", results.triangles},
                 {"frames", results.frames}};
    if (BenchColumns(results).error) {
        json["rays"] = results.rays;
    }
    if (results.errorSize) {
        json["error_size"] = {results.errorSize->x, results.errorSize->y};
    }
    json["cases"] = Json::array();
    for (const CaseResult& result : results.cases) {
        json["cases"].push_back(caseJson(result));
    }
    return jsonText(json, 2) + '\n';
}

std::string benchCsv(const BenchResults& results) {
    std::string csv =
        "case,map_ms,shadow_ms,frame_ms,wall_ms,rmse,false_dark,false_lit,swimming,map_bytes,width,height,"
        "scene,renderer,rmse_all,light_triangles,map_reads,other_reads,wave_reads,map_texels,"
        "map_spread_ms,shadow_spread_ms,whole_spread_ms,cpu_ms,whole_ms,draws,dispatches,barriers\r\n";
    for (const CaseResult& result : results.cases) {
        const std::optional<Score>& error = result.error;
        const std::optional<Work>& work = result.work;
        csv += fmt::format(
            "{},{:.4f},{:.4f},{:.4f},{:.4f},{},{},{},{},{},{},{},{},{},{},", csvText(result.subject.name),
            result.mapMs, result.shadowMs, result.frameMs, result.wallMs,
            error ? fmt::format("{:.6f},{:.6f},{:.6f}", error->rmse, error->falseDark, error->falseLit)
                  : ",,",
            result.swimming ? fmt::format("{:.6f}", *result.swimming) : "", result.mapBytes,
            result.subject.settings.camera.size.x, result.subject.settings.camera.size.y,
            csvText(results.scene), csvText(results.renderer),
            error ? fmt::format("{:.6f}", error->rmseAll) : "", result.lightTriangles,
            work ? fmt::format("{:.4f},{:.4f},{:.4f},{}", work->reads.map, work->reads.other,
                               work->reads.byWave, work->mapTexels)
                 : ",,,");
        csv += fmt::format("{:.4f},{:.4f},{:.4f},{:.4f},{:.4f},{}\r\n", result.spread.map,
                           result.spread.shadow, result.spread.whole, result.cpuMs, result.wholeMs(),
                           work ? fmt::format("{},{},{}", work->commands.draws, work->commands.dispatches,
                                              work->commands.barriers)
                                : ",,");
    }
    return csv;
}

}  // namespace penumbra
