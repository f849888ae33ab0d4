#include "tune/tuner.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "base/error.h"
#include "bench/view_means.h"
#include "gl/context.h"
#include "placement/resolve_view.h"
#include "placement/scene_choices.h"
#include "report/bench_formats.h"
#include "truth/background_reference.h"
#include "tune/frontier_search.h"
#include "tune/trial.h"

namespace penumbra {
namespace {

constexpr std::size_t mostTuningViews = 6;
constexpr std::size_t mostFinalists = mostFrontierPoints - 1;

// These are fractions of the time. The search has what they leave.
constexpr double preparingFraction = 0.2;
constexpr double reportingFraction = 0.4;
// A further tuning view is taken only if this many candidates could still be tried in every view.
constexpr double leastCandidates = 30;

SamplingPolicy reportSampling() {
    constexpr int softwareFrames = 3;
    constexpr int gpuFrames = 48;
    SamplingPolicy policy =
        samplingFor(gl::isSoftwareRenderer(), gl::isSoftwareRenderer() ? softwareFrames : gpuFrames);
    policy.warmUpFrames = 1;  // the search has compiled the shaders
    return policy;
}

std::vector<Outcome> outcomesOf(const std::vector<CaseResult>& results) {
    std::vector<Outcome> outcomes;
    outcomes.reserve(results.size());
    for (const CaseResult& result : results) {
        outcomes.push_back({result.wholeMs(), errorOf(result)});
    }
    return outcomes;
}

}  // namespace

struct Tuner::State {
    enum class Phase : std::uint8_t { Tracing, Baseline, Searching, Reporting, Done };

    struct TracedView {
        PlacedView view;
        std::shared_ptr<const Reference> truth;
    };
    struct Measured {
        std::vector<CaseResult> views;
        double secondsPerFrame = 0;  // by the clock on the wall, with whatever else the program is doing
    };

    gl::Programs& programs;
    const GpuScene& gpuScene;
    std::shared_ptr<const Scene> scene;
    TuneViews views;
    TuneOptions options;
    SearchSpace space{views.tuning.front().settings, options.fixed};
    SamplingPolicy sampling = reportSampling();

    Phase phase = Phase::Tracing;
    std::size_t revision = 0;
    // These are seconds from the start, and lengths of time.
    double stepEnded = now();
    double viewBegan = now();
    double longestStep = 0;
    double traceSeconds = 0;

    std::unique_ptr<BackgroundReference> tracer = std::make_unique<BackgroundReference>(scene);
    std::size_t nextTuningView = 0;
    std::vector<TracedView> traced;
    std::string whyEmpty;
    std::vector<std::string> warnings;

    std::optional<Trial> trial;
    std::optional<FrontierSearch> search;
    std::map<std::string, Measured> measured;  // by the text of their case

    std::vector<Settings> finalists;  // with the baseline first
    std::optional<Benchmark> benchmark;
    std::size_t reportedViews = 0;
    ViewMeans report;
    bool hasReport = false;

    double now() const {
        return std::chrono::duration<double>(TuneOptions::Clock::now() - options.start).count();
    }
    // What is left once one more long step is allowed for, and the writing of the results.
    double spareSeconds() const { return options.seconds - now() - 1.5 * longestStep - 1; }
    bool baselineCompetes() const { return space.start() == space.baseline(); }

    void traceTuningView() {
        const PlacedView& view = views.tuning[nextTuningView];
        const std::shared_ptr<const Reference> truth =
            tracer->poll(resolveView(view.settings, *scene), view.settings.technique.rays);
        if (!truth) {
            return;
        }
        ++nextTuningView;
        traceSeconds = std::max(traceSeconds, now() - viewBegan);
        if (const Score itself = score(truth->visibility, *truth); itself.isEmpty()) {
            whyEmpty = emptyScoreWarning(itself, view.settings.light.kind);
            chooseWhetherToTraceMore();
        } else {
            traced.push_back({view, truth});
            phase = Phase::Baseline;
        }
    }

    void chooseWhetherToTraceMore() {
        const bool anyLeft = nextTuningView < views.tuning.size();
        if (traced.empty() && !anyLeft) {
            throw Error("no view has a shadow to tune. " + whyEmpty);
        }
        viewBegan = now();
        if (traced.empty() || (anyLeft && hasTimeForAnotherTuningView())) {
            phase = Phase::Tracing;
            return;
        }
        tracer.reset();
        trial.reset();
        if (baselineCompetes()) {
            startSearch();
        } else {
            trial.emplace(programs, gpuScene, space.start(), sampling);
        }
        phase = Phase::Searching;
    }

