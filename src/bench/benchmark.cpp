#include "bench/benchmark.h"

#include <algorithm>
#include <chrono>
#include <deque>
#include <functional>
#include <map>

#include <fmt/format.h>

#include "base/error.h"
#include "bench/case_scorer.h"
#include "bench/case_timer.h"
#include "bench/pictures.h"
#include "gl/context.h"
#include "placement/resolve_view.h"
#include "shadows/technique_list.h"
#include "truth/background_reference.h"

namespace penumbra {

// The plan is a queue of steps. All timing comes first, so that the tracer's threads never disturb it.
struct Benchmark::State {
    using Clock = std::chrono::steady_clock;

    struct Step {
        std::string_view verb;
        std::size_t index = 0;      // of the case
        std::function<bool()> run;  // false: call it again
    };

    gl::Programs& programs;
    const GpuScene& gpuScene;
    std::shared_ptr<const Scene> scene;
    BenchOptions options;
    BackgroundReference tracer{scene};
    BenchResults results;

    std::deque<Step> steps;
    std::size_t stepsDone = 0;
    int turnsNotQueued = 0;  // of timed frames, as far as they can be foreseen

    std::map<std::size_t, CaseTimer> batch;
    std::optional<Sampler> sampler;
    int batchNumber = 0;

    // Of the case whose quality is being measured.
    std::shared_ptr<const Reference> truth;
    std::optional<CaseScorer> scorer;

    void add(std::string_view verb, std::size_t index, const std::function<void()>& work) {
        steps.push_back({verb, index, [work] {
                             work();
                             return true;
                         }});
    }

    const Settings& settingsOf(std::size_t index) const { return results.cases[index].subject.settings; }
    View viewOf(const Settings& settings) const { return resolveView(settings, *scene); }

    Settings scoringSettings(std::size_t index, Show show) const {
        Settings settings = settingsOf(index);
        settings.camera.size = options.errorSize.value_or(settings.camera.size);
        settings.display.show = show;
        return settings;
    }

    void planTiming() {
        std::vector<std::size_t> rasterised;
        for (std::size_t index = 0; index < results.cases.size(); ++index) {
            if (isRayTraced(settingsOf(index))) {
                planTraceTiming(index);
            } else {
                rasterised.push_back(index);
            }
        }
        for (const std::size_t index : rasterised) {
            // Modes with history meet some of their shaders only after a few frames.
            const int warmUps = std::max(
                options.sampling.warmUpFrames,
                reusesLastFrame(settingsOf(index)) || results.cases[index].subject.playback.animation ? 4
                                                                                                      : 1);
            for (int frame = 0; frame < warmUps; ++frame) {
                add("Warming up", index, [this, index, warmUps] {
                    batch
                        .try_emplace(index, programs, gpuScene, results.cases[index].subject,
                                     warmUps + options.sampling.framesDrawn())
                        .first->second.warmUp();
                });
            }
            add("Timing", index, [this, last = index == rasterised.back()] { closeBatchIfFull(last); });
            turnsNotQueued += options.sampling.frames / options.sampling.timedFramesPerTurn;
        }
    }

    void closeBatchIfFull(bool lastCase) {
        std::size_t bytes = 0;
        for (const auto& [index, timer] : batch) {
            bytes += timer.targetBytes();
        }
        if (!lastCase && bytes <= options.batchBytes) {
            return;
        }
        const auto planned = std::ssize(steps);
        for (auto& entry : batch) {
            if (options.count) {
                add("Counting", entry.first, [timer = &entry.second] { timer->countFrame(); });
            }
        }
        add("Timing", batch.rbegin()->first, [this] { reportBatch(); });
        std::rotate(steps.begin(), steps.begin() + planned, steps.end());
        sampler.emplace(options.sampling, batch.size(), [] {
            return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
        });
        queueNextTurn();
    }

