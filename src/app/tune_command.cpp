#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "app/checks.h"
#include "app/commands.h"
#include "app/console.h"
#include "app/headless.h"
#include "app/tune_views.h"
#include "base/error.h"
#include "base/files.h"
#include "shadows/technique_list.h"
#include "tune/tune_files.h"

namespace penumbra {
namespace {

// In an order of which any first few are spread over the walk.
std::vector<PlacedView> scatteredMoments(const PlacedWalk& walk, bool plays) {
    constexpr int count = 13;
    constexpr int stride = 5;
    const std::vector<PlacedView> moments = walk.moments(count, plays);
    std::vector<PlacedView> scattered;
    scattered.reserve(count);
    for (int index = 1; index <= count; ++index) {
        scattered.push_back(moments[index * stride % count]);
    }
    return scattered;
}

TuneViews viewsToTune(const Launch& launch, const Headless& headless) {
    const bool plays = launch.play.value_or(false);
    if (headless.walk) {
        return dealtTuneViews(scatteredMoments(*headless.walk, plays), *headless.scene);
    }
    TuneViews views;
    if (headless.views.size() > 1) {
        views = dealtTuneViews(headless.views, *headless.scene);
    } else if (launch.view.empty() && !launch.settings.camera.eye) {
        views = seededTuneViews(launch, headless.loaded);
    } else {
        // One view that the user has chosen is the one to report on, and gives the others its light.
        views = seededTuneViews(launchWithLightOf(headless.settings, *headless.scene), headless.loaded);
        std::ranges::move(std::exchange(views.reporting, headless.views), std::back_inserter(views.tuning));
        std::erase_if(views.tuning,
                      [&](const PlacedView& view) { return view.name == headless.views.front().name; });
    }
    for (std::vector<PlacedView>* list : {&views.tuning, &views.reporting}) {
        for (PlacedView& view : *list) {
            view.playback.animation = plays;
            if (plays) {
                endPlayAfter(view.settings, static_cast<int>(playedFramesPerSecond));
            }
        }
    }
    return views;
}

}  // namespace

void runTune(const CommandLine& line) {
    const TuneOptions options{
        .seconds = 60 * line.tune.minutes, .budgetMs = line.tune.budgetMs, .fixed = line.flags};
    checkSettings(line.launch.settings);
    if (assigns(line.flags, "technique") && isRayTraced(line.launch.settings)) {
        throw UsageError("the reference is what tune measures against: give another --technique, or none");
    }
    for (const std::filesystem::path& preset : line.presetFiles) {
        if (std::error_code absent; equivalent(absolute(preset).parent_path(), line.out, absent)) {
            throw UsageError(
                fmt::format("--out {} holds the preset in use, which might be replaced: name another folder",
                            utf8FromPath(line.out)));
        }
    }
    checkTuneFolder(line.out);
    checkPaths(line.launch);

    Headless headless(line.launch, Headless::Views::Any);
    Tuner tuner(headless.programs, headless.gpuScene, headless.scene, viewsToTune(line.launch, headless),
                options);
    const Interruption interruption;
    for (ProgressLine progress; !tuner.finished() && !Interruption::wasAsked(); tuner.step()) {
        progress.show(tuner.stage(), tuner.progress());
    }
    const std::optional<TuneResults> results = tuner.results();
    if (!results) {
        throw Error(
            Interruption::wasAsked()
                ? "stopped before anything was measured, so nothing was written"
                : "the time ran out before anything was measured: give more --minutes, or a smaller --size");
    }
    headless.checkDriver();
    fmt::print("{}", tuneTable(*results));
    writeTuneFolder(*results, line.out);
    fmt::print("\nWrote {}, with the presets and tune.json beside it. To take the choice home:\n  {}\n",
               utf8FromPath(line.out / tunePageName), exportCommandOf(*results, line.out));
}

}  // namespace penumbra
