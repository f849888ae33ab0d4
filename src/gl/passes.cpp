#include "gl/passes.h"

#include <algorithm>

#include <fmt/format.h>
#include <glm/common.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"
#include "bindings.h"
#include "gl/context.h"

namespace penumbra::gl {
namespace {

Object makeCompleteFramebuffer(const Attachments& output) {
    Object framebuffer = makeFramebuffer("pass outputs");
    std::string formats;
    const auto attachAs = [&](GLenum attachment, const Texture& texture) {
        formats += fmt::format(" 0x{:04X}", texture.format());
        if (texture.layers() > 1) {
            glNamedFramebufferTextureLayer(framebuffer.name(), attachment, texture.name(), output.level,
                                           output.layer);
        } else {
            glNamedFramebufferTexture(framebuffer.name(), attachment, texture.name(), output.level);
        }
    };
    std::vector<GLenum> buffers;
    for (const Texture* color : output.colors) {
        attachAs(buffers.emplace_back(GL_COLOR_ATTACHMENT0 + buffers.size()), *color);
    }
    if (output.depth != nullptr) {
        attachAs(GL_DEPTH_ATTACHMENT, *output.depth);
    }
    glNamedFramebufferDrawBuffers(framebuffer.name(), static_cast<GLsizei>(buffers.size()), buffers.data());
    const GLenum status = glCheckNamedFramebufferStatus(framebuffer.name(), GL_DRAW_FRAMEBUFFER);
    if (status != GL_FRAMEBUFFER_COMPLETE) {
        throw Error(
            fmt::format("this driver cannot draw to the formats{}: the framebuffer is incomplete (0x{:04X})",
                        formats, status));
    }
    return framebuffer;
}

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

ProgramRecipe counting(ProgramRecipe recipe) {
    recipe.countsReads = true;
    recipe.defines["COUNTS_COMPUTE_SHADER"] = flag(recipe.isCompute());
    return recipe;
}

// A driver may silently hide the rest of a larger one.
void requireFitsStorageBlock(const Object& buffer) {
    if (const std::size_t limit = driverLimits().storageBlockBytes; buffer.bytes() > limit) {
        constexpr double mebibyte = 1 << 20;
        throw Error(
            fmt::format("the buffer of {} takes {:.1f} MiB, but this driver lets a shader see only {:.1f} "
                        "MiB. Use a smaller "
                        "scene or --size, or the plain map of --cascade-splits auto",
                        buffer.label(), static_cast<double>(buffer.bytes()) / mebibyte,
                        static_cast<double>(limit) / mebibyte));
    }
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
      emptyVertexArray_(makeVertexArray("no vertices")),
      samplers_{makeSampler("nearest", GL_NEAREST, GL_NEAREST, false),
                makeSampler("linear", GL_LINEAR, GL_LINEAR, false),
                makeSampler("trilinear", GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR, false),
                makeSampler("nearest, nearest mip", GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST, false),
                makeSampler("compare", GL_LINEAR, GL_LINEAR, true),
                makeSampler("compare, nearest mip", GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR, true)} {}

void Passes::beginFrame(ReadCounter* counter) {
    counter_ = counter;
    commands_ = {};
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
    counter_ = nullptr;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (const auto& [name, target] : targets_) {
        if (!target.used) {
            dropFramebuffersOf(target.texture);
        }
    }
    std::erase_if(targets_, [](const auto& entry) { return !entry.second.used; });
}

// They would keep its memory.
void Passes::dropFramebuffersOf(const Texture& texture) {
    std::erase_if(framebuffers_, [&](const auto& entry) {
        return texture.serial() != 0 &&
               std::ranges::count(std::get<Serials>(entry.first), texture.serial()) > 0;
    });
}

const Texture& Passes::target(std::string_view name, glm::ivec2 size, GLenum format, int levels, int layers) {
    Target& target = targets_[std::string(name)];
    Texture& texture = target.texture;
    if (texture.size() != size || texture.format() != format || texture.levels() != levels ||
        texture.layers() != layers) {
        dropFramebuffersOf(texture);
        texture = {};  // first, so that both never hold memory at once
        texture = Texture(name, size, format, levels, layers);
        target.bytes = texture.bytes();
    }
    target.used = true;
    return texture;
}

const Object& Passes::buffer(std::string_view name, std::size_t bytes) {
    Target& target = targets_[std::string(name)];
    if (target.bytes != bytes) {
        // Not cleared afterwards, since NVIDIA's driver may let a clear land on top of the first upload.
        target.buffer = makeBuffer(name, std::vector<std::byte>(bytes), GL_DYNAMIC_STORAGE_BIT);
        target.bytes = bytes;
    }
    target.used = true;
    return target.buffer;
}

std::size_t Passes::targetBytes() const {
    std::size_t bytes = 0;
    for (const auto& [name, target] : targets_) {
        bytes += target.bytes;
    }
    return bytes;
}

void Passes::run(const Pass& pass, const Attachments& output) {
    bindNoVertices();
    run(pass, output, {.submit = [](std::size_t) { glDrawArrays(GL_TRIANGLES, 0, 3); }});
}

void Passes::run(const Pass& pass, const Attachments& output, const Calls& calls) {
    use(pass);  // before the timer starts, so that compiling is not counted
    attach(output);
    const PassTimer::Scope timed = scope(pass.name, pass.kind);
    for (std::size_t call = 0; call < calls.count; ++call) {
        if (counts(pass)) {
            counter_->beginDraw(glm::max(output.size() >> output.level, 1));
        }
        calls.submit(call);
        if (counts(pass)) {
            counter_->endPass();
        }
    }
    commands_.draws += pass.kind != PassKind::Other ? calls.count : 0;
}

void Passes::dispatch(const Pass& pass, const Dispatch& work) {
    dispatch(pass, work, {.submit = [&work](std::size_t) {
                 if (work.indirect != nullptr) {
                     glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, work.indirect->name());
                     glDispatchComputeIndirect(work.indirectOffset);
                 } else {
                     glDispatchCompute(work.groups.x, work.groups.y, 1);
                 }
             }});
}

void Passes::dispatch(const Pass& pass, const Dispatch& work, const Calls& calls) {
    use(pass);
    // What has been drawn to a texture need not be visible to a shader while that is still attached.
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (const BufferBinding& binding : work.buffers) {
        requireFitsStorageBlock(*binding.buffer);
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding.index, binding.buffer->name());
    }
    if (work.image != nullptr) {
        glBindImageTexture(OUTPUT_IMAGE_UNIT, work.image->name(), 0, GL_TRUE, 0, GL_WRITE_ONLY,
                           work.image->format());
    }
    const PassTimer::Scope timed = scope(pass.name, pass.kind);
    for (std::size_t call = 0; call < calls.count; ++call) {
        if (counts(pass)) {
            counter_->beginDispatch(work.groups, work.counted);
        }
        calls.submit(call);
        if (counts(pass)) {
            counter_->endPass();
        }
    }
    if (work.barrier != 0) {
        glMemoryBarrier(work.barrier);
    }
    if (pass.kind != PassKind::Other) {
        commands_.dispatches += calls.count;
        commands_.barriers += work.barrier != 0 ? 1 : 0;
    }
}

void Passes::barrier(GLbitfield bits) {
    glMemoryBarrier(bits);
    ++commands_.barriers;
}

void Passes::attach(const Attachments& output) {
    Serials serials{output.depth != nullptr ? output.depth->serial() : 0};
    std::ranges::transform(output.colors, serials.begin() + 1, &Texture::serial);
    const FramebufferKey key{serials, output.level, output.layer};
    auto framebuffer = framebuffers_.find(key);
    if (framebuffer == framebuffers_.end()) {
        framebuffer = framebuffers_.emplace(key, makeCompleteFramebuffer(output)).first;
    }
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer->second.name());
    const glm::ivec2 size = glm::max(output.size() >> output.level, 1);
    glViewport(0, 0, size.x, size.y);
}

