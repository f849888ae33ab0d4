#include "gl/passes.h"

#include <glm/common.hpp>
#include <glm/gtc/type_ptr.hpp>

namespace penumbra::gl {
namespace {

constexpr GLenum maxColorOutputs = 4;

Object makeSampler(std::string_view label, GLint minFilter, GLint magFilter, bool compares) {
    GLuint name = 0;
    glCreateSamplers(1, &name);
    glSamplerParameteri(name, GL_TEXTURE_MIN_FILTER, minFilter);
    glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, magFilter);
    for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
        glSamplerParameteri(name, axis, GL_CLAMP_TO_EDGE);
    }
    if (compares) {
        glSamplerParameteri(name, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        glSamplerParameteri(name, GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL);
    }
    return {GL_SAMPLER, name, label};
}

struct UniformSetter {
    GLint location;

    void operator()(int value) const { glUniform1i(location, value); }
    void operator()(float value) const { glUniform1f(location, value); }
    void operator()(glm::ivec2 value) const { glUniform2i(location, value.x, value.y); }
    void operator()(glm::vec2 value) const { glUniform2fv(location, 1, glm::value_ptr(value)); }
    void operator()(glm::vec3 value) const { glUniform3fv(location, 1, glm::value_ptr(value)); }
    void operator()(glm::vec4 value) const { glUniform4fv(location, 1, glm::value_ptr(value)); }
    void operator()(const glm::mat4& value) const {
        glUniformMatrix4fv(location, 1, GL_FALSE, glm::value_ptr(value));
    }
};

}  // namespace

Passes::Passes(Programs& programs)
    : programs_(programs),
      framebuffer_(makeFramebuffer("pass outputs")),
      emptyVertexArray_(makeVertexArray("no vertices")),
      samplers_{makeSampler("nearest", GL_NEAREST, GL_NEAREST, false),
                makeSampler("linear", GL_LINEAR, GL_LINEAR, false),
                makeSampler("trilinear", GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, false),
                makeSampler("nearest, nearest mip", GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST, false),
                makeSampler("compare", GL_LINEAR, GL_LINEAR, true),
                makeSampler("compare, nearest mip", GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR, true)} {}

void Passes::beginFrame() {
    timer_.beginFrame();
    for (auto& [name, target] : targets_) {
        target.used = false;
    }
    // A pass that threw may have left these on.
    for (const GLenum state : {GL_DEPTH_TEST, GL_BLEND, GL_CULL_FACE, GL_SCISSOR_TEST, GL_FRAMEBUFFER_SRGB}) {
        glDisable(state);
    }
}

void Passes::endFrame() {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    std::erase_if(targets_, [](const auto& entry) { return !entry.second.used; });
}

const Texture& Passes::target(std::string_view name, glm::ivec2 size, GLenum format, int levels) {
    Target& target = targets_[std::string(name)];
    Texture& texture = target.texture;
    if (texture.size() != size || texture.format() != format || texture.levels() != levels) {
        texture = {};  // first, so that both never hold memory at once
        texture = Texture(name, size, format, levels);
    }
    target.used = true;
    return texture;
}

std::size_t Passes::targetBytes() const {
    std::size_t bytes = 0;
    for (const auto& [name, target] : targets_) {
        bytes += target.texture.bytes();
    }
    return bytes;
}

void Passes::run(const FullscreenPass& pass) {
    // Before the timer starts, so that compiling is not counted.
    use({.fragment = pass.shader, .defines = pass.defines}, pass.inputs, pass.uniforms);
    const PassTimer::Scope timed = scope(pass.name, pass.kind);
    attach(pass.output);
    drawTriangles();
}

void Passes::attach(const Attachments& output) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.name());
    std::array<GLenum, maxColorOutputs> buffers{};
    for (GLenum i = 0; i < maxColorOutputs; ++i) {
        const bool present = i < output.colors.size();
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, present ? output.colors[i]->name() : 0,
                             present ? output.level : 0);
        buffers.at(i) = GL_COLOR_ATTACHMENT0 + i;
    }
    const bool hasDepth = output.depth != nullptr;
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, hasDepth ? output.depth->name() : 0,
                         hasDepth ? output.level : 0);
    glDrawBuffers(static_cast<GLsizei>(output.colors.size()), buffers.data());
    const glm::ivec2 size =
        glm::max((hasDepth ? output.depth : output.colors.at(0))->size() >> output.level, 1);
    glViewport(0, 0, size.x, size.y);
}

void Passes::use(const ProgramRecipe& recipe, const std::vector<Input>& inputs,
                 const std::vector<Uniform>& uniforms) {
    const GLuint program = programs_.get(recipe);
    glUseProgram(program);
    GLuint unit = firstInputUnit;
    for (const Input& input : inputs) {
        const GLint location = glGetUniformLocation(program, input.name.c_str());
        if (location >= 0 && input.texture != nullptr) {
            glUniform1i(location, static_cast<GLint>(unit));
            glBindTextureUnit(unit, input.texture->name());
            glBindSampler(unit++, samplers_.at(static_cast<std::size_t>(input.filter)).name());
        }
    }
    for (const Uniform& uniform : uniforms) {
        const GLint location = glGetUniformLocation(program, uniform.name.c_str());
        if (location >= 0) {
            std::visit(UniformSetter{location}, uniform.value);
        }
    }
}

void Passes::drawTriangles(int count) const {
    glBindVertexArray(emptyVertexArray_.name());
    glDrawArrays(GL_TRIANGLES, 0, 3 * count);
}

void clearDepth(float depth) {
    glClearBufferfv(GL_DEPTH, 0, &depth);
}

void clearColor(int output, glm::vec4 color) {
    glClearBufferfv(GL_COLOR, output, glm::value_ptr(color));
}

}  // namespace penumbra::gl
