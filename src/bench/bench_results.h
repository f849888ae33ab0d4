#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bench/cases.h"
#include "gl/pass_timer.h"
#include "render/renderer.h"
#include "truth/score.h"

namespace penumbra {

// In motion some frames redraw more than others, and some views are harder, which a median or a mean hides.
struct MeanAndWorst {
    double mean = 0;
    double worst = 0;

    void add(double value, std::size_t count) {
        mean += value / static_cast<double>(count);
        worst = value > worst ? value : worst;
    }
};

// In milliseconds, as spread() gives it.
struct TimeSpreads {
    double map = 0;
    double shadow = 0;
    double whole = 0;
    double frame = 0;
    double wall = 0;
};

// Times are medians over the timed frames.
struct CaseResult {
    Case subject;
    std::vector<gl::PassTime> passes;
    double mapMs = 0;
    double shadowMs = 0;
    double frameMs = 0;
    double wallMs = 0;
    double cpuMs = 0;  // spent in submitting a frame
    TimeSpreads spread;
    bool unsteady = false;  // sampling gave up before the median settled
    MeanAndWorst mapFrames;
    MeanAndWorst wholeFrames;
    int batch = 0;  // cases of one batch were timed interleaved
    std::size_t mapBytes = 0;
    std::size_t targetBytes = 0;
    std::size_t cameraTriangles = 0;
    std::size_t lightTriangles = 0;
    std::optional<Work> work;

    std::optional<Score> error;
    std::optional<double> transmittanceError;  // in a scene that tints light
    int scoredFrame = 1;                       // above 1 for the modes that need history
    std::optional<double> swimming;

    // With BenchOptions::pictures.
    ColorImage shadowPicture;
    ColorImage errorPicture;
    std::size_t reference = 0;  // index into BenchResults::references

    // ViewMeans gives a case its figures in each view, and each of those the name of its view.
    std::string view;
    std::vector<CaseResult> views;

    double wholeMs() const { return mapMs + shadowMs; }
    std::span<const CaseResult> eachView() const {
        return views.empty() ? std::span(this, 1) : std::span(views);
    }
    bool hasError() const { return error && !error->isEmpty(); }
};

struct ReferencePictures {
    Reference traced;
    ColorImage lit;
};

struct BenchResults {
    std::string renderer;
    std::string scene;
    std::size_t triangles = 0;
    std::string sceneWarning;  // that casts doubt on every figure, or empty
    int frames = 0;            // timed for each case; the fewest, if batches differ
    int rays = 0;              // a pixel, of the reference
    std::optional<glm::ivec2> errorSize;
    std::vector<CaseResult> cases;
    std::vector<ReferencePictures> references;  // one a distinct view, with BenchOptions::pictures
    std::string picturedView;                   // the name of the view that those are of

    std::size_t viewCount() const { return cases.empty() ? 0 : cases.front().eachView().size(); }
};

}  // namespace penumbra