    bool hasTimeForAnotherTuningView() const {
        const PlacedView& view = traced.front().view;
        const int frames = std::max(settlingFrames(view.settings, view.playback.moves()), turnFrames());
        const double viewSeconds = frames * measured.at(caseTextOf(space.baseline())).secondsPerFrame;
        const double searchSeconds = (1 - preparingFraction - reportingFraction) * options.seconds;
        return traced.size() < mostTuningViews &&
               now() + traceSeconds + viewSeconds < preparingFraction * options.seconds &&
               leastCandidates * static_cast<double>(traced.size() + 1) * viewSeconds < searchSeconds;
    }

    int turnFrames() const { return sampling.leadFrames + sampling.timedFramesPerTurn; }

    // True when it finishes a view.
    bool stepTrial(Trial& running) {
        const TracedView& next = traced[running.results().size()];
        if (!running.step(next.view, *next.truth)) {
            return false;
        }
        Measured& entry = measured[caseTextOf(running.shadows())];
        entry.views = running.results();
        entry.secondsPerFrame += ((now() - stepEnded) / turnFrames() - entry.secondsPerFrame) /
                                 static_cast<double>(entry.views.size());
        ++revision;
        return true;
    }

    void measureBaseline() {
        if (stepTrial(trial ? *trial : trial.emplace(programs, gpuScene, space.baseline(), sampling))) {
            chooseWhetherToTraceMore();
        }
    }

    void startSearch() {
        const std::vector<CaseResult>& baseline = measured.at(caseTextOf(space.baseline())).views;
        double baselineMs = 0;
        for (const CaseResult& view : baseline) {
            baselineMs += view.wholeMs() / static_cast<double>(baseline.size());
        }
        search.emplace(space, outcomesOf(measured.at(caseTextOf(space.start())).views),
                       options.budgetMs.value_or(baselineMs));
    }

    // Before there is a search, the trial is that of the technique that the user has fixed.
    void measureStart(Trial& running) {
        if (stepTrial(running) && running.results().size() == traced.size()) {
            trial.reset();
            startSearch();
        }
    }

    void tryProposal(FrontierSearch& proposer, Trial& running) {
        try {
            if (!stepTrial(running)) {
                return;
            }
        } catch (const Error& error) {
            warnings.push_back(fmt::format("{} was left out, since it could not be drawn: {}",
                                           caseTextOf(running.shadows()), error.what()));
            proposer.ruleOut();
            trial.reset();
            return;
        }
        std::vector<Outcome> outcomes = outcomesOf(running.results());
        if (outcomes.size() == traced.size() || proposer.isHopeless(outcomes)) {
            proposer.record(std::move(outcomes));
            trial.reset();
        }
    }

    void searchOn() {
        if (trial && search) {
            tryProposal(*search, *trial);
        } else if (trial) {
            measureStart(*trial);
        }
        if (trial) {
            return;
        }
        const bool hasTime = hasTimeToSearch();
        if (const auto next = search && hasTime ? search->propose() : std::nullopt) {
            trial.emplace(programs, gpuScene, *next, sampling);
            return;
        }
        if (!hasTime && static_cast<double>(measured.size()) < leastCandidates) {
            warnings.push_back(
                fmt::format("There was time to try only {} candidate{}, so better ones are likely. Give more "
                            "minutes, or a smaller size.",
                            measured.size(), measured.size() == 1 ? "" : "s"));
        }
        finalists = casesToReport();
        phase = Phase::Reporting;
    }

    std::vector<Settings> casesToReport() const {
        std::vector<Settings> cases = search ? search->finalists(mostFinalists) : std::vector<Settings>();
        if (baselineCompetes()) {
            std::erase(cases, space.baseline());
        }
        cases.insert(cases.begin(), space.baseline());
        return cases;
    }

    double secondsToReportAView() const {
        const PlacedView& view = views.reporting.front();
        // Timing and scoring each start a renderer, and making its targets takes about as long as two frames.
        constexpr int startingFrames = 2 * 2;
        const int frames = startingFrames + sampling.warmUpFrames + sampling.framesDrawn() +
                           settlingFrames(view.settings, view.playback.moves());
        double seconds = traceSeconds + sampling.warmUpSeconds + longestStep;
        for (const Settings& each : casesToReport()) {
            seconds += frames * measured.at(caseTextOf(each)).secondsPerFrame;
        }
        return seconds;
    }

    bool hasTimeToSearch() const {
        constexpr double caution = 1.15;
        const double perView = caution * secondsToReportAView();
        const double wanted = std::clamp(std::floor(reportingFraction * options.seconds / perView), 1.0,
                                         static_cast<double>(views.reporting.size()));
        // The first view must not be cut short, and it may be harder than any so far.
        return spareSeconds() > std::max(wanted, 1.5) * perView;
    }

