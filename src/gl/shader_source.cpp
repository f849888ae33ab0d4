#include "gl/shader_source.h"

#include <algorithm>
#include <optional>
#include <regex>
#include <sstream>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "gl/read_counter.h"

namespace penumbra::gl {
namespace {

constexpr std::size_t maxShaderBytes = 4U << 20U;
constexpr std::size_t maxIncludeDepth = 32;
constexpr std::size_t maxIncludedFiles = 256;

std::string_view withoutIndent(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

// What follows "#name" on the line, if that is its directive.
std::optional<std::string_view> directive(std::string_view line, std::string_view name) {
    line = withoutIndent(line);
    if (!line.starts_with('#') || !withoutIndent(line.substr(1)).starts_with(name)) {
        return std::nullopt;
    }
    return withoutIndent(withoutIndent(line.substr(1)).substr(name.size()));
}

std::filesystem::path includedName(std::string_view argument, const std::string& place) {
    const std::size_t end = argument.find(argument.starts_with('<') ? '>' : '"', 1);
    if (end == std::string_view::npos || end < 2 || (argument[0] != '"' && argument[0] != '<')) {
        throw Error(place + "write the include as #include \"file\"");
    }
    return pathFromUtf8(argument.substr(1, end - 1));
}

bool endsInsideComment(std::string_view line, bool inside) {
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
        const std::string_view pair = line.substr(i, 2);
        if (!inside && pair == "//") {
            break;
        }
        if (pair == (inside ? "*/" : "/*")) {
            inside = !inside;
            ++i;
        }
    }
    return inside;
}

}  // namespace

void ShaderSource::append(const std::filesystem::path& file, const std::filesystem::path& shaderFolder) {
    const std::size_t start = text_.size();
    paste(shaderFolder / file, shaderFolder, "");
    noteNamesFrom(start);
}

void ShaderSource::appendText(std::string_view text) {
    const std::size_t start = text_.size();
    std::istringstream lines{std::string(text)};
    for (std::string line; std::getline(lines, line);) {
        addLine(line, {});
    }
    noteNamesFrom(start);
}

void ShaderSource::noteNamesFrom(std::size_t start) {
    const std::string_view added = std::string_view(text_).substr(start);
    for (const Token& token : tokenize(added)) {
        names_.emplace(token.text);
    }
    uniforms_.merge(findDeclarations(added).uniforms);
}

void ShaderSource::appendUsers(const std::filesystem::path& file, const std::filesystem::path& userInterface,
                               const std::filesystem::path& shaderFolder) {
    const Declarations host = findDeclarations(text_);
    const Names kept = findDeclarations(readText(shaderFolder / userInterface, maxShaderBytes)).globals;
    const std::size_t start = text_.size();
    const auto firstLine = std::ssize(origins_);
    append(file, shaderFolder);
    const Declarations user = findDeclarations(std::string_view(text_).substr(start));

    std::string hiding;
    for (const std::string& name : host.macros) {
        hiding +=
            user.macros.contains(name) || user.globals.contains(name) ? fmt::format("#undef {}\n", name) : "";
    }
    for (const std::string& name : user.globals) {
        hiding += host.globals.contains(name) && !kept.contains(name)
                      ? fmt::format("#define {0} {0}OfUser\n", name)
                      : "";
    }
    text_.insert(start, hiding);
    origins_.insert(origins_.begin() + firstLine, std::ranges::count(hiding, '\n'), origins_.back());
}

void ShaderSource::countReads(const std::filesystem::path& shaderFolder) {
    ShaderSource counter;
    counter.append("count_reads.glsl", shaderFolder);
    text_ = counter.text_ + withReadsCounted(text_);
    origins_.insert(origins_.begin(), counter.origins_.size(), Origin());
    names_.merge(counter.names_);
}

bool ShaderSource::declaresUniform(std::string_view name) const {
    const std::size_t dot = name.find('.');
    return uniforms_.contains(name.substr(0, dot)) &&
           (dot == std::string_view::npos || mentions(name.substr(dot + 1)));
}

// NOLINTNEXTLINE(misc-no-recursion): includes nest, to a checked depth.
void ShaderSource::paste(const std::filesystem::path& file, const std::filesystem::path& shaderFolder,
                         const std::string& askedAt) {
    std::error_code failure;
    std::filesystem::path path = std::filesystem::weakly_canonical(file, failure);
    path = failure ? file : path;
    if (std::ranges::find(open_, path) != open_.end()) {
        throw Error(fmt::format("{}include cycle: {} includes itself; remove one of the includes", askedAt,
                                utf8FromPath(path)));
    }
    if (std::ranges::find(files_, path) != files_.end()) {
        return;
    }
    if (open_.size() >= maxIncludeDepth || files_.size() >= maxIncludedFiles) {
        throw Error(fmt::format("{}includes go past the limit of {} deep and {} files", askedAt,
                                maxIncludeDepth, maxIncludedFiles));
    }
    Origin origin{files_.size(), 0};
    files_.push_back(path);
    std::istringstream lines;
    try {
        lines.str(readText(path, maxShaderBytes));
    } catch (const Error& error) {
        throw Error(askedAt + error.what());
    }

    open_.push_back(path);
    addLine("// ---- " + commentText(utf8FromPath(std::filesystem::proximate(path, shaderFolder, failure))),
            {origin.file, 1});
    bool inComment = false;
    for (std::string line; std::getline(lines, line); inComment = endsInsideComment(line, inComment)) {
        ++origin.line;
        // Includes in angle brackets belong to the C++ half of a shared header.
        const auto argument = directive(line, "include");
        if (argument && argument->starts_with('<') && path.extension() == ".h") {
            continue;
        }
        if (argument && !inComment) {
            const std::string place = fmt::format("{}:{}: ", utf8FromPath(path), origin.line);
            const std::filesystem::path name = includedName(*argument, place);
            const std::filesystem::path beside = path.parent_path() / name;
            const bool shared = !exists(beside, failure) && exists(shaderFolder / name, failure);
            paste(shared ? shaderFolder / name : beside, shaderFolder, place);
        } else if (!directive(line, "version") && directive(line, "pragma") != "once" &&
                   !directive(line, "extension").value_or("").starts_with("GL_GOOGLE_include_directive")) {
            addLine(line, origin);
        }
    }
    open_.pop_back();
}

void ShaderSource::addLine(std::string_view line, Origin origin) {
    text_.append(line).push_back('\n');
    origins_.push_back(origin);
}

std::string ShaderSource::compose(const Defines& defines) const {
    std::string source = "#version 450 core\n";
    for (const auto& [name, value] : defines) {
        source += fmt::format("#define {} {}\n", name, value);
    }
    return source + text_;
}

// Drivers disagree on whether #line may name a source, so the numbers are mapped here instead.
std::string ShaderSource::locateErrors(std::string_view log, const Defines& defines) const {
    // Mesa writes "0:12(3): ", NVIDIA "0(12) : ", AMD and Intel "ERROR: 0:12: ".
    static const std::regex position(R"(^(?:[A-Z]+: )?\d+[:(](\d{1,9})(?:\(\d+\)|\))? ?: ?)");
    std::string located;
    std::istringstream lines{std::string(log)};
    for (std::string line; std::getline(lines, line);) {
        std::smatch match;
        if (!origins_.empty() && std::regex_search(line, match, position)) {
            const long index = std::stol(match[1]) - 2 - std::ssize(defines);
            const Origin origin =
                origins_[std::clamp<long>(index, 0, static_cast<long>(origins_.size()) - 1)];
            const std::string place =
                origin.line > 0 ? fmt::format("{}:{}", utf8FromPath(files_[origin.file]), origin.line)
                                : "in the lines that Penumbra adds";
            line = fmt::format("{}: {}", place, match.suffix().str());
        }
        if (!line.empty()) {
            located += (located.empty() ? "" : "\n") + line;
        }
    }
    return located;
}

}  // namespace penumbra::gl
