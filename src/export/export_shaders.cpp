#include "export/export_shaders.h"

#include <algorithm>
#include <cctype>
#include <list>
#include <set>

#include <fmt/format.h>

#include "base/files.h"
#include "base/text.h"
#include "export/hlsl.h"
#include "export/prefix.h"
#include "export/realign.h"
#include "export/source_pruner.h"
#include "shadows/passes_json.h"

namespace penumbra::exporting {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view includeDirective = "#include \"";
constexpr std::size_t lineWidth = 120;

// One of Penumbra's shader files, with its conditions settled.
struct Source {
    fs::path path;
    Lines head;  // the comment that it begins with
    std::vector<fs::path> includes;
    Lines body;
};

class SourceReader {
public:
    SourceReader(fs::path folder, gl::Defines switches)
        : folder_(std::move(folder)), switches_(std::move(switches)) {}

    Source read(const fs::path& path) const {
        Source source{path.lexically_normal()};
        for (const std::string& line :
             settleConditions(splitLines(readText(folder_ / path, std::size_t{4} << 20)), switches_)) {
            if (line.starts_with(includeDirective)) {
                const std::string name =
                    line.substr(includeDirective.size(), line.rfind('"') - includeDirective.size());
                source.includes.push_back((path.parent_path() / pathFromUtf8(name)).lexically_normal());
            } else if (source.body.empty() && source.includes.empty() && line.starts_with("//")) {
                source.head.push_back(line);
            } else {
                source.body.push_back(line);
            }
        }
        return source;
    }

    // The file's head, then each file that it needs under a heading, and then its own body.
    Lines readWithIncludes(const fs::path& path) {
        const Source source = read(path);
        Lines lines = source.head;
        for (const fs::path& included : source.includes) {
            addSection(included, lines);
        }
        if (!source.includes.empty()) {
            lines.insert(lines.end(), {"", "// ---- " + headingOf(path)});
        }
        lines.insert(lines.end(), source.body.begin(), source.body.end());
        return lines;
    }

private:
    // "Light space" for light_space.h.
    static std::string headingOf(const fs::path& path) {
        std::string heading = commentText(utf8FromPath(path.stem()));
        std::ranges::replace(heading, '_', ' ');
        heading.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(heading.front())));
        return heading;
    }

    // NOLINTNEXTLINE(misc-no-recursion): each file is added once.
    void addSection(const fs::path& path, Lines& lines) {
        if (!added_.insert(path).second) {
            return;
        }
        const Source source = read(path);
        for (const fs::path& included : source.includes) {
            addSection(included, lines);
        }
        lines.insert(lines.end(), {"", "// ---- " + headingOf(path)});
        lines.insert(lines.end(), source.head.begin(), source.head.end());
        lines.emplace_back();
        lines.insert(lines.end(), source.body.begin(), source.body.end());
    }

    fs::path folder_;
    gl::Defines switches_;
    std::set<fs::path> added_;
};

// One file of the export, before its names get their prefix.
struct Draft {
    std::string name;
    Items items;
    std::string entry;  // of a pass
};

