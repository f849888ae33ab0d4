#include "export/conditions.h"

#include <algorithm>
#include <optional>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "base/text.h"

namespace penumbra::exporting {
namespace {

// A directive that opens a condition: its value if that is known, and otherwise what is left of it.
struct Condition {
    std::optional<bool> value;
    std::string line;
};

Condition evaluate(const std::string& line, const gl::Defines& switches) {
    if (line == "#ifdef __cplusplus") {
        return {false};
    }
    if (!line.starts_with("#if ")) {
        return {std::nullopt, line};
    }
    const bool any = line.find("||") != std::string::npos;
    Lines unknown;
    std::istringstream words(line.substr(4));
    for (std::string word; words >> word;) {
        const bool negated = word.starts_with('!');
        const auto known = switches.find(word.substr(negated ? 1 : 0));
        if (known == switches.end()) {
            if (word != "&&" && word != "||") {
                unknown.push_back(word);
            }
        } else if (((known->second != "0") != negated) == any) {
            return {any};
        }
    }
    if (unknown.empty()) {
        return {!any};
    }
    return {std::nullopt, fmt::format("#if {}", fmt::join(unknown, any ? " || " : " && "))};
}

}  // namespace

Lines splitLines(std::string_view text) {
    Lines lines;
    while (!text.empty()) {
        lines.emplace_back(text.substr(0, text.find('\n')));
        text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
    }
    return lines;
}

std::string joinLines(const Lines& lines) {
    std::string text;
    for (const std::string& line : lines) {
        text.append(line).append("\n");
    }
    return text;
}

std::string fillIn(std::string_view text, const gl::Defines& values) {
    std::string filled;
    for (std::size_t start = 0; (start = text.find("${")) != std::string_view::npos;) {
        const std::string_view name = text.substr(start + 2, text.find('}', start) - start - 2);
        const auto found = values.find(std::string(name));
        if (found == values.end()) {
            throw Error(fmt::format("the export has no value for ${{{}}}", excerpt(name)));
        }
        filled.append(text.substr(0, start)).append(found->second);
        text.remove_prefix(std::min(start + name.size() + 3, text.size()));
    }
    return filled.append(text);
}

Lines settleConditions(const Lines& lines, const gl::Defines& switches) {
    Lines settled;
    std::vector<std::optional<bool>>
        open;  // whether each branch that the line is in is taken, if that is known
    for (const std::string& line : lines) {
        std::optional<std::string> kept = line;
        if (line.starts_with("#if")) {
            const Condition condition = evaluate(line, switches);
            open.push_back(condition.value);
            kept = condition.value ? std::nullopt : std::optional(condition.line);
        } else if (line == "#else" || line == "#endif") {
            if (open.empty()) {
                throw Error(fmt::format("a shader has an {} with no #if", line));
            }
            if (std::optional<bool>& taken = open.back()) {
                taken = !*taken;
                kept.reset();
            }
            open.resize(open.size() - (line == "#endif" ? 1 : 0));
        }
        if (kept && std::ranges::count(open, std::optional(false)) == 0) {
            settled.push_back(*kept);
        }
    }
    return settled;
}

}  // namespace penumbra::exporting
