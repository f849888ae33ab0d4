#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gl/passes.h"
#include "settings/settings.h"
#include "shadows/light_space.h"

namespace penumbra {

// A shader of a technique. Beside its own inputs it can use all that shaders/host declares.
struct ShadowPass {
    std::string_view name = "shadow mask";
    std::string shader;
    std::vector<gl::Input> inputs;
    std::vector<gl::Uniform> uniforms;
    gl::Defines defines;
    std::string prelude;
    bool fromUser = false;
    gl::PassKind kind = gl::PassKind::Shadow;
};

// What the last frame left for the temporal modes.
struct History {
    int phase = 0;       // counts frames
    bool valid = false;  // the last frame had these settings and this light
    bool still = false;  // and this camera and pose
    bool objectsMoved = false;
};

// What a technique draws with.
class ShadowPasses {
public:
    struct Frame {
        const Settings& settings;
        LightSpace space;
        const gl::Texture& map;
        gl::Defines hostDefines;
        History history;
    };

    ShadowPasses(gl::Passes& passes, Frame frame) : passes_(passes), frame_(std::move(frame)) {}

    const TechniqueSettings& settings() const { return frame_.settings.technique; }
    const LightSpace& space() const { return frame_.space; }
    const gl::Texture& map() const { return frame_.map; }
    const History& history() const { return frame_.history; }
    // The penumbra of a blocker at --assumed-distance.
    float assumedRadius() const {
        return static_cast<float>(settings().assumedDistance) * space().widestPenumbra();
    }
    // A texture's size for one texel to each `divisor` x `divisor` pixels or map texels.
    glm::ivec2 screenOver(int divisor) const { return (frame_.settings.camera.size + divisor - 1) / divisor; }
    glm::ivec2 mapOver(int divisor) const { return (map().size() + divisor - 1) / divisor; }

    // Runs a pass into a target of the same name, and returns that.
    const gl::Texture& prepare(const ShadowPass& pass, glm::ivec2 size, GLenum format);
    void run(const ShadowPass& pass, const gl::Attachments& output);
    void dispatch(const ShadowPass& pass, const gl::Dispatch& work) {
        passes_.dispatch(complete(pass), work);
    }

    // A technique's last step, whose shader defines visibility(): see host/mask.frag.
    void shade(const ShadowPass& pass);
    // The same for one that has classified the screen, so that most tiles need no filter. Its shader also
    // defines needsFilter(), cornersSuffice(), classifiedVisibility() and fadeIntoClassified().
    void shadeClassified(const ShadowPass& pass);

    // Two targets that swap each frame.
    struct Alternating {
        const gl::Texture& current;
        const gl::Texture& previous;
    };
    Alternating alternating(const std::string& name, glm::ivec2 size, GLenum format);

    gl::Passes& passes() { return passes_; }
    const gl::Texture& mask() { return passes_.target("shadow mask", screenOver(1), GL_R8); }
    // Drawn with the mask, for Show::Penumbra.
    const gl::Texture& penumbraView() { return passes_.target("penumbra view", screenOver(1), GL_R8); }

private:
    gl::Pass complete(const ShadowPass& pass, std::string_view name = {},
                      const char* prelude = nullptr) const;
    void drawMask(ShadowPass pass, bool classified);
    void filterListedTiles(const ShadowPass& pass, const gl::Texture& target);

    gl::Passes& passes_;
    Frame frame_;
};

}  // namespace penumbra