// A variant may leave out a uniform that its source declares.
GLint Passes::locate(const std::string& uniform) const {
    const auto [entry, isNew] = inUse_.locations->try_emplace(uniform, -1);
    if (!isNew) {
        return entry->second;
    }
    entry->second = glGetUniformLocation(inUse_.name, uniform.c_str());
    if (entry->second < 0 && std::ranges::none_of(inUse_.stages, [&](const ShaderSource* stage) {
            return stage->declaresUniform(uniform);
        })) {
        inUse_.locations->erase(entry);
        throw Error(fmt::format("{}: its pass sets the uniform {}, which this shader does not declare",
                                inUse_.shader, uniform));
    }
    return entry->second;
}

void Passes::set(const Uniform& uniform) const {
    std::visit(UniformSetter{locate(uniform.name)}, uniform.value);
}

void Passes::use(const Pass& pass) {
    inUse_ = counts(pass) ? programs_.get(counting(pass.program)) : programs_.get(pass.program);
    glUseProgram(inUse_.name);
    GLuint unit = FIRST_PASS_UNIT;
    for (const Input& input : pass.inputs) {
        if (const GLint location = locate(input.name); location >= 0 && input.texture != nullptr) {
            glUniform1i(location, static_cast<GLint>(unit));
            bind(unit++, *input.texture, input.filter);
        }
    }
    for (const Uniform& uniform : pass.uniforms) {
        set(uniform);
    }
}

void Passes::bind(GLuint unit, const Texture& texture, Filter filter) const {
    glBindTextureUnit(unit, texture.name());
    glBindSampler(unit, samplers_.at(static_cast<std::size_t>(filter)).name());
}

void clearDepth(float depth) {
    glClearBufferfv(GL_DEPTH, 0, &depth);
}

void clearColor(int output, glm::vec4 color) {
    glClearBufferfv(GL_COLOR, output, glm::value_ptr(color));
}

}  // namespace penumbra::gl
