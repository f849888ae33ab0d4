#include <fmt/format.h>

#include "app/checks.h"
#include "app/commands.h"
#include "app/console.h"
#include "app/headless.h"
#include "base/error.h"
#include "base/files.h"
#include "render/renderer.h"
#include "truth/score.h"

namespace penumbra {
namespace {

void drawFrames(Renderer& renderer, const Settings& settings, const FrameOptions& options, int frames,
                const Playback& playback) {
    ProgressLine progress;
    for (int frame = 0; frame < frames; ++frame) {
        progress.show("Drawing", static_cast<float>(frame) / static_cast<float>(frames));
        renderer.draw(playback.before(settings, frames - 1 - frame), options);
        glFinish();
    }
}

}  // namespace

void runRender(const CommandLine& line) {
    checkSettings(line.launch.settings);
    warnOfIdleSettings(line.flags, {&line.launch.settings, 1}, false, !line.launch.view.empty());
    if (line.writesRadiance && line.launch.settings.display.show != Show::Lit) {
        throw UsageError("an HDR file holds the lit picture's radiance: leave --show out, or write a PNG");
    }
    if (line.writesRadiance && line.launch.settings.display.taa) {
        throw UsageError(
            "--taa blends frames after tone mapping, and an HDR file is from before it: leave one out");
    }
    requireWritable(line.out);
    checkPaths(line.launch);

    Headless headless(line.launch);
    checkSparesScene({line.out}, *headless.scene);
    Settings& settings = headless.settings;
    Playback playback{.animation = line.launch.play.value_or(false)};
    const int frames = line.frames.value_or(settlingFrames(settings, playback.animation || headless.walk));
    if (headless.walk) {
        const double seconds =
            settings.animation.time >= 0 ? settings.animation.time : (frames - 1) / playedFramesPerSecond;
        const PlacedView last = headless.walk->at(seconds, playback.animation);
        settings = last.settings;
        playback = last.playback;
    } else if (playback.animation) {
        endPlayAfter(settings, frames);
    }
    warnOfLightShape({&settings, 1});
    Reference reference;
    FrameOptions options;
    if (needsReference(settings)) {
        reference = headless.traceReference();
        options.reference = ReferenceImages::of(reference);
    }
    Renderer renderer(headless.programs, headless.gpuScene);
    drawFrames(renderer, settings, options, frames, playback);
    const std::string image = line.writesRadiance ? encodeHdr(renderer.radiance()->readVectors())
                                                  : encodePng(renderer.image().readColor());
    headless.checkDriver();

    writeAtomically(line.out, image);
    fmt::print("Wrote {}\n", utf8FromPath(line.out));
    if (const std::optional<ListedStats>& listed = renderer.stats().listed;
        listed && !listed->shortage().empty()) {
        printNote(listed->shortage());
    }
    if (const std::optional<Work>& work = renderer.stats().work) {
        fmt::print("Per pixel: {:.2f} map reads, {:.2f} other reads, {:.2f} by the wave\n", work->reads.map,
                   work->reads.other, work->reads.byWave);
        if (work->reads.rays > 0) {
            fmt::print("Per pixel: {:.2f} rays, which test {:.1f} nodes and {:.1f} triangles\n",
                       work->reads.rays, work->reads.nodes, work->reads.rayTriangles);
        }
    }
    if (settings.display.show == Show::Error) {
        fmt::print("{}\n",
                   describeScore(score(renderer.visibility().readFloat(), reference), settings.light.kind));
    }
}

}  // namespace penumbra