    void reportOn() {
        if (!benchmark) {
            std::vector<Case> cases;
            cases.reserve(finalists.size());
            for (const Settings& each : finalists) {
                cases.push_back(caseInView(each, views.reporting[reportedViews]));
            }
            viewBegan = now();
            benchmark.emplace(programs, gpuScene, scene, std::move(cases),
                              BenchOptions{.sampling = sampling, .error = true, .pictures = true});
        }
        const std::string& name = views.reporting[reportedViews].name;
        try {
            benchmark->step();
            if (!benchmark->finished()) {
                return;
            }
            if (const CaseResult& baseline = benchmark->results().cases.front(); !baseline.hasError()) {
                throw Error(warningOf(baseline));
            }
            report.add(name, benchmark->results());
            hasReport = true;
        } catch (const Error& error) {
            warnings.push_back(fmt::format("{} was left out of the report: {}", name, error.what()));
        }
        ++reportedViews;
        benchmark.reset();
        ++revision;
        if (reportedViews == views.reporting.size() || spareSeconds() < now() - viewBegan) {
            phase = Phase::Done;
        }
    }

    // The search's own figures.
    BenchResults resultsInTuningViews() const {
        const std::vector<Settings> cases = casesToReport();
        ViewMeans means;
        for (std::size_t view = 0; view < measured.at(caseTextOf(space.baseline())).views.size(); ++view) {
            BenchResults results{.renderer = gl::rendererName(),
                                 .scene = scene->name,
                                 .triangles = scene->triangleCount(),
                                 .frames = sampling.timedFramesPerTurn,
                                 .rays = traced[view].truth->rays};
            for (const Settings& each : cases) {
                results.cases.push_back(measured.at(caseTextOf(each)).views[view]);
            }
            means.add(traced[view].view.name, std::move(results));
        }
        return means.combined();
    }

    std::string activity() const {
        if (phase == Phase::Tracing) {
            return "Tracing " + views.tuning[nextTuningView].name;
        }
        if (phase == Phase::Reporting) {
            return "Checking the best in " + views.reporting[reportedViews].name;
        }
        return trial ? "Trying " + caseTextOf(trial->shadows()) : "Choosing what to try";
    }
};

Tuner::Tuner(gl::Programs& programs, const GpuScene& gpuScene, std::shared_ptr<const Scene> scene,
             TuneViews views, const TuneOptions& options)
    : state_(new State{programs, gpuScene, std::move(scene), std::move(views), options}) {
    // The report's lit picture needs this, and the time that it takes cannot be foreseen.
    gpuScene.ambient(resolveMoment(state_->views.tuning.front().settings.animation, *state_->scene));
    state_->stepEnded = state_->viewBegan = state_->now();
}

Tuner::~Tuner() = default;

void Tuner::step() {
    State& state = *state_;
    const double began = state.now();
    if (state.spareSeconds() <= 0) {
        state.phase = State::Phase::Done;
    }
    switch (state.phase) {
        case State::Phase::Tracing:
            state.traceTuningView();
            break;
        case State::Phase::Baseline:
            state.measureBaseline();
            break;
        case State::Phase::Searching:
            state.searchOn();
            break;
        case State::Phase::Reporting:
            state.reportOn();
            break;
        case State::Phase::Done:
            break;
    }
    state.stepEnded = state.now();
    state.longestStep = std::max(state.longestStep, state.stepEnded - began);
}

bool Tuner::finished() const {
    return state_->phase == State::Phase::Done;
}

float Tuner::progress() const {
    return finished() ? 1 : static_cast<float>(state_->now() / state_->options.seconds);
}

std::string Tuner::stage() const {
    const int left = std::max(static_cast<int>(state_->options.seconds - state_->now()), 0);
    return finished() ? "Done" : fmt::format("{}:{:02} left. {}", left / 60, left % 60, state_->activity());
}

std::optional<TuneResults> Tuner::results() const {
    const State& state = *state_;
    if (state.measured.empty() || (!state.search && !state.baselineCompetes())) {
        return std::nullopt;
    }
    TuneResults results =
        chooseAmong(state.hasReport ? state.report.combined() : state.resultsInTuningViews(),
                    state.baselineCompetes(), state.options.budgetMs);
    for (const State::TracedView& each : state.traced) {
        results.tunedOn.push_back(each.view.name);
    }
    results.onOtherViews = state.hasReport;
    results.warnings = state.warnings;
    if (const std::string warning = state.scene->solidCutOutWarning(); !warning.empty()) {
        results.warnings.insert(results.warnings.begin(), warning);
    }
    results.tried = state.measured.size();
    return results;
}

std::size_t Tuner::revision() const {
    return state_->revision;
}

}  // namespace penumbra
