// The benchmark's results for programs: JSON and CSV.
#include <array>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "bench/view_means.h"
#include "report/bench_formats.h"
#include "settings/setting_json.h"

namespace penumbra {
namespace {

void addFigures(Json& json, const CaseResult& result) {
    constexpr std::array kindNames{"map", "shadow", "other"};
    json["passes"] = Json::array();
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
    if (result.transmittanceError) {
        json["rmse_transmittance"] = *result.transmittanceError;
    }
    if (const std::string warning = warningOf(result); !warning.empty()) {
        json["warning"] = warning;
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
            {"map_reads", result.work->reads.map},        {"other_reads", result.work->reads.other},
            {"wave_reads", result.work->reads.byWave},    {"map_texels", result.work->mapTexels},
            {"draws", result.work->commands.draws},       {"dispatches", result.work->commands.dispatches},
            {"barriers", result.work->commands.barriers}, {"rays", result.work->reads.rays},
            {"nodes", result.work->reads.nodes},          {"ray_triangles", result.work->reads.rayTriangles}};
    }
}

Json caseJson(const CaseResult& result) {
    Json json = {{"case", result.subject.name}};
    addFigures(json, result);
    json["batch"] = result.batch;
    json["rival"] = result.subject.rival;
    json["settings"] = settingsToJson(result.subject.settings);
    for (const CaseResult& view : result.views) {
        Json entry = {{"view", view.view}};
        addFigures(entry, view);
        json["views"].push_back(entry);
    }
    if (!result.views.empty()) {
        json["worst_view"] = worstViewOf(result).view;
    }
    return json;
}

// The camera and the light, with which `render` would draw it again.
Json viewJson(const CaseResult& view) {
    const Json all = settingsToJson(view.subject.settings);
    Json json = {{"view", view.view}};
    for (const Setting& setting : allSettings()) {
        const std::string key(setting.key);
        if ((setting.group == SettingGroup::Camera || setting.group == SettingGroup::Light) &&
            all.contains(key)) {
            json["settings"][key] = all[key];
        }
    }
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

}  // namespace

std::string benchJson(const BenchResults& results) {
    Json json = {{"version", 1},
                 {"renderer", results.renderer},
                 {"scene", results.scene},
                 {"triangles", results.triangles},
                 {"frames", results.frames}};
    if (!results.sceneWarning.empty()) {
        json["warning"] = results.sceneWarning;
    }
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
    for (std::size_t index = 0; index < results.viewCount(); ++index) {
        json["views"].push_back(viewJson(results.cases.front().eachView()[index]));
    }
    return jsonText(json, 2) + '\n';
}

std::string benchCsv(const BenchResults& results) {
    std::string csv =
        "case,map_ms,shadow_ms,frame_ms,wall_ms,rmse,false_dark,false_lit,swimming,map_bytes,width,height,"
        "scene,renderer,rmse_all,light_triangles,map_reads,other_reads,wave_reads,map_texels,"
        "map_spread_ms,shadow_spread_ms,whole_spread_ms,cpu_ms,whole_ms,draws,dispatches,barriers,views,"
        "worst_view,worst_rmse_all,warning,rays,nodes,ray_triangles,rmse_transmittance\r\n";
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
        csv += fmt::format("{:.4f},{:.4f},{:.4f},{:.4f},{:.4f},{},", result.spread.map, result.spread.shadow,
                           result.spread.whole, result.cpuMs, result.wholeMs(),
                           work ? fmt::format("{},{},{}", work->commands.draws, work->commands.dispatches,
                                              work->commands.barriers)
                                : ",,");
        const CaseResult& worst = worstViewOf(result);
        csv +=
            fmt::format("{},{},{},{},{},{}\r\n", results.viewCount(), csvText(worst.view),
                        error ? fmt::format("{:.6f}", errorOf(worst)) : "", csvText(warningOf(result)),
                        work ? fmt::format("{:.4f},{:.4f},{:.4f}", work->reads.rays, work->reads.nodes,
                                           work->reads.rayTriangles)
                             : ",,",
                        result.transmittanceError ? fmt::format("{:.6f}", *result.transmittanceError) : "");
    }
    return csv;
}

}  // namespace penumbra