std::string floatLiteral(double value) {
    const std::string text = fmt::format("{}", value);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

// All of them. The pruner then takes out those that nothing reads.
Lines settingLines(const PassList& list, ShaderLanguage language) {
    Lines lines{"", "// ---- Settings", "// As they were when this was exported.", ""};
    for (const auto& [name, value] : list.defines) {
        lines.push_back(fmt::format("#define {} {}", name, value));
    }
    lines.emplace_back();
    for (const Tunable& tunable : list.tunables) {
        lines.push_back("// " + tunable.meaning);
        lines.push_back(fmt::format("const float {} = {};", tunable.name, floatLiteral(tunable.value)));
    }
    lines.insert(lines.end(), {"", "// ---- Targets",
                               "// Through these, one pass reaches another's results: see passes.json.", ""});
    std::ranges::move(splitLines(declareResources(list, language)), std::back_inserter(lines));
    lines.emplace_back();
    return lines;
}

// The settings follow the conventions, which are what a reader needs first.
Lines hostLines(SourceReader& reader, const PassList& list, ShaderLanguage language) {
    Lines lines = reader.readWithIncludes(hostSource);
    const auto isHeading = [](const std::string& line) { return line.starts_with("// ----"); };
    const auto conventions = std::ranges::find_if(lines, isHeading);
    const Lines settings = settingLines(list, language);
    lines.insert(std::find_if(conventions + (conventions == lines.end() ? 0 : 1), lines.end(), isHeading),
                 settings.begin(), settings.end());
    return lines;
}

class Drafts {
public:
    Drafts(const PassList& list, ShaderLanguage language, const fs::path& shaderFolder)
        : list_(list), language_(language), reader_(shaderFolder, switchesOf(list, language)) {
        drafts_.push_back({named("host"), splitItems(hostLines(reader_, list, language))});
        drafts_.push_back(
            {named(list.technique), splitItems(reader_.readWithIncludes(pathFromUtf8(list.source)))});
        for (const ShadowPass* pass : list.all()) {
            addPass(*pass);
        }
    }

    std::list<Draft>& all() { return drafts_; }
    std::string named(std::string_view stem) const {
        return fmt::format("{}.{}", stem, extensionOf(language_));
    }

private:
    static gl::Defines switchesOf(const PassList& list, ShaderLanguage language) {
        gl::Defines switches = list.defines;
        switches["HLSL"] = gl::flag(language == ShaderLanguage::Hlsl);
        return switches;
    }

    // Several passes use such a file, so it stays one of its own. Returns the line that includes it.
    std::string share(const fs::path& path) {
        const std::string name = named(utf8FromPath(path.stem()));
        if (std::ranges::count(drafts_, name, &Draft::name) == 0) {
            Source source = reader_.read(path);
            source.head.insert(source.head.end(), source.body.begin(), source.body.end());
            drafts_.push_back({name, splitItems(source.head)});
        }
        return fmt::format("#include \"{}\"", name);
    }

    // A compute pass's source goes into the pass's own file.
    void addPass(const ShadowPass& pass) {
        const Source own =
            pass.isCompute() && !pass.source.empty() ? reader_.read(pathFromUtf8(pass.source)) : Source();
        Lines lines = language_ == ShaderLanguage::Glsl
                          ? Lines{"#version 450", "#extension GL_GOOGLE_include_directive : require", ""}
                          : Lines();
        lines.insert(lines.end(), own.head.begin(), own.head.end());
        if (&pass == &list_.passes.back() && !list_.preferred.empty()) {
            lines.emplace_back(
                "// A host that can runs the \"preferred\" passes of passes.json in place of this one, as "
                "Penumbra does.");
        }
        for (const std::string& file : {named("host"), named(list_.technique)}) {
            lines.push_back(fmt::format("#include \"{}\"", file));
        }
        for (const fs::path& included : own.includes) {
            lines.push_back(share(included));
        }
        if (!pass.isCompute() && !pass.source.empty()) {
            lines.push_back(share(pathFromUtf8(pass.source)));
        }
        lines.insert(lines.end(), own.body.begin(), own.body.end());
        drafts_.push_back(
            {fileOf(pass, language_), splitItems(lines), "\n" + entryPointOf(pass, list_, language_)});
    }

    const PassList& list_;
    ShaderLanguage language_;
    SourceReader reader_;
    std::list<Draft> drafts_;
};

// With what it includes, other than the host. Headings name its files, but not their folders.
std::string readUsersShader(const PassList& list, const fs::path& shaderFolder) {
    gl::ShaderSource source;
    source.append(hostSource, shaderFolder);
    source.append(pathFromUtf8(list.source), shaderFolder);
    const std::size_t start = source.text().size();
    source.append(pathFromUtf8(list.userFile), shaderFolder);
    Lines lines = splitLines(std::string_view(source.text()).substr(start));
    for (std::string& line : lines) {
        if (line.starts_with("// ---- ")) {
            line.erase(8, std::max(line.find_last_of("/\\") + 1, std::size_t{8}) - 8);
        }
    }
    return "\n" + joinLines(lines);
}

// The user's own names stay as they were written. Those of the interface are overloads of the host's.
std::string prefixUsersShader(const std::string& shader, Prefixer prefixer, const gl::Names& userInterface) {
    gl::Declarations own = gl::findDeclarations(shader);
    own.globals.merge(own.macros);
    std::erase_if(own.globals, [&](const std::string& name) { return userInterface.contains(name); });
    prefixer.spare(own.globals);
    prefixer.redirect("Receiver", "UserReceiver");
    return prefixer.apply(shader);
}

// Only a table of points makes so long a line.
std::string withMacrosWrapped(const std::string& text) {
    Lines wrapped;
    for (std::string line : splitLines(text)) {
        for (bool isMacro = line.starts_with("#define"); isMacro && line.size() > lineWidth;) {
            const std::size_t cut = line.rfind("), ", lineWidth - 4);
            isMacro = cut != std::string::npos;
            if (isMacro) {
                wrapped.push_back(line.substr(0, cut + 2) + " \\");
                line = "    " + line.substr(cut + 3);
            }
        }
        wrapped.push_back(line);
    }
    return joinLines(wrapped);
}

}  // namespace

FileSet exportShaders(const PassList& list, ShaderLanguage language, const fs::path& shaderFolder) {
    Drafts drafts(list, language, shaderFolder);
    const std::string usersShader = list.userFile.empty() ? "" : readUsersShader(list, shaderFolder);
    std::string root = usersShader;
    std::vector<Items*> pruned;
    for (Draft& draft : drafts.all()) {
        root += draft.entry;
        pruned.push_back(&draft.items);
    }
    removeUnused(pruned, root);

    FileSet files;
    std::string everything;
    for (const Draft& draft : drafts.all()) {
        everything += files[draft.name] = joinItems(draft.items) + draft.entry;
    }
    const bool hlsl = language == ShaderLanguage::Hlsl;
    const Prefixer prefixer(everything);
    for (auto& [name, text] : files) {
        const std::string renamed = prefixer.apply(text);
        text = withMacrosWrapped(realigned(text, hlsl ? respellAsHlsl(renamed) : renamed));
    }
    if (!usersShader.empty()) {
        const std::string userInterface =
            readText(shaderFolder / pathFromUtf8(list.source), std::size_t{4} << 20);
        const std::string text =
            prefixUsersShader(usersShader, prefixer, gl::findDeclarations(userInterface).globals);
        files[drafts.named(list.technique)] += hlsl ? translateUsersShader(text, list.userFile) : text;
    }
    return files;
}

}  // namespace penumbra::exporting
