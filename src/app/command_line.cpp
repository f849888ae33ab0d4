#include "app/command_line.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "app/flags.h"
#include "app/placed_walk.h"
#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "base/text.h"
#include "bench/preset_library.h"
#include "shadows/technique_list.h"
#include "truth/reference.h"

namespace penumbra {
namespace {

// A flag that is no setting, read and checked as `like` would be.
template <typename Value>
std::optional<Value> flagValue(const GivenFlags& given, std::string_view name, const Setting& like) {
    if (!given.has(name)) {
        return std::nullopt;
    }
    return std::get<Value>(parseAssignment(like, given.last(name), fmt::format("--{}", name)).value);
}

std::optional<bool> switchValue(const GivenFlags& given, std::string_view name) {
    return flagValue<bool>(given, name, {.kind = SettingKind::Switch});
}

std::filesystem::path pathValue(const GivenFlags& given, std::string_view name) {
    if (given.has(name) && given.last(name).empty()) {
        throw UsageError(fmt::format("--{} is empty: give it a path", name));
    }
    return pathFromUtf8(given.last(name));
}

Command takeCommand(std::vector<std::string>& arguments) {
    const auto index =
        std::ranges::find(commandNames, arguments.empty() ? "" : arguments[0]) - commandNames.begin();
    if (index == std::ssize(commandNames)) {
        return Command::Window;
    }
    arguments.erase(arguments.begin());
    return static_cast<Command>(index + 1);
}

// A first word that is no file and nearly a command is more likely a slip than a missing scene.
void refuseMistypedCommand(const std::string& word) {
    const std::string advice =
        word.starts_with("bench") ? " Did you mean bench?" : suggestion(word, commandNames);
    std::error_code unreadable;
    if (!advice.empty() && !word.starts_with('-') && word.find_first_of("./") == std::string::npos &&
        !std::filesystem::exists(pathFromUtf8(word), unreadable)) {
        throw UsageError(fmt::format("\"{}\" is no command or scene.{}", word, advice));
    }
}

Assignments settingFlags(const GivenFlags& given) {
    Assignments flags;
    for (const Setting& setting : allSettings()) {
        for (const std::string_view key : {setting.spotKey, setting.key}) {
            for (const std::string& text : given.all(key)) {
                flags.push_back(parseAssignment(setting, text, fmt::format("--{}", key)));
            }
        }
    }
    return flags;
}

// Whether all that was asked for works under a list of lights.
bool suitsSceneLights(const CommandLine& line) {
    const auto suits = [](Settings settings) {
        const TechniqueSettings& technique = settings.technique;
        const bool needsOneLight =
            technique.refine || technique.checkerboard != Checkerboard::Off || runsExport(settings);
        settings.light.list = LightList::ofScene();
        return !needsOneLight && whyNotListed(settings).empty();
    };
    // Another renderer's mask is of one light, and a benchmark of every technique has some that serve only
    // one.
    const bool ofOneLight =
        line.command == Command::Score || (line.command == Command::Bench && line.bench.cases.empty());
    return !ofOneLight && suits(line.launch.settings) &&
           std::ranges::all_of(line.bench.cases, [&](const CaseRecipe& recipe) {
               return suits(recipe.over(line.launch.settings, line.flags).settings);
           });
}

void readLaunch(const GivenFlags& given, CommandLine& line) {
    Launch& launch = line.launch;
    launch.scene = given.scene.empty() ? atriumFile() : pathFromUtf8(given.scene);
    launch.view = given.last("view");
    launch.walk = utf8FromPath(pathValue(given, "walk"));
    if (!launch.walk.empty() && (assigns(line.flags, "eye") || assigns(line.flags, "target"))) {
        throw UsageError("--walk places the camera: leave out --eye and --target");
    }
    launch.shaderDirectory = given.has("shader-dir") ? pathValue(given, "shader-dir") : shaderDirectory();
    launch.dumpShaders = pathValue(given, "dump-shaders");
    launch.glDebug = switchValue(given, "gl-debug").value_or(false);
    launch.gpu = given.last("gpu");
    launch.vsync = switchValue(given, "vsync").value_or(true);
    launch.play = switchValue(given, "play");
    launch.uiScale =
        flagValue<double>(given, "ui-scale", {.kind = SettingKind::Real, .min = 0.5, .max = 4}).value_or(0);

    Assignments all;
    if (line.command == Command::Window) {
        launch.settings.technique.name = "layered";
    }
    for (const std::string& name : given.all("preset")) {
        Preset preset = loadNamedPreset(name);
        line.presetFiles.push_back(preset.file);
        chooseShaderTechnique(preset.values);
        std::ranges::copy(preset.values, std::back_inserter(all));
        std::ranges::copy(preset.warnings, std::back_inserter(line.warnings));
    }
    // --view is a flag, so its camera and sun win over a preset's.
    std::erase_if(all, [&](const Assignment& assignment) {
        const std::string_view key = assignment.setting->key;
        return !launch.view.empty() && (key == "eye" || key == "target" || key == "fov" || key == "sun-dir");
    });
    Assignments flags = line.flags;
    chooseShaderTechnique(flags);
    std::ranges::copy(settingsOfExport(flags), std::back_inserter(all));
    std::ranges::copy(flags, std::back_inserter(all));
    assign(launch.settings, all);
    LightSettings& light = launch.settings.light;
    for (const std::string& warning : light.list.warnings()) {
        line.warnings.push_back(fmt::format("{}: {}", light.list.source(), warning));
    }
    // A list needs no sun, so a camera that is given is then enough to spare the search for views.
    if (light.list.isOn() && !light.sunDir) {
        light.sunDir = glm::dvec3(0, 1, 0);
    }
    const auto placesOwn = [](const CaseRecipe& recipe) {
        return placesCameraOrLight(recipe.own) || placesCameraOrLight(recipe.fromPresets);
    };
    if (launch.view.empty() && !placesCameraOrLight(all) &&
        std::ranges::none_of(line.bench.cases, placesOwn)) {
        // Seeded views must be the ones that --view names, so they get no ground and no lamp.
        const bool seeded =
            launch.walk == automaticWalkName || (line.command == Command::Tune && launch.walk.empty());
        launch.guessable = {.views = !seeded,
                            .up = !assigns(all, "up"),
                            .ground = !assigns(all, "ground"),
                            .plays = launch.settings.animation.time >= 0 ||
                                     launch.play.value_or(line.command == Command::Window),
                            .animation = launch.settings.animation,
                            .lights = suitsSceneLights(line)};
        if (!seeded && !assigns(all, "auto-exposure") && !hasStoredViews(launch.scene)) {
            launch.settings.display.autoExposure = true;
        }
    } else if (launch.view.empty() && !assigns(all, "eye") && !assigns(all, "up") &&
               !assigns(all, "ground") && !given.scene.empty() && !hasStoredViews(launch.scene)) {
        line.hints.emplace_back(
            "With a camera or light flag nothing is guessed; a lone object may need --ground, and a CAD "
            "model --up z");
    }
    launch.sizeGiven = assigns(all, "size");
    launch.fovGiven = assigns(all, "fov");
    std::ranges::copy_if(all, std::back_inserter(launch.givenLight),
                         [](const Assignment& each) { return each.setting->group == SettingGroup::Light; });
}

std::filesystem::path pngValue(const GivenFlags& given) {
    std::filesystem::path file = pathValue(given, "out");
    if (!file.empty() && lowerCase(utf8FromPath(file.extension())) != ".png") {
        throw UsageError(fmt::format("--out {}: the picture is a PNG, so give a name that ends in .png",
                                     given.last("out")));
    }
    return file;
}

void readExport(const GivenFlags& given, CommandLine& line) {
    line.out = pathValue(given, "out");
    if (line.out.empty()) {
        throw UsageError("export needs a folder to write: add --out DIR");
    }
    if (!given.scene.empty()) {
        throw UsageError(fmt::format(
            "export takes no scene, so what is \"{}\"? Name the technique with --technique", given.scene));
    }
    const auto language =
        flagValue<std::string>(given, "language", {.kind = SettingKind::Choice, .choices = {"glsl", "hlsl"}});
    line.language = language == "hlsl" ? ShaderLanguage::Hlsl : ShaderLanguage::Glsl;
}

void readScore(const GivenFlags& given, CommandLine& line) {
    line.out = pngValue(given);
    line.score = {pathValue(given, "mask"),
                  {switchValue(given, "srgb").value_or(false), switchValue(given, "invert").value_or(false),
                   switchValue(given, "flip").value_or(false)},
                  pathValue(given, "json")};
    if (line.score.mask.empty()) {
        throw UsageError("score needs a picture of visibility: add --mask FILE.png");
    }
}

void readRender(const GivenFlags& given, CommandLine& line) {
    line.out = pathValue(given, "out");
    line.writesRadiance = lowerCase(utf8FromPath(line.out.extension())) == ".hdr";
    if (!line.writesRadiance && pngValue(given).empty()) {
        throw UsageError("render needs a file to write: add --out FILE.png");
    }
}

void readBench(const GivenFlags& given, CommandLine& line) {
    BenchRequest& bench = line.bench;
    for (const std::string& text : given.all("case")) {
        bench.cases.push_back(parseCase(text));
        std::ranges::copy(bench.cases.back().presetFiles, std::back_inserter(line.presetFiles));
        std::ranges::copy(bench.cases.back().warnings, std::back_inserter(line.warnings));
    }
    const Setting moving{.kind = SettingKind::Choice,
                         .choices = {motionNames.begin() + 1, motionNames.end() - 1}};
    for (const std::string& text : given.all("moving")) {
        const std::string name = std::get<std::string>(parseAssignment(moving, text, "--moving").value);
        bench.motions.push_back(
            static_cast<Motion>(std::ranges::find(motionNames, name) - motionNames.begin()));
    }
    if (given.has("walk") && given.has("moving")) {
        throw UsageError(
            "--walk says what moves: leave out --moving, and add --play for the scene's animation");
    }
    bench.walkMoments =
        flagValue<int>(given, "walk-moments", {.kind = SettingKind::Integer, .min = 1, .max = 1000})
            .value_or(bench.walkMoments);
    bench.passes = switchValue(given, "passes").value_or(false);
    Setting axis{.kind = SettingKind::Choice};
    std::ranges::transform(costAxes(), std::back_inserter(axis.choices), &CostAxis::name);
    if (const auto name = flagValue<std::string>(given, "chart-axis", axis)) {
        bench.chartAxis = &*std::ranges::find(costAxes(), *name, &CostAxis::name);
    }
    bench.count = switchValue(given, "count").value_or(false) || bench.chartAxis->counted;
    bench.json = pathValue(given, "json");
    bench.csv = pathValue(given, "csv");
    bench.report = pathValue(given, "report");
    bench.chart = pathValue(given, "chart");
    bench.errorSize = flagValue<glm::ivec2>(given, "error-size", *findSetting("size"));

    const bool wantsError = bench.cases.empty() || given.has("report") || given.has("chart") ||
                            given.has("walk") || (bench.errorSize && !given.has("swimming"));
    bench.error = switchValue(given, "error").value_or(wantsError);
    bench.swimming = switchValue(given, "swimming").value_or(bench.error);
    if (given.has("chart") && !bench.error) {
        throw UsageError("--chart plots error against time: leave out --error off");
    }
}

void readTune(const GivenFlags& given, CommandLine& line) {
    line.tune.budgetMs = flagValue<double>(
        given, "budget", {.kind = SettingKind::Real, .min = -1e9, .max = 1e9, .unit = "milliseconds"});
    if (line.tune.budgetMs && *line.tune.budgetMs <= 0) {
        throw UsageError(
            fmt::format("--budget {}: no shadow is free. Give the milliseconds that the map and the shadow "
                        "passes may take "
                        "in a frame, which must be over 0",
                        given.last("budget")));
    }
    line.tune.minutes =
        flagValue<double>(given, "minutes", {.kind = SettingKind::Real, .min = 0.05, .max = 1440})
            .value_or(line.tune.minutes);
    line.out = pathValue(given, "out");
    if (line.out.empty()) {
        throw UsageError("tune needs a folder to write: add --out DIR");
    }
}

}  // namespace

CommandLine parseCommandLine(std::vector<std::string> arguments) {
    CommandLine line;
    line.command = takeCommand(arguments);
    const auto mentions = [&](std::string_view word) { return std::ranges::count(arguments, word) > 0; };
    if (mentions("--help") || mentions("-h") || (!arguments.empty() && arguments[0] == "help")) {
        return {.command = Command::Help, .help = helpText(line.command)};
    }
    if (mentions("--version")) {
        return {.command = Command::Version};
    }
    const auto listsGpus = [](const auto& flag, const auto& value) {
        return flag == "--gpu" && value == "list";
    };
    if (mentions("--gpu=list") || std::ranges::adjacent_find(arguments, listsGpus) != arguments.end()) {
        return {.command = Command::ListGpus};
    }
    if (line.command == Command::Window && !arguments.empty()) {
        refuseMistypedCommand(arguments[0]);
    }
    const GivenFlags given = readFlags(line.command, arguments);
    if (std::ranges::count(commandNames, given.scene) > 0) {
        throw UsageError(
            fmt::format("a command comes first, and once: penumbra {} [SCENE] [OPTIONS]", given.scene));
    }
    line.flags = settingFlags(given);
    line.frames = flagValue<int>(given, "frames", {.kind = SettingKind::Integer, .min = 1, .max = 10000});
    if (line.command == Command::Render) {
        readRender(given, line);
    } else if (line.command == Command::Bench) {
        readBench(given, line);
    } else if (line.command == Command::Export) {
        readExport(given, line);
    } else if (line.command == Command::Score) {
        readScore(given, line);
    } else if (line.command == Command::Tune) {
        readTune(given, line);
    } else if (line.command == Command::Check && !given.scene.empty()) {
        throw UsageError("check draws scenes of its own. To measure yours, use penumbra bench");
    }
    readLaunch(given, line);
    return line;
}

}  // namespace penumbra
