#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>
#include <vector>

#include <glm/mat4x4.hpp>

#include "gl/pass_timer.h"
#include "gl/programs.h"
#include "gl/read_counter.h"
#include "gl/texture.h"

namespace penumbra::gl {

// All clamp to the edge. The Compare ones are for shadow samplers, and pass when the reference is no deeper.
enum class Filter : std::uint8_t { Nearest, Linear, Trilinear, NearestMip, Compare, CompareMip };

// Inputs and uniforms are matched by their GLSL names. A name that the shader does not declare is an error.
struct Input {
    std::string name;
    const Texture* texture = nullptr;  // may be null if this variant does not read it
    Filter filter = Filter::Nearest;
};

struct Uniform {
    std::string name;
    std::variant<int, float, glm::ivec2, glm::vec2, glm::vec3, glm::vec4, glm::mat4> value;
};

inline std::vector<Uniform> joined(std::vector<Uniform> first, const std::vector<Uniform>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

struct Pass {
    std::string_view name;
    PassKind kind = PassKind::Other;
    ProgramRecipe program;
    std::vector<Input> inputs;
    std::vector<Uniform> uniforms;
};

struct Attachments {
    std::vector<const Texture*> colors;
    const Texture* depth = nullptr;
    int level = 0;
    int layer = 0;  // of an array

    glm::ivec2 size() const { return (depth != nullptr ? depth : colors.at(0))->size(); }
};

struct BufferBinding {
    GLuint index = 0;
    const Object* buffer = nullptr;
};

struct Dispatch {
    glm::ivec2 groups{1};              // with `indirect`, the most that there can be
    const Object* indirect = nullptr;  // holds the numbers of groups
    GLintptr indirectOffset = 0;
    const Texture* image = nullptr;  // written through OUTPUT_IMAGE_UNIT
    std::vector<BufferBinding> buffers;
    // The barrier that follows it. Its bits name how the results are used next (OpenGL 4.5, section 7.12.2).
    // With none, the next command must not depend on this one.
    GLbitfield barrier = 0;
    CountedDispatch counted;
};

// Several calls of one pass. They share its program and its outputs, and none depends on another.
struct Calls {
    std::size_t count = 1;
    std::function<void(std::size_t)> submit;  // makes one draw or dispatch
};

// What the map and the shadow passes of a frame have asked of the driver.
struct CommandCounts {
    std::size_t draws = 0;  // each slot of an indirect draw is one, used or not
    std::size_t dispatches = 0;
    std::size_t barriers = 0;
};

// What the passes of one view share: render targets, samplers and the timer. Between passes, depth test,
// blending, culling and scissor are off; a pass that turns one on turns it off again.
class Passes {
public:
    explicit Passes(Programs& programs);

    // With a counter, the frame's shadow passes are instrumented, and their times mean nothing.
    void beginFrame(ReadCounter* counter = nullptr);
    // Frees the targets and buffers that this frame did not ask for.
    void endFrame();

    // The target of this name, made when it is first asked for or its shape changes. Contents last while
    // every frame asks for it.
    const Texture& target(std::string_view name, glm::ivec2 size, GLenum format, int levels = 1,
                          int layers = 1);
    const Object& buffer(std::string_view name, std::size_t bytes);
    std::size_t targetBytes() const;

    // A fragment shader over the whole of its outputs.
    void run(const Pass& pass, const Attachments& output);
    // Throws Error for a buffer that is larger than the driver lets a shader see.
    void dispatch(const Pass& pass, const Dispatch& work);
    // The same two, for a pass that makes its own calls.
    void run(const Pass& pass, const Attachments& output, const Calls& calls);
    void dispatch(const Pass& pass, const Dispatch& work, const Calls& calls);
    // A barrier ahead of a shadow pass.
    void barrier(GLbitfield bits);
    // For a map pass that makes its own draw calls.
    void countDraws(std::size_t draws) { commands_.draws += draws; }
    const CommandCounts& commands() const { return commands_; }

    // The steps of run(), for passes that draw geometry or need other state.
    PassTimer::Scope scope(std::string_view name, PassKind kind) { return {timer_, name, kind}; }
    void attach(const Attachments& output);
    void use(const Pass& pass);
    // Of the program in use.
    void set(const Uniform& uniform) const;
    void bindNoVertices() const { glBindVertexArray(emptyVertexArray_.name()); }
    // For the textures that shaders bind by number.
    void bind(GLuint unit, const Texture& texture, Filter filter = Filter::Nearest) const;

    Programs& programs() { return programs_; }
    PassTimer& timer() { return timer_; }
    ReadCounter* counter() { return counter_; }

private:
    struct Target {
        Texture texture;
        Object buffer;
        std::size_t bytes = 0;
        bool used = false;
    };

    using Serials = std::array<long, 9>;                   // of the depth and the colours
    using FramebufferKey = std::tuple<Serials, int, int>;  // with the level and the layer

    void dropFramebuffersOf(const Texture& texture);
    bool counts(const Pass& pass) const { return counter_ != nullptr && pass.kind == PassKind::Shadow; }

    GLint locate(const std::string& uniform) const;

    Programs& programs_;
    Program inUse_;
    PassTimer timer_;
    ReadCounter* counter_ = nullptr;
    CommandCounts commands_;
    Object emptyVertexArray_;
    std::array<Object, 6> samplers_;
    std::map<std::string, Target, std::less<>> targets_;
    std::map<FramebufferKey, Object> framebuffers_;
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

// For a scope, what is drawn is added to what is there.
class Adding {
public:
    explicit Adding(bool on = true) : blending_(GL_BLEND, on) {
        glBlendEquation(GL_FUNC_ADD);
        glBlendFunc(GL_ONE, GL_ONE);
    }

private:
    Enabled blending_;
};

}  // namespace penumbra::gl
