#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "gl/object.h"
#include "gl/shader_source.h"

namespace penumbra::gl {

// Paths are relative to the shader folder, or absolute.
struct ProgramRecipe {
    std::string shader;
    Defines defines;      // only those that the source mentions make a new variant
    std::string prelude;  // if set, it comes ahead of the shader
    std::string vertex = "fullscreen.vert";
    bool fromUser = false;                   // see ShaderSource::appendUsers
    bool countsReads = false;                // see ReadCounter
    const Defines* sharedDefines = nullptr;  // those that many passes have; `defines` win over them

    // "pcss-mask" for passes/pcss.glsl behind host/mask.frag.
    std::string name() const;
    bool isCompute() const { return (prelude.empty() ? shader : prelude).ends_with(".comp"); }
};

// One compiled variant. It is valid until Programs is next called.
struct Program {
    GLuint name = 0;
    std::string_view shader;
    std::array<const ShaderSource*, 2> stages{};
    std::map<std::string, GLint>* locations = nullptr;  // of the uniforms looked up so far
};

// Compiles each variant when it is first asked for, and keeps the last good one through a broken edit.
// On a software renderer it defines SOFTWARE_RENDERER, except in dumps and counts, which are for GPUs.
class Programs {
public:
    explicit Programs(std::filesystem::path directory);
    Programs(const Programs&) = delete;
    Programs& operator=(const Programs&) = delete;
    ~Programs();

    // Throws Error, naming file and line, when this variant has never compiled.
    Program get(const ProgramRecipe& recipe);

    // Reads every source again. One that fails is listed in errors(), and its last good text stays in use.
    void reload();
    bool sourcesChangedOnDisk() const;
    std::vector<std::string> errors() const;
    // Grows with each reload, so that cached results know that they are stale.
    int generation() const { return generation_; }

    const std::filesystem::path& directory() const { return directory_; }
    // From now on, also write each variant there as one self-contained GLSL file.
    void dumpTo(std::filesystem::path folder) { dumpFolder_ = std::move(folder); }

private:
    struct Family;
    struct Variant;
    using Found = std::pair<Family*, Variant*>;

    Found find(ProgramRecipe recipe);
    void forgetLeastUsed();

    std::filesystem::path directory_;
    std::filesystem::path dumpFolder_;
    std::map<std::string, std::unique_ptr<Family>> families_;
    std::unordered_map<std::string, Found> known_;  // by the whole text of a recipe
    std::string spelling_;
    int generation_ = 0;
    long uses_ = 0;
};

}  // namespace penumbra::gl
