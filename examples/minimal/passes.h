// Runs the passes that an export's passes.json lists.
#pragma once

#include <cmath>

#include <nlohmann/json.hpp>

#include "gl_objects.h"

namespace minimal {

class Passes {
public:
    // With `plain`, it keeps to what every host can run.
    Passes(const nlohmann::json& plan, const fs::path& folder, glm::ivec2 screenSize, glm::ivec2 atlasSize,
           bool plain)
        : screenSize_(screenSize), atlasSize_(atlasSize) {
        for (const nlohmann::json& pass : plan.at("passes")) {
            const bool replaced = !plain && pass.contains("preferred");
            for (const nlohmann::json& chosen :
                 replaced ? pass.at("preferred") : nlohmann::json::array({pass})) {
                add(chosen, folder);
            }
        }
        const glm::ivec2 squares = (screenSize + 31) / 32;
        GL(CreateBuffers)(1, &tileList_);
        GL(NamedBufferData)(tileList_, 4 * (4 + 256 * squares.x * squares.y), nullptr, GL_DYNAMIC_DRAW);
    }

    void run(int frame) const {
        for (const Pass& pass : passes_) {
            bindInputs(pass.plan.at("inputs"), frame);
            bindInputs(pass.plan.value("historyInputs", nlohmann::json::array()), frame + 1);
            GL(UseProgram)(pass.program);
            if (pass.plan.contains("dispatch")) {
                dispatch(pass, frame);
            } else {
                draw(pass, frame);
            }
        }
    }

    GLuint mask() const { return targets_.at("mask").front(); }

private:
    struct Pass {
        nlohmann::json plan;
        GLuint program;
        glm::ivec2 size;
    };

    static GLenum formatOf(const nlohmann::json& output) {
        const std::map<std::string, GLenum> formats{
            {"R8", GL_R8},           {"RG8", GL_RG8},     {"RG16F", GL_RG16F},
            {"RGBA16F", GL_RGBA16F}, {"R32F", GL_R32F},   {"RG32F", GL_RG32F},
            {"RGBA32F", GL_RGBA32F}, {"R32UI", GL_R32UI}, {"RGBA32UI", GL_RGBA32UI}};
        return formats.at(output.at("format"));
    }

    static glm::ivec2 pairOf(const nlohmann::json& pair) {
        return {pair.at(0).get<int>(), pair.at(1).get<int>()};
    }

    void add(const nlohmann::json& pass, const fs::path& folder) {
        const nlohmann::json& given = pass.at("size");
        const int down = given.at("divisor");
        const glm::ivec2 divisor(given.value("widthDivisor", down), down);
        const glm::ivec2 size =
            ((given.at("of") == "map" ? atlasSize_ : screenSize_) + divisor - 1) / divisor;
        for (const nlohmann::json& output : pass.at("outputs")) {
            const int levels = output.at("generateMips") ? 1 + std::ilogb(std::max(size.x, size.y)) : 1;
            std::vector<GLuint>& textures = targets_[output.at("name")];
            while (textures.size() < (output.value("history", false) ? 2 : 1)) {
                textures.push_back(makeTexture(formatOf(output), size, levels));
            }
        }
        // Beside each HLSL pass, hlsl-to-glsl.sh leaves a GLSL one.
        const fs::path file = (folder / pass.at("file").get<std::string>()).replace_extension(".glsl");
        const GLuint program = pass.contains("dispatch")
                                   ? makeProgram({{GL_COMPUTE_SHADER, readSource(file)}})
                                   : makeProgram(fullScreenTriangle, readSource(file));
        passes_.push_back({pass, program, size});
    }

    // A target with history is two textures, which swap in each frame.
    GLuint texture(const std::string& target, int frame) const {
        const std::vector<GLuint>& textures = targets_.at(target);
        return textures[frame % textures.size()];
    }

    void bindInputs(const nlohmann::json& inputs, int frame) const {
        for (const nlohmann::json& input : inputs) {
            GL(BindTextureUnit)(input.at("binding"), texture(input.at("source"), frame));
            GL(BindSampler)(input.at("binding"), input.at("sampler") == "linearClamp" ? linear_ : nearest_);
        }
    }

    void draw(const Pass& pass, int frame) const {
        std::vector<GLuint> colors;
        for (const nlohmann::json& output : pass.plan.at("outputs")) {
            colors.push_back(texture(output.at("name"), frame));
        }
        const GLuint framebuffer = makeFramebuffer(colors);
        GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
        GL(Viewport)(0, 0, pass.size.x, pass.size.y);
        GL(DrawArrays)(GL_TRIANGLES, 0, 3);
        GL(DeleteFramebuffers)(1, &framebuffer);
        if (pass.plan.at("outputs").front().at("generateMips")) {
            GL(GenerateTextureMipmap)(colors.front());
        }
    }

    void dispatch(const Pass& pass, int frame) const {
        const nlohmann::json& work = pass.plan.at("dispatch");
        for (const nlohmann::json& output : pass.plan.at("outputs")) {
            GL(BindImageTexture)
            (work.at("outputImageBinding"), texture(output.at("name"), frame), 0, GL_FALSE, 0, GL_WRITE_ONLY,
             formatOf(output));
        }
        if (work.contains("tileList")) {
            const std::vector<GLuint> words = work.at("tileList").value("resetTo", std::vector<GLuint>());
            GL(NamedBufferSubData)(tileList_, 0, static_cast<GLsizeiptr>(4 * words.size()), words.data());
            GL(BindBufferBase)(GL_SHADER_STORAGE_BUFFER, work.at("tileList").at("binding"), tileList_);
        }
        GL(MemoryBarrier)(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
        const std::string each = work.at("invocationForEach");
        if (each == "listed pixel") {
            GL(BindBuffer)(GL_DISPATCH_INDIRECT_BUFFER, tileList_);
            GL(DispatchComputeIndirect)(0);
        } else if (each == "block") {
            const glm::ivec2 groups =
                (pass.size - 1) / (pairOf(work.at("block")) * pairOf(work.at("groupShape"))) + 1;
            GL(DispatchCompute)(groups.x, groups.y, 1);
        } else {
            const int lines = each == "row" ? pass.size.y : pass.size.x;
            GL(DispatchCompute)((lines - 1) / work.at("groupSize").get<int>() + 1, 1, 1);
        }
        GL(MemoryBarrier)(GL_ALL_BARRIER_BITS);
    }

    glm::ivec2 screenSize_;
    glm::ivec2 atlasSize_;
    GLuint nearest_ = makeSampler(GL_NEAREST);
    GLuint linear_ = makeSampler(GL_LINEAR_MIPMAP_LINEAR);
    GLuint tileList_ = 0;
    std::map<std::string, std::vector<GLuint>> targets_;
    std::vector<Pass> passes_;
};

}  // namespace minimal
