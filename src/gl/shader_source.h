#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gl/glsl_tokens.h"

namespace penumbra::gl {

using Defines = std::map<std::string, std::string>;

// A switch, as a macro's value.
inline std::string flag(bool on) {
    return on ? "1" : "0";
}

// GLSL with its includes pasted in, and the way back from each line to its file. It needs no context.
class ShaderSource {
public:
    // An include is looked for beside the file that asks, then in the shader folder, and is pasted once.
    // Throws Error, naming file and line, for a missing file or a cycle. Either way, files() lists what was
    // tried.
    void append(const std::filesystem::path& file, const std::filesystem::path& shaderFolder);

    // Appends text that the program has made.
    void appendText(std::string_view text);

    // Appends a user's file. Its names hide those of the text so far, except for the ones that the file of
    // its interface declares.
    void appendUsers(const std::filesystem::path& file, const std::filesystem::path& userInterface,
                     const std::filesystem::path& shaderFolder);

    // Instruments the text so far, and puts count_reads.glsl ahead of it.
    void countReads(const std::filesystem::path& shaderFolder);

    // What the compiler is given: the version, the defines and the text.
    std::string compose(const Defines& defines) const;
    // A driver's log of compose(defines), with "file:line:" in place of its own line numbers.
    std::string locateErrors(std::string_view log, const Defines& defines) const;

    bool mentions(std::string_view name) const { return names_.contains(name); }
    // Takes a name as OpenGL does: "light.color".
    bool declaresUniform(std::string_view name) const;
    const std::string& text() const { return text_; }
    const std::vector<std::filesystem::path>& files() const { return files_; }

private:
    struct Origin {
        std::size_t file = 0;
        int line = 0;  // 0 for text that comes from no file
    };

    void paste(const std::filesystem::path& file, const std::filesystem::path& shaderFolder,
               const std::string& askedAt);
    void noteNamesFrom(std::size_t start);
    void addLine(std::string_view line, Origin origin);

    std::string text_;
    std::vector<Origin> origins_;
    std::vector<std::filesystem::path> files_;
    std::vector<std::filesystem::path> open_;
    Names names_;
    Names uniforms_;
};

}  // namespace penumbra::gl
