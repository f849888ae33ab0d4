#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "gl/object.h"
#include "gl/shader_source.h"

namespace penumbra::gl {

// A file, or else text that the program has made.
struct SourcePart {
    std::string file;
    std::string text;
};

// Paths are relative to the shader folder, or absolute.
struct ProgramRecipe {
    std::string shader;                      // may be empty if there is a prelude
    Defines defines;                         // only those that the source mentions make a new variant
    std::vector<SourcePart> prelude;         // comes ahead of the shader
    std::string vertex = "fullscreen.vert";  // empty for a compute shader whose file's name does not say so
    std::string userInterface;               // set if the shader is a user's; see ShaderSource::appendUsers
    std::string label;                       // for messages and dumps; by default, the shader's
    bool countsReads = false;                // see ReadCounter
    const Defines* sharedDefines = nullptr;  // those that many passes have; `defines` win over them

    bool isCompute() const { return vertex.empty() || shader.ends_with(".comp"); }
};

// One compiled variant. It is valid until Programs is next called.
struct Program {
    GLuint name = 0;
    std::string_view shader;
    std::array<const ShaderSource*, 2> stages{};
    std::map<std::string, GLint>* locations = nullptr;  // of the uniforms looked up so far
};

// Compiles each variant when it is first asked for, and keeps the last good one through a broken edit.
class Programs {
public:
    explicit Programs(std::filesystem::path directory);
    Programs(const Programs&) = delete;
    Programs& operator=(const Programs&) = delete;
    ~Programs();

    // Throws Error, naming file and line, when this variant has never compiled.
    Program get(const ProgramRecipe& recipe);

    // The last good text of a file that describes shaders, and is reloaded with them. `check` throws Error
    // for a bad text. So does this, if there has never been a good one.
    using Check = std::function<void(const std::string& text)>;
    const std::string& description(const std::filesystem::path& file, const Check& check);

    // Reads every source again. One that fails is listed in errors(), and its last good text stays in use.
    void reload();
    std::set<std::filesystem::path> changedOnDisk() const;
    std::vector<std::string> errors() const;
    // Grows with each reload, so that cached results know that they are stale.
    int generation() const { return generation_; }

    const std::filesystem::path& directory() const { return directory_; }
    // From now on, also write each variant there as one self-contained GLSL file.
    void dumpTo(std::filesystem::path folder) { dumpFolder_ = std::move(folder); }

private:
    struct Family;
    struct Variant;
    struct Description {
        Check check;
        std::string text;
        std::string error;  // why the file on disk is not the one in use
        std::filesystem::file_time_type modified;

        void reload(const std::filesystem::path& file);
    };
    using Found = std::pair<Family*, Variant*>;

    Found find(ProgramRecipe recipe);
    void forgetLeastUsed();

    std::filesystem::path directory_;
    std::filesystem::path dumpFolder_;
    std::map<std::string, std::unique_ptr<Family>> families_;
    std::unordered_map<std::string, Found> known_;  // by the whole text of a recipe
    std::map<std::filesystem::path, Description> descriptions_;
    std::string spelling_;
    int generation_ = 0;
    long uses_ = 0;
};

}  // namespace penumbra::gl
