#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gl/passes.h"
#include "settings/settings.h"
#include "shadows/cascades.h"
#include "shadows/shader_settings.h"

namespace penumbra {

// A fragment shader of a technique. Beside its own inputs it can use all that shaders/lib declares.
struct ShadowPass {
    std::string_view name;
    std::string shader;
    std::vector<gl::Input> inputs;
    std::vector<gl::Uniform> uniforms;
    gl::Defines defines;
    std::string prelude;
};

// How a technique's mask pass avoids the pixels whose answer is known.
struct EarlyOut {
    // Writes those pixels, and discards the ones that need the technique.
    ShadowPass settle{.name = "settle", .shader = "shadows/settle.frag"};
    // If set, its blue is 0 for each square of pixels that is wholly dark, and dark tiles cost nothing at
    // all.
    const gl::Texture* cells = nullptr;
    int cellPixels = 0;
};

// What the last frame left for the temporal modes.
struct History {
    int phase = 0;       // counts frames
    bool valid = false;  // the last frame had these settings and this light
    bool still = false;  // and this camera
};

// What a technique draws with.
class ShadowPasses {
public:
    struct Frame {
        const Settings& settings;
        const MapLayout& layout;
        const ShaderSettings& shaderSettings;
        std::vector<gl::Input> inputs;
        History history;
    };

    ShadowPasses(gl::Passes& passes, Frame frame) : passes_(passes), frame_(std::move(frame)) {}

    const Settings& settings() const { return frame_.settings; }
    const MapLayout& layout() const { return frame_.layout; }
    const History& history() const { return frame_.history; }
    // A texture's size for one texel to each `divisor` x `divisor` pixels or map texels.
    glm::ivec2 screenOver(int divisor) const { return (frame_.settings.camera.size + divisor - 1) / divisor; }
    glm::ivec2 mapOver(int divisor) const { return (frame_.layout.atlasSize() + divisor - 1) / divisor; }

    // Runs a pass into a target of the same name, and returns that.
    const gl::Texture& prepare(const ShadowPass& pass, glm::ivec2 size, GLenum format);
    void run(const ShadowPass& pass, const gl::Attachments& output);

    // A technique's last step: runs a shader that includes lib/technique.glsl, over all pixels or half of
    // them.
    void shade(const ShadowPass& pass, const EarlyOut& earlyOut = {});

    // Two targets that swap each frame.
    struct Alternating {
        const gl::Texture& current;
        const gl::Texture& previous;
    };
    Alternating alternating(const std::string& name, glm::ivec2 size, GLenum format);

    gl::Passes& passes() { return passes_; }
    const gl::Texture& mask() { return passes_.target("shadow mask", screenOver(1), GL_R8); }
    // Drawn by shade() for Show::Penumbra.
    const gl::Texture& penumbraView() { return passes_.target("penumbra view", screenOver(1), GL_R8); }

private:
    struct Tiles {
        const gl::Texture* texture = nullptr;  // null for the whole target
        int pixels = 0;
    };

    void draw(const ShadowPass& pass, const gl::Attachments& output, const Tiles& tiles, bool clears = false);
    Tiles findLightTiles(const EarlyOut& earlyOut);
    void shadeUnsettled(const ShadowPass& pass, const EarlyOut& earlyOut, const gl::Texture& target);
    void shadeCheckerboard(const ShadowPass& pass, const ShadowPass& settle);

    gl::Passes& passes_;
    Frame frame_;
};

}  // namespace penumbra
