#include "app/window/stage.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "gl/context.h"
#include "placement/resolve_view.h"
#include "report/bench_formats.h"
#include "truth/mask_picture.h"
#include "tune/tune_files.h"
#include "views/scout.h"

namespace penumbra {
namespace {

// From the least change to the greatest.
std::vector<Settings> fallbacksFor(const Settings& wanted, const std::optional<Settings>& lastGood) {
    std::vector<Settings> fallbacks;
    if (lastGood) {
        fallbacks.push_back(withShadowsOf(wanted, *lastGood));
        fallbacks.push_back(*lastGood);
    }
    fallbacks.push_back(withShadowsOf(wanted, {}));
    Settings plainest = withShadowsOf(wanted, {.technique = {.name = "hard"}});
    plainest.display.show = Show::Lit;
    fallbacks.push_back(plainest);
    return fallbacks;
}

}  // namespace

Settings Holds::over(Settings settings) const {
    if (penumbra) {
        settings.display.show = Show::Penumbra;
    }
    if (noBlur) {
        settings.technique.maskBlur = false;
    }
    return settings;
}

Split::Split(const Comparison& comparison, const Holds& holds)
    : left(holds.flip ? Side::B : Side::A), right(comparison.enabled() ? otherSide(left) : left) {}

Stage::Stage(gl::Programs& programs, PreparedScene prepared, Notices& notices)
    : programs_(programs),
      notices_(notices),
      software_(gl::isSoftwareRenderer()),
      loaded_(std::move(prepared.loaded)),
      size_(subjectBounds(*loaded_.scene).diagonal()),
      gpuScene_(*loaded_.scene),
      reference_(loaded_.scene),
      fixtures_(loaded_.scene) {
    if (prepared.ambient) {
        gpuScene_.adopt(std::move(*prepared.ambient));
    }
}

View Stage::viewOf(const Settings& settings) const {
    return resolveView(settings, *loaded_.scene);
}

void Stage::draw(Comparison& comparison, const StageOptions& options) {
    if (mask_ && comparison.of(mask_->side).technique != mask_->standIn) {
        mask_.reset();
    } else if (const glm::ivec2 size = comparison.edited().camera.size;
               mask_ && mask_->atViewSize.size != size) {
        mask_->atViewSize = resizedMask(mask_->picture, size);
    }
    updateReference(comparison, options);
    watchFixtures(comparison.edited());
    const Split split(comparison, options.holds);
    for (const Side side : bothSides) {
        if (split.shows(side)) {
            drawSide(side, comparison, options);
        } else if (side == Side::B) {
            sides_[side].viewport.reset();
        }
    }
}

bool Stage::upToDate(const Comparison& comparison, const Holds& holds) const {
    const Split split(comparison, holds);
    return std::ranges::all_of(std::array{split.left, split.right}, [&](Side side) {
        return viewport(side) != nullptr && viewport(side)->shows(holds.over(comparison.of(side)));
    });
}

void Stage::updateReference(const Comparison& comparison, const StageOptions& options) {
    const Split split(comparison, options.holds);
    bool wanted = options.measureError || comparison.edited().display.show == Show::Error;
    int rays = comparison.of(Side::A).technique.rays;
    for (const Side side : {split.right, split.left}) {
        if (const Settings settings = comparison.of(side); isRayTraced(settings)) {
            wanted = true;
            rays = settings.technique.rays;
        }
    }
    wantsReference_ = wanted;
    const bool failedBefore = !reference_.failure().empty();
    try {
        referenceView_ = viewOf(comparison.edited());
        reference_.update(*referenceView_, rays, wanted);
    } catch (const Error&) {
        reference_.drop();  // drawing meets the same fault, and reports it
    }
    if (!failedBefore && !reference_.failure().empty()) {
        notices_.post("reference", Severity::Failure, reference_.failure());
    }
}

void Stage::watchFixtures(const Settings& settings) {
    fixtures_.update(settings);
    if (std::string warning = describeShutInLamps(fixtures_.shutIn()); warning != fixtureWarning_) {
        notices_.clear("fixtures");
        if (!warning.empty()) {
            notices_.post("fixtures", Severity::Warning, warning);
        }
        fixtureWarning_ = std::move(warning);
    }
}

void Stage::drawSide(Side side, Comparison& comparison, const StageOptions& options) {
    SideState& state = sides_[side];
    const std::string topic = fmt::format("draw {}", sideName(side));
    const Settings wanted = comparison.of(side);
    const auto failure = tryDraw(side, options.holds.over(wanted), options);
    if (!failure) {
        if (state.refusal && withShadowsOf(wanted, state.refusal->instead) != wanted) {
            state.refusal.reset();
            notices_.clear(topic);
        }
        state.lastGood = wanted;
        return;
    }
    for (const Settings& fallback : fallbacksFor(wanted, state.lastGood)) {
        if (!tryDraw(side, fallback, options)) {
            comparison.set(side, fallback);
            state.lastGood = fallback;
            state.refusal = {wanted, fallback};
            notices_.post(topic, Severity::Failure,
                          *failure + "\nGoing on with the last settings that work.");
            return;
        }
    }
    notices_.post(topic, Severity::Failure, *failure);
}

std::optional<std::string> Stage::tryDraw(Side side, const Settings& settings, const StageOptions& stage) {
    std::unique_ptr<Viewport>& viewport = sides_[side].viewport;
    try {
        if (!viewport) {
            viewport = std::make_unique<Viewport>(programs_, gpuScene_);
        }
        const ViewportOptions options{
            .alwaysRedraw = stage.alwaysRedraw,
            .countWork = stage.countWork,
            .quiet = !(software_ && (reference_.tracing() || isTuning())),
            .reference = viewOf(settings) == referenceView_ ? reference_.image() : nullptr,
            .givenMask = maskOn(side) != nullptr ? &mask_->atViewSize : nullptr};
        viewport->draw(settings, options, modeTimes_);
        return std::nullopt;
    } catch (const Error& error) {
        viewport.reset();
        return error.what();
    }
}

void Stage::retryRefused(Comparison& comparison) {
    for (const Side side : bothSides) {
        if (const auto refusal = std::exchange(sides_[side].refusal, std::nullopt)) {
            comparison.set(side, withShadowsOf(comparison.of(side), refusal->wanted));
        }
        notices_.clear(fmt::format("draw {}", sideName(side)));
    }
}

void Stage::showMask(const std::filesystem::path& file, Comparison& comparison) {
    mask_ = GivenMask{utf8FromPath(file.filename()), readMaskPicture(file), Side::B, {.name = "hard"}};
    Settings settings = comparison.of(Side::B);
    settings.technique = mask_->standIn;
    comparison.set(Side::B, settings);
    comparison.enable(true);
    sides_[Side::B].viewport.reset();
}

void Stage::swapSides(Comparison& comparison) {
    comparison.swapSides();
    if (mask_) {
        mask_->side = otherSide(mask_->side);
    }
}

void Stage::startMeasuring(const Settings& settings) {
    reference_.drop();
    if (tuning_) {
        tuning_->stop();
    }
    notices_.clear("measure");
    const BenchOptions options{
        .sampling = software_ ? SamplingPolicy{.frames = 3, .warmUpFrames = 1} : samplingFor(false),
        .error = true,
        .count = true};
    try {
        // Refinement would bring every technique to the same picture.
        Settings live = settings;
        live.display.show = Show::Lit;
        live.technique.refine = false;
        benchmark_ =
            std::make_unique<Benchmark>(programs_, gpuScene_, loaded_.scene, allCases(live), options);
    } catch (const Error& error) {
        notices_.post("measure", Severity::Failure, error.what());
    }
}

void Stage::continueMeasuring() {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
    try {
        while (!benchmark_->finished() && std::chrono::steady_clock::now() < deadline) {
            benchmark_->step();
        }
        if (benchmark_->finished()) {
            measurements_ = benchmark_->results();
            printLine(benchTable(*measurements_));
            stopMeasuring();
        }
    } catch (const Error& error) {
        notices_.post("measure", Severity::Failure, error.what());
        stopMeasuring();
    }
}

void Stage::startTuning(const Settings& settings, const TuneOptions& options) {
    stopMeasuring();
    measurements_.reset();
    notices_.clear("tune");
    tuning_ = std::make_unique<Tuning>(programs_, gpuScene_, loaded_, settings, options);
}

void Stage::continueTuning() {
    if (!isTuning()) {
        return;
    }
    try {
        tuning_->advance();
    } catch (const Error& error) {
        notices_.post("tune", Severity::Failure, error.what());
        tuning_->stop();
    }
    if (const std::optional<TuneResults>& results = tuning_->results(); results && !isTuning()) {
        printLine(tuneTable(*results));
    }
}

}  // namespace penumbra
