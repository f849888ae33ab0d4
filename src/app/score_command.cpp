#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "app/checks.h"
#include "app/commands.h"
#include "app/console.h"
#include "app/headless.h"
#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "base/text.h"
#include "render/renderer.h"
#include "settings/setting_json.h"
#include "truth/score.h"

namespace penumbra {
namespace {

Launch sizedFor(const FloatImage& picture, const CommandLine& line) {
    Launch launch = line.launch;
    const glm::ivec2 given = launch.settings.camera.size;
    if (launch.sizeGiven && given != picture.size) {
        throw UsageError(fmt::format(
            "{} is {}x{}, but --size or a preset says {}x{}: leave that out, or render the picture again",
            utf8FromPath(line.score.mask), picture.size.x, picture.size.y, given.x, given.y));
    }
    if (const Setting& size = *findSetting("size"); !accepts(size, picture.size)) {
        throw Error(fmt::format("{} is {}x{}, and must be {}", utf8FromPath(line.score.mask), picture.size.x,
                                picture.size.y, describeValues(size)));
    }
    launch.settings.camera.size = picture.size;
    return launch;
}

std::string scoreJson(const Score& error, const std::string& advice, const Settings& settings,
                      const CommandLine& line) {
    const Json figures{
        {"version", 1},
        {"mask", printable(utf8FromPath(line.score.mask))},
        {"rmse", error.rmse},
        {"rmse_all", error.rmseAll},
        {"false_dark", error.falseDark},
        {"false_lit", error.falseLit},
        {"scored_pixels", error.pixels},
        {"warning", error.isEmpty() ? Json(emptyScoreWarning(error, settings.light.kind)) : Json()},
        {"advice", advice.empty() ? Json() : Json(advice)},
        {"settings", settingsToJson(settings)}};
    return figures.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

void runScore(const CommandLine& line) {
    std::vector<std::filesystem::path> inputs = line.presetFiles;
    inputs.insert(inputs.end(), {line.launch.scene, line.score.mask});
    checkOutputs({line.out, line.score.json}, std::move(inputs));
    checkPaths(line.launch);
    const FloatImage picture = readMaskPicture(line.score.mask);
    Headless headless(sizedFor(picture, line));
    checkSparesScene({line.out, line.score.json}, *headless.scene);
    Settings& settings = headless.settings;
    const Reference reference = headless.traceReference();
    const FloatImage visibility = visibilityOf(picture, line.score.encoding);
    const Score error = score(visibility, reference);
    // With no shadow on one side or the other, no set-up fits better than another but by chance.
    std::string advice = flatMaskRemark(picture);
    if (advice.empty() && !error.isEmpty()) {
        advice = setUpAdvice(picture, line.score.encoding, reference);
    }

    std::FILE* messages = standardStreamAt(line.score.json) == stdout ? stderr : stdout;
    fmt::print(messages, "{}\n", describeScore(error, settings.light.kind));
    if (!advice.empty()) {
        printWarning(advice);
    }
    if (!line.score.json.empty()) {
        writeAtomically(line.score.json, scoreJson(error, advice, settings, line));
    }
    if (!line.out.empty()) {
        settings.display.show = Show::Error;
        settings.technique = {.name = "hard"};
        Renderer renderer(headless.programs, headless.gpuScene);
        renderer.draw(settings,
                      {.reference = {&reference.visibility, &reference.scored}, .givenMask = &visibility});
        const ColorImage map = renderer.image().readColor();
        headless.checkDriver();
        writeAtomically(line.out, encodePng(map));
        fmt::print(messages, "Wrote {}\n", utf8FromPath(line.out));
    }
    if (error.pixels == 0) {
        throw Error("no pixel of this view can be scored, so there is no RMSE");
    }
}

}  // namespace penumbra
