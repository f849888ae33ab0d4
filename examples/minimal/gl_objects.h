// Making the few kinds of OpenGL object that the program needs. It never deletes one.
#pragma once

#include <array>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include <glm/vec2.hpp>

#include "gl.h"

namespace minimal {

namespace fs = std::filesystem;

inline const char* const fullScreenTriangle = R"(#version 450
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.5, 1.0); })";

// OpenGL has no #include, so this pastes each file in.
inline std::string readSource(const fs::path& file) {
    std::ifstream stream(file);
    if (!stream) {
        throw std::runtime_error("cannot read " + file.string());
    }
    std::string text;
    for (std::string line; std::getline(stream, line);) {
        if (line.starts_with("#include \"")) {
            text += readSource(file.parent_path() / line.substr(10, line.rfind('"') - 10));
        } else if (!line.starts_with("#extension GL_GOOGLE_include_directive")) {
            text += line + "\n";
        }
    }
    return text;
}

inline GLuint makeProgram(const std::map<GLenum, std::string>& stages) {
    const GLuint program = GL(CreateProgram)();
    std::string logs;
    for (const auto& [stage, text] : stages) {
        const char* source = text.c_str();
        const GLuint shader = GL(CreateShader)(stage);
        GL(ShaderSource)(shader, 1, &source, nullptr);
        GL(CompileShader)(shader);
        GL(AttachShader)(program, shader);
        std::array<char, 4096> log{};
        GL(GetShaderInfoLog)(shader, log.size(), nullptr, log.data());
        logs += log.data();
    }
    GLint linked = 0;
    GL(LinkProgram)(program);
    GL(GetProgramiv)(program, GL_LINK_STATUS, &linked);
    return linked != 0 ? program : throw std::runtime_error("a shader does not compile:\n" + logs);
}

inline GLuint makeProgram(const std::string& vertex, const std::string& fragment) {
    return makeProgram({{GL_VERTEX_SHADER, vertex}, {GL_FRAGMENT_SHADER, fragment}});
}

inline GLuint makeTexture(GLenum format, glm::ivec2 size, int levels = 1, int slices = 0) {
    GLuint texture = 0;
    GL(CreateTextures)(slices > 0 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D, 1, &texture);
    if (slices > 0) {
        GL(TextureStorage3D)(texture, levels, format, size.x, size.y, slices);
    } else {
        GL(TextureStorage2D)(texture, levels, format, size.x, size.y);
    }
    return texture;
}

inline GLuint makeSampler(GLint minFilter, GLint comparison = GL_NONE) {
    GLuint sampler = 0;
    GL(CreateSamplers)(1, &sampler);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_MIN_FILTER, minFilter);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_MAG_FILTER, minFilter == GL_NEAREST ? GL_NEAREST : GL_LINEAR);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    GL(SamplerParameteri)(sampler, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    if (comparison != GL_NONE) {
        GL(SamplerParameteri)(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        GL(SamplerParameteri)(sampler, GL_TEXTURE_COMPARE_FUNC, comparison);
    }
    return sampler;
}

inline GLuint makeFramebuffer(const std::vector<GLuint>& colors) {
    GLuint framebuffer = 0;
    GL(CreateFramebuffers)(1, &framebuffer);
    std::vector<GLenum> attachments;
    for (const GLuint texture : colors) {
        attachments.push_back(GL_COLOR_ATTACHMENT0 + attachments.size());
        GL(NamedFramebufferTexture)(framebuffer, attachments.back(), texture, 0);
    }
    GL(NamedFramebufferDrawBuffers)
    (framebuffer, static_cast<GLsizei>(attachments.size()), attachments.data());
    return framebuffer;
}

}  // namespace minimal
