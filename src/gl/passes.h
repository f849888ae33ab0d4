#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <glm/mat4x4.hpp>

#include "gl/pass_timer.h"
#include "gl/programs.h"
#include "gl/texture.h"

namespace penumbra::gl {

// All clamp to the edge. The Compare ones are for shadow samplers, and pass when the reference is no deeper.
enum class Filter : std::uint8_t { Nearest, Linear, Trilinear, NearestMip, Compare, CompareMip };

// Inputs and uniforms are matched by their GLSL names; those that a variant does not use are passed over.
struct Input {
    std::string name;
    const Texture* texture = nullptr;
    Filter filter = Filter::Nearest;
};

struct Uniform {
    std::string name;
    std::variant<int, float, glm::ivec2, glm::vec2, glm::vec3, glm::vec4, glm::mat4> value;
};

struct Attachments {
    std::vector<const Texture*> colors;
    const Texture* depth = nullptr;
    int level = 0;
};

// One fragment shader over the whole of its outputs.
struct FullscreenPass {
    std::string_view name;
    PassKind kind = PassKind::Other;
    std::string shader;
    Defines defines;
    std::vector<Input> inputs;
    std::vector<Uniform> uniforms;
    Attachments output;
};

// What the passes of one view share: render targets, samplers and the timer. Between passes, depth test,
// blending, culling and scissor are off; a pass that turns one on turns it off again.
class Passes {
public:
    // Lower units are for textures that a shader binds by number.
    static constexpr GLuint firstInputUnit = 2;

    explicit Passes(Programs& programs);

    void beginFrame();
    // Frees the targets that this frame did not ask for.
    void endFrame();

    // The target of this name, made when it is first asked for or its shape changes. Contents last while
    // every frame asks for it.
    const Texture& target(std::string_view name, glm::ivec2 size, GLenum format, int levels = 1);
    std::size_t targetBytes() const;

    void run(const FullscreenPass& pass);

    // The steps of run(), for passes that draw geometry or need other state.
    PassTimer::Scope scope(std::string_view name, PassKind kind) { return {timer_, name, kind}; }
    void attach(const Attachments& output);
    void use(const ProgramRecipe& recipe, const std::vector<Input>& inputs,
             const std::vector<Uniform>& uniforms);
    // For vertex shaders that need only gl_VertexID; lib/fullscreen.vert takes one triangle.
    void drawTriangles(int count = 1) const;

    Programs& programs() { return programs_; }
    PassTimer& timer() { return timer_; }

private:
    struct Target {
        Texture texture;
        bool used = false;
    };

    Programs& programs_;
    PassTimer timer_;
    Object framebuffer_;
    Object emptyVertexArray_;
    std::array<Object, 6> samplers_;
    std::map<std::string, Target, std::less<>> targets_;
};

// Of the attached outputs.
void clearDepth(float depth);
void clearColor(int output, glm::vec4 color);

// Turns a capability on for a scope.
class Enabled {
public:
    explicit Enabled(GLenum capability, bool on = true) : capability_(capability) {
        if (on) {
            glEnable(capability_);
        }
    }
    Enabled(const Enabled&) = delete;
    Enabled& operator=(const Enabled&) = delete;
    ~Enabled() { glDisable(capability_); }

private:
    GLenum capability_;
};

}  // namespace penumbra::gl
