#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bench/bench_results.h"
#include "bench/sampler.h"
#include "gl/programs.h"
#include "render/gpu_scene.h"

namespace penumbra {

struct BenchOptions {
    SamplingPolicy sampling;
    bool error = false;
    bool swimming = false;
    bool count = false;
    bool pictures = false;                // with `error`: keep what a report shows
    std::optional<glm::ivec2> errorSize;  // for error and swimming; each case's own size if empty
    // Cases are timed in batches, each closed once its render targets exceed this.
    std::size_t batchBytes = std::size_t{1} << 30;
};

// Times and scores cases in small steps, so that a window can go on drawing between them. "Measure all" is
// Benchmark(programs, gpuScene, scene, allCases(settings), {.error = true}).
class Benchmark {
public:
    // Each case must be ready for resolveView. `programs` and `gpuScene` must outlive this.
    Benchmark(gl::Programs& programs, const GpuScene& gpuScene, std::shared_ptr<const Scene> scene,
              std::vector<Case> cases, const BenchOptions& options);
    Benchmark(const Benchmark&) = delete;
    Benchmark& operator=(const Benchmark&) = delete;
    ~Benchmark();

    // Draws one turn of frames, or waits a few milliseconds for the reference. Throws Error, naming the case.
    void step();
    bool finished() const;

    float progress() const;     // 0 to 1
    std::string stage() const;  // "Timing pcss"
    // Complete once finished.
    const BenchResults& results() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace penumbra
