#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "base/image.h"
#include "gl/passes.h"
#include "host/constants.h"
#include "render/gpu_scene.h"
#include "settings/settings.h"
#include "shadows/lights/listed_stats.h"

namespace penumbra {

// Ray-traced visibility, for the reference technique and the error view. Both images have the frame's size.
struct ReferenceImages {
    const FloatImage* visibility = nullptr;
    const Image<std::uint8_t>* scored = nullptr;  // non-zero where error counts
    const Image<glm::vec4>* colored = nullptr;    // see Reference, for these two
    const Image<glm::vec4>* transmittance = nullptr;

    template <typename Reference>
    static ReferenceImages of(const Reference& traced) {
        return {&traced.visibility, &traced.scored, &traced.colored, &traced.transmittance};
    }

    bool matches(glm::ivec2 size) const {
        return visibility != nullptr && scored != nullptr && visibility->size == size && scored->size == size;
    }
};

struct FrameOptions {
    bool redrawAll = false;  // as with a moving light: nothing is kept from the last frame but history
    // While these are missing, the reference technique shows hard shadows and the error view no error.
    ReferenceImages reference;
    const FloatImage* givenMask = nullptr;  // shown in place of the technique's, if it has the frame's size
    bool countWork = false;  // such a frame is slow, and must not be timed; Show::Cost always counts
};

// What the shadows cost, in figures that do not depend on the hardware.
struct Work {
    gl::ReadCounts reads;
    std::size_t mapTexels = 0;  // cleared
    gl::CommandCounts commands;
};

struct FrameStats {
    std::size_t mapBytes = 0;     // the shadow map with any layers, and the ray tree if it is traced
    std::size_t targetBytes = 0;  // every render target, and those two
    std::size_t cameraTriangles = 0;
    std::size_t lightTriangles = 0;  // of the last frame that the GPU has finished
    int refinedFrames = 0;
    std::optional<Work> work;
    std::optional<ListedStats> listed;  // under a list of lights
};

// Draws one view of a scene, and keeps its targets and history. Use one for each side of a comparison.
class Renderer {
public:
    Renderer(gl::Programs& programs, const GpuScene& scene);
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;
    ~Renderer();

    // `settings` must be ready for resolveView. Throws Error when a shader has never compiled, or the
    // driver refuses a target; drawing again with the former settings then works.
    void draw(const Settings& settings, const FrameOptions& options = {});

    // Of the last frame drawn, and valid until the next.
    const gl::Texture& image() const;       // RGBA8, as it is to be shown
    const gl::Texture* radiance() const;    // linear, before exposure; only a lit frame has it
    const gl::Texture& visibility() const;  // red: 0 dark to 1 lit; the sky is 1
    const gl::Texture& depth() const;       // Camera::nearDistance / distance along the view; the sky is 0
    glm::vec2 jitter() const;               // that the depth was drawn with, in pixels
    glsl::MapLayout readMapLayout() const;
    const FrameStats& stats() const;
    gl::PassTimer& timer();
    const gl::FrameTimes& times() { return timer().latest(); }

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace penumbra
