#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "app/checks.h"
#include "app/commands.h"
#include "app/console.h"
#include "app/headless.h"
#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "bench/benchmark.h"
#include "bench/view_means.h"
#include "gl/context.h"
#include "report/bench_formats.h"

namespace penumbra {
namespace {

struct BenchOutput {
    std::filesystem::path file;
    std::function<std::string(const BenchResults&)> format;
};

std::vector<Case> casesOver(const Settings& shared, const CommandLine& line) {
    if (line.bench.cases.empty()) {
        return allCases(shared, line.flags);
    }
    std::vector<Case> cases;
    for (const CaseRecipe& recipe : line.bench.cases) {
        cases.push_back(recipe.over(shared, line.flags));
    }
    return cases;
}

std::vector<BenchOutput> checkedOutputs(const CommandLine& line, const std::vector<Case>& cases) {
    const BenchRequest& bench = line.bench;
    std::vector<BenchOutput> outputs{
        {bench.json, benchJson},
        {bench.csv, benchCsv},
        {bench.chart, [&](const BenchResults& results) { return benchChart(results, *bench.chartAxis); }},
        {bench.report, benchReport}};
    std::erase_if(outputs, [](const BenchOutput& output) { return output.file.empty(); });
    std::vector<std::filesystem::path> inputs = line.presetFiles;
    inputs.push_back(line.launch.scene);
    if (!line.launch.walk.empty()) {
        inputs.push_back(pathFromUtf8(line.launch.walk));
    }
    for (const Case& subject : cases) {
        if (!subject.settings.light.list.lights().empty()) {
            inputs.push_back(pathFromUtf8(subject.settings.light.list.source()));
        }
        if (!subject.settings.technique.shader.empty()) {
            inputs.push_back(pathFromUtf8(subject.settings.technique.shader));
        }
    }
    checkOutputs({bench.json, bench.csv, bench.chart, bench.report}, std::move(inputs));
    return outputs;
}

void checkCases(const CommandLine& line, const std::vector<Case>& cases) {
    const Settings& shared = line.launch.settings;
    std::vector<Settings> pictures;
    for (const Case& subject : cases) {
        if (subject.settings.scene != shared.scene) {
            throw UsageError(fmt::format(
                "--case {}: all cases share one scene, so give --up and --ground as flags", subject.name));
        }
        checkSettings(subject.settings);
        pictures.push_back(subject.settings);
    }
    warnOfLightShape(pictures);
    warnOfIdleSettings(line.flags, pictures, line.bench.error, !line.launch.view.empty());
    for (std::size_t i = 0; i < line.bench.cases.size(); ++i) {
        warnOfIdleSettings(line.bench.cases[i].own, {&pictures[i], 1}, line.bench.error,
                           !line.launch.view.empty());
    }
    if (line.bench.cases.empty() && assigns(line.flags, "technique")) {
        printWarning(fmt::format("with no --case every technique is measured; for one, use --case {}",
                                 shared.technique.name));
    }
}

// A case may empty what the shared settings have filled in: a saved preset's "eye": null.
std::vector<Case> placedCases(const Settings& shared, const CommandLine& line) {
    std::vector<Case> cases = casesOver(shared, line);
    for (Case& subject : cases) {
        completeSettings(subject.settings, {.eye = shared.camera.eye.value(),
                                            .target = shared.camera.target.value(),
                                            .sunDir = shared.light.sunDir.value()});
    }
    return cases;
}

// Each case once for each thing that is to move.
std::vector<Case> inMotion(const std::vector<Case>& cases, const CommandLine& line, const Playback& playback,
                           int frames) {
    const bool plays = line.launch.play.value_or(false);
    std::vector<Motion> motions = line.bench.motions;
    if (motions.empty()) {
        motions = {playback.walk ? Motion::Walk : plays ? Motion::Objects : Motion::None};
    }
    std::vector<Case> moving;
    for (const Case& subject : cases) {
        for (const Motion motion : motions) {
            Case& made = moving.emplace_back(subject);
            made.motion = motion;
            made.playback = playback;
            made.playback.animation = plays || motion == Motion::Objects;
            made.name += motions.size() > 1
                             ? fmt::format(" ({})", motionNames.at(static_cast<std::size_t>(motion)))
                             : "";
            if (made.playback.animation) {
                endPlayAfter(made.settings, frames + settlingFrames(made.settings, true));
            }
        }
    }
    return moving;
}

BenchResults measureEachView(Headless& headless, const CommandLine& line) {
    const bool plays = line.launch.play.value_or(false);
    const bool moves = !line.bench.motions.empty() || plays || headless.walk;
    const std::vector<PlacedView> views =
        headless.walk ? headless.walk->moments(line.bench.walkMoments, plays) : headless.views;
    const BenchOptions options{.sampling = samplingFor(gl::isSoftwareRenderer(), line.frames, moves),
                               .error = line.bench.error,
                               .swimming = line.bench.swimming,
                               .count = line.bench.count,
                               .pictures = !line.bench.report.empty(),
                               .errorSize = line.bench.errorSize};
    ProgressLine progress;
    ViewMeans means;
    const std::size_t count = views.size();
    for (std::size_t index = 0; index < count; ++index) {
        const PlacedView& view = views[index];
        const std::string place = count > 1 ? fmt::format("{}, {} of {}: ", view.name, index + 1, count) : "";
        Benchmark benchmark(
            headless.programs, headless.gpuScene, headless.scene,
            inMotion(placedCases(view.settings, line), line, view.playback, options.sampling.framesDrawn()),
            options);
        while (!benchmark.finished()) {
            progress.show(place + benchmark.stage(),
                          (static_cast<float>(index) + benchmark.progress()) / static_cast<float>(count));
            benchmark.step();
        }
        means.add(view.name, benchmark.results());
    }
    return means.combined();
}

}  // namespace

void runBench(const CommandLine& line) {
    const std::vector<Case> unplaced = casesOver(line.launch.settings, line);
    checkCases(line, unplaced);
    const std::vector<BenchOutput> outputs = checkedOutputs(line, unplaced);
    checkPaths(line.launch);

    Headless headless(line.launch, Headless::Views::Any);
    checkSparesScene({line.bench.json, line.bench.csv, line.bench.chart, line.bench.report}, *headless.scene);
    const BenchResults results = measureEachView(headless, line);
    headless.checkDriver();

    const bool stdoutIsTaken = std::ranges::any_of(
        outputs, [](const BenchOutput& output) { return standardStreamAt(output.file) == stdout; });
    std::FILE* messages = stdoutIsTaken ? stderr : stdout;
    fmt::print(messages, "{}", benchTable(results));
    if (line.bench.passes) {
        fmt::print(messages, "{}", benchPasses(results));
    }
    for (const BenchOutput& output : outputs) {
        writeAtomically(output.file, output.format(results));
        fmt::print(messages, "Wrote {}\n", utf8FromPath(output.file));
    }
}

}  // namespace penumbra