    void queueNextTurn() {
        const std::optional<Sampler::Turn> turn = sampler->next();
        if (!turn) {
            return;
        }
        auto& entry = *std::next(batch.begin(), static_cast<std::ptrdiff_t>(turn->subject));
        turnsNotQueued = std::max(turnsNotQueued - (turn->timedFrames > 0 ? 1 : 0), 0);
        steps.push_front({turn->timedFrames > 0 ? "Timing" : "Warming up", entry.first,
                          [this, turn = *turn, timer = &entry.second] {
                              for (const double ms : timer->take(turn)) {
                                  sampler->record(turn.subject, ms);
                              }
                              queueNextTurn();
                              return true;
                          }});
    }

    void reportBatch() {
        results.frames = batchNumber == 0 ? sampler->frames() : std::min(results.frames, sampler->frames());
        std::size_t subject = 0;
        for (const auto& [index, timer] : batch) {
            timer.report(results.cases[index]);
            results.cases[index].batch = batchNumber;
            results.cases[index].unsteady = options.sampling.untilSteady && !sampler->isSteady(subject++);
        }
        batch.clear();
        ++batchNumber;
    }

    // The reference as a case: one trace by the CPU's clock, after another has built the hierarchy.
    void planTraceTiming(std::size_t index) {
        const auto start = std::make_shared<Clock::time_point>();
        steps.push_back({"Warming up", index, [this] { return tracer.poll(View(), 1) != nullptr; }});
        add("Timing", index, [this, index, start] {
            *start = Clock::now();
            tracer.request(viewOf(settingsOf(index)), settingsOf(index).technique.rays, false);
        });
        steps.push_back({"Timing", index, [this, index, start] { return timeTrace(index, *start); }});
    }

    bool timeTrace(std::size_t index, Clock::time_point start) {
        const bool done = tracer.poll(viewOf(settingsOf(index)), settingsOf(index).technique.rays) != nullptr;
        const double ms = std::chrono::duration<double, std::milli>(Clock::now() - start).count();
        CaseResult& result = results.cases[index];
        result.passes = {{"ray tracing on the CPU", gl::PassKind::Shadow, ms}};
        result.shadowMs = result.frameMs = result.wallMs = ms;
        return done;
    }

    // Cases are taken view by view, so that each reference is traced once and one is held at a time.
    void planQuality() {
        std::vector<View> views;
        for (std::size_t index = 0; index < results.cases.size(); ++index) {
            views.push_back(viewOf(scoringSettings(index, Show::Shadow)));
        }
        for (std::size_t first = 0; first < views.size(); ++first) {
            if (std::ranges::find(views, views[first]) !=
                views.begin() + static_cast<std::ptrdiff_t>(first)) {
                continue;
            }
            if (options.error) {
                planTruth(first, views[first]);
            }
            for (std::size_t index = first; index < views.size(); ++index) {
                if (views[index] == views[first]) {
                    planCaseQuality(index, views[index]);
                }
            }
        }
    }

    void planTruth(std::size_t index, const View& view) {
        steps.push_back({"Tracing the reference for", index, [this, view] {
                             truth = tracer.poll(view, results.rays);
                             return truth != nullptr;
                         }});
        if (options.pictures) {
            add("Drawing the reference for", index, [this, index] {
                Settings settings = scoringSettings(index, Show::Lit);
                Renderer lit(programs, gpuScene);
                settings.technique = {.name = "hard"};
                settings.display.taa = false;
                lit.draw(settings,
                         {.reference = ReferenceImages::of(*truth), .givenMask = &truth->visibility});
                results.references.push_back({*truth, lit.image().readColor()});
            });
        }
    }

    void planCaseQuality(std::size_t index, const View& view) {
        if (isRayTraced(settingsOf(index))) {
            steps.push_back({"Scoring", index, [this, index, view] { return scoreTrace(index, view); }});
            return;
        }
        add("Scoring", index, [this, index] { startScoring(index); });
        const Playback& playback = results.cases[index].subject.playback;
        results.cases[index].scoredFrame = settlingFrames(settingsOf(index), playback.moves());
        planLeadingFrames(index);
        add("Scoring", index, [this, index] { scoreLastFrame(results.cases[index]); });
        if (options.swimming) {
            for (int step = 0; !playback.walk && step < CaseScorer::swimmingSteps; ++step) {
                add("Moving the camera for", index, [this] { scorer->drawNextStep(); });
            }
            add("Scoring", index, [this, index] { results.cases[index].swimming = scorer->swimming(); });
        }
        if (options.error && scene->letsLightThrough()) {
            planTransmittance(index);
        }
        add("Scoring", index, [this] { scorer.reset(); });
    }

