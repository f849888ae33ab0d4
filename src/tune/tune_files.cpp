#include "tune/tune_files.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "base/owned_folder.h"
#include "base/text.h"
#include "report/bench_formats.h"
#include "report/verdict.h"
#include "settings/preset.h"
#include "settings/setting_json.h"
#include "settings/shell_command.h"
#include "tune/search_space.h"
#include "tune/tune_page.h"
#include "tune/tuner.h"

namespace penumbra {
namespace {

constexpr std::string_view tuneCommand = "tune";
constexpr const char* tuneJsonName = "tune.json";

// It has no camera and no light, so that it suits any view.
std::string presetOf(const TuneResults& results, std::size_t rank) {
    const CaseResult& point = results.point(rank);
    Settings settings = point.subject.settings;
    if (std::string& shader = settings.technique.shader; !shader.empty()) {
        shader = utf8FromPath(std::filesystem::absolute(pathFromUtf8(shader)));
    }
    Assignments values = shadowSettingsOf(settings);
    if (settings.display.taa) {
        values.push_back({findSetting("taa"), true});
    }
    return formatPreset(values, point.subject.name,
                        fmt::format("Tuned for {}, {}, on {}.", results.measured.scene,
                                    benchConditions(results.measured), results.measured.renderer));
}

Json figuresOf(const CaseResult& result) {
    return {{"case", caseTextOf(result.subject.settings)},
            {"whole_ms", result.wholeMs()},
            {"spread_ms", result.spread.whole},
            {"map_ms", result.mapMs},
            {"shadow_ms", result.shadowMs},
            {"rmse_all", errorOf(result)},
            {"map_bytes", result.mapBytes}};
}

Json presetFilesOf(const std::vector<std::size_t>& ranks) {
    Json files = Json::array();
    for (const std::size_t rank : ranks) {
        files.push_back(presetFileOf(rank));
    }
    return files;
}

std::string tuneJson(const TuneResults& results) {
    Json json = {{"version", 1}};
    for (std::size_t rank = 0; rank < results.frontier.size(); ++rank) {
        Json entry = {{"preset", presetFileOf(rank)}};
        entry.update(figuresOf(results.point(rank)));
        const Ties ties = tiesAt(results, rank);
        entry["ties_in_cost"] = presetFilesOf(ties.inCost);
        entry["ties_in_error"] = presetFilesOf(ties.inError);
        json["frontier"].push_back(entry);
    }
    json["choice"] = presetFileOf(results.choice);
    json["budget_ms"] = results.budgetMs ? Json(*results.budgetMs) : Json();
    json["fits_budget"] = results.fitsBudget;
    json["baseline"] = figuresOf(results.baseline());
    json["tuned_on"] = results.tunedOn;
    for (const CaseResult& view : results.baseline().eachView()) {
        json["reported_on"].push_back(view.view);
    }
    json["tried"] = results.tried;
    json["scene"] = results.measured.scene;
    json["renderer"] = results.measured.renderer;
    json["warnings"] = results.warnings;
    return jsonText(json, 2) + '\n';
}

}  // namespace

void checkTuneFolder(const std::filesystem::path& folder) {
    std::vector<std::string> names{tunePageName, tuneJsonName};
    for (std::size_t rank = 0; rank < mostFrontierPoints; ++rank) {
        names.push_back(presetFileOf(rank));
    }
    checkOwnedFolder(names, folder, tuneCommand);
}

void writeTuneFolder(const TuneResults& results, const std::filesystem::path& folder) {
    FileSet files{{tuneJsonName, tuneJson(results)},
                  {tunePageName, tunePage(results, exportCommandOf(results, folder))}};
    for (std::size_t rank = 0; rank < results.frontier.size(); ++rank) {
        files[presetFileOf(rank)] = presetOf(results, rank);
    }
    writeOwnedFolder(files, folder, tuneCommand);
}

std::string tuneTable(const TuneResults& results) {
    std::string table =
        fmt::format("{}\n{}: {}\n\npreset   whole_ms       +-  rmse_all  cost_ratio  error_ratio  case\n",
                    printable(results.measured.renderer), printable(results.measured.scene),
                    benchConditions(results.measured));
    const auto addRow = [&](std::string_view name, const CaseResult& result) {
        const Ratios ratios = ratiosOf(result, results.baseline());
        table += fmt::format("{:<8} {:>8.3f} {:>8.3f} {:>9.4f} {:>11.2f} {:>12.2f}  {}\n", name,
                             result.wholeMs(), result.spread.whole, errorOf(result), ratios.cost.mean,
                             ratios.error.value_or(MeanAndWorst{1, 1}).mean,
                             printable(caseTextOf(result.subject.settings)));
    };
    for (std::size_t rank = 0; rank < results.frontier.size(); ++rank) {
        addRow(presetFileOf(rank), results.point(rank));
    }
    addRow("baseline", results.baseline());
    std::vector<std::string> notes;
    std::ranges::transform(results.warnings, std::back_inserter(notes), printable);
    std::ranges::move(tuneVerdict(results), std::back_inserter(notes));
    return fmt::format("{}\n{}\n", table, fmt::join(notes, "\n"));
}

std::string exportCommandOf(const TuneResults& results, const std::filesystem::path& folder) {
    const Settings& settings = results.point(results.choice).subject.settings;
    const std::string light = settings.light.list.isOn()
                                  ? " --lights " + shellWord(settings.light.list.source())
                              : settings.light.kind == LightKind::Sun
                                  ? ""
                                  : " --light " + formatValue(findSetting("light")->get(settings));
    return fmt::format("penumbra export --preset {}{} --language glsl --out shadows",
                       shellWord(utf8FromPath(folder / presetFileOf(results.choice))), light);
}

}  // namespace penumbra
