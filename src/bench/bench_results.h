#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "bench/cases.h"
#include "gl/pass_timer.h"
#include "render/renderer.h"
#include "truth/score.h"

namespace penumbra {

// In motion some frames redraw more than others, which a median hides.
struct MeanAndWorst {
    double mean = 0;
    double worst = 0;

    void add(double ms, std::size_t frames) {
        mean += ms / static_cast<double>(frames);
        worst = ms > worst ? ms : worst;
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
    int scoredFrame = 1;  // above 1 for the modes that need history
    std::optional<double> swimming;

    // With BenchOptions::pictures.
    ColorImage shadowPicture;
    ColorImage errorPicture;
    std::size_t reference = 0;  // index into BenchResults::references

    double wholeMs() const { return mapMs + shadowMs; }
};

struct ReferencePictures {
    Reference traced;
    ColorImage lit;
};

struct BenchResults {
    std::string renderer;
    std::string scene;
    std::size_t triangles = 0;
    int frames = 0;  // timed for each case; the fewest, if batches differ
    int rays = 0;    // a pixel, of the reference
    std::optional<glm::ivec2> errorSize;
    std::vector<CaseResult> cases;
    std::vector<ReferencePictures> references;  // one a distinct view, with BenchOptions::pictures
};

}  // namespace penumbra