    void planTransmittance(std::size_t index) {
        add("Scoring", index, [this, index] {
            scorer.emplace(programs, gpuScene, scoringSettings(index, Show::Transmittance),
                           results.cases[index].subject.playback, ReferenceImages());
        });
        planLeadingFrames(index);
        add("Scoring", index, [this, index] {
            results.cases[index].transmittanceError = transmittanceError(scorer->linearPicture(), *truth);
        });
    }

    void planLeadingFrames(std::size_t index) {
        for (int left = results.cases[index].scoredFrame - 1; left >= 0; --left) {
            add("Scoring", index, [this, left] { scorer->drawLeadingFrame(left); });
        }
    }

    bool scoreTrace(std::size_t index, const View& view) {
        if (!options.error) {
            return true;
        }
        const std::shared_ptr<const Reference> own = tracer.poll(view, settingsOf(index).technique.rays);
        if (own) {
            keepScore(results.cases[index], own->visibility);
            if (scene->letsLightThrough()) {
                results.cases[index].transmittanceError = transmittanceError(own->transmittance, *truth);
            }
        }
        return own != nullptr;
    }

    void keepScore(CaseResult& result, const FloatImage& visibility) const {
        result.error = score(visibility, *truth);
        if (options.pictures) {
            result.reference = results.references.size() - 1;
            result.shadowPicture = greyPicture(visibility);
        }
    }

    void startScoring(std::size_t index) {
        const bool mapsError = options.error && options.pictures;
        scorer.emplace(programs, gpuScene, scoringSettings(index, mapsError ? Show::Error : Show::Shadow),
                       results.cases[index].subject.playback,
                       mapsError ? ReferenceImages{&truth->visibility, &truth->scored} : ReferenceImages());
    }

    void scoreLastFrame(CaseResult& result) {
        const FloatImage& visibility = scorer->settle();
        if (options.error) {
            keepScore(result, visibility);
            result.errorPicture = options.pictures ? scorer->picture() : ColorImage();
        }
    }
};

Benchmark::Benchmark(gl::Programs& programs, const GpuScene& gpuScene, std::shared_ptr<const Scene> scene,
                     std::vector<Case> cases, const BenchOptions& options)
    : state_(new State{programs, gpuScene, std::move(scene), options}) {
    BenchResults& results = state_->results;
    results = {.renderer = gl::rendererName(),
               .scene = state_->scene->name,
               .triangles = state_->scene->triangleCount(),
               .sceneWarning = state_->scene->solidCutOutWarning(),
               .frames = options.sampling.frames,
               .errorSize = options.errorSize};
    for (Case& subject : cases) {
        results.rays = std::max(results.rays, subject.settings.technique.rays);
        results.cases.push_back({.subject = std::move(subject)});
    }
    state_->planTiming();
    if (options.error || options.swimming) {
        state_->planQuality();
    }
}

Benchmark::~Benchmark() = default;

void Benchmark::step() {
    if (finished()) {
        return;
    }
    State::Step next = std::move(state_->steps.front());
    state_->steps.pop_front();
    try {
        if (next.run()) {
            ++state_->stepsDone;
        } else {
            state_->steps.push_front(std::move(next));
        }
    } catch (const Error& error) {
        state_->steps.clear();
        throw Error(fmt::format("case {}: {}", state_->results.cases[next.index].subject.name, error.what()));
    }
}

bool Benchmark::finished() const {
    return state_->steps.empty();
}

float Benchmark::progress() const {
    const std::size_t total = state_->stepsDone + state_->steps.size() + state_->turnsNotQueued;
    return finished() ? 1 : static_cast<float>(state_->stepsDone) / static_cast<float>(total + 1);
}

std::string Benchmark::stage() const {
    if (finished()) {
        return "Done";
    }
    const State::Step& next = state_->steps.front();
    return fmt::format("{} {}", next.verb, state_->results.cases[next.index].subject.name);
}

const BenchResults& Benchmark::results() const {
    return state_->results;
}

}  // namespace penumbra
