#include "export/source_pruner.h"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "base/text.h"

namespace penumbra::exporting {
namespace {

std::optional<bool> switchIn(std::string_view line, std::string_view before, std::string_view after,
                             const Values& values) {
    line = trimmed(line);
    if (!line.starts_with(before) || !line.ends_with(after) || line.size() < before.size() + after.size()) {
        return std::nullopt;
    }
    const auto found = values.find(line.substr(before.size(), line.size() - before.size() - after.size()));
    return found != values.end() && (found->second == "true" || found->second == "false")
               ? std::optional(found->second == "true")
               : std::nullopt;
}

struct Branches {
    std::size_t middle = 0;  // the line of its else, or else its end
    std::size_t end = 0;
};

Branches branchesFrom(const Lines& lines, std::size_t start) {
    const bool isDirective = lines[start].starts_with('#');
    const std::string indent(lines[start].find_first_not_of(' '), ' ');
    Branches branches;
    int depth = 0;
    for (branches.end = start + 1; branches.end < lines.size(); ++branches.end) {
        const std::string& line = lines[branches.end];
        if (depth == 0 && line == (isDirective ? "#endif" : indent + "}")) {
            branches.middle = branches.middle == 0 ? branches.end : branches.middle;
            return branches;
        }
        branches.middle = depth == 0 && line == (isDirective ? "#else" : indent + "} else {")
                              ? branches.end
                              : branches.middle;
        depth +=
            isDirective ? static_cast<int>(line.starts_with("#if")) - static_cast<int>(line == "#endif") : 0;
    }
    throw Error(fmt::format("\"{}\" has no end at its own indentation", trimmed(lines[start])));
}

bool isHeading(const Item& item) {
    return item.code.empty() && !item.comment.empty() && item.comment.front().starts_with("// ----");
}

gl::Names fieldsDeclaredBy(const std::string& line) {
    return line.starts_with(' ') ? gl::findDeclarations(line).globals : gl::Names();
}

bool removeUnreached(const std::vector<Items*>& files, std::string_view root) {
    gl::Names reached;
    const auto reach = [&](std::string_view text) {
        for (const gl::Token& token : gl::tokenize(text)) {
            reached.emplace(token.text);
        }
    };
    const auto isReached = [&](const Item& item) {
        return item.declared.empty() || std::ranges::any_of(item.declared, [&](const std::string& name) {
                   return reached.contains(name);
               });
    };
    reach(root);
    for (std::size_t before = 0; std::exchange(before, reached.size()) != reached.size();) {
        for (const Items* file : files) {
            for (const Item& item : *file) {
                reach(isReached(item) ? joinLines(item.code) : "");
            }
        }
    }
    std::size_t removed = 0;
    for (Items* file : files) {
        removed += std::erase_if(*file, [&](const Item& item) { return !isReached(item); });
    }
    return removed > 0;
}

// "receiver.bias" for a line that only sets it.
std::string_view assignedField(std::string_view line) {
    line = trimmed(line);
    const std::size_t end = line.find_first_of(" (");
    return end != std::string_view::npos && line.substr(end).starts_with(" = ") && line.ends_with(';')
               ? line.substr(0, end)
               : "";
}

// Each as "owner.field", and as ".field".
gl::Names fieldsRead(const std::string& text) {
    gl::Names read;
    for (const std::string& line : splitLines(text)) {
        const std::vector<gl::Token> tokens = gl::tokenize(line);
        for (std::size_t i = assignedField(line).empty() ? 1 : 2; i + 1 < tokens.size(); ++i) {
            if (tokens[i].text == ".") {
                read.insert({fmt::format("{}.{}", tokens[i - 1].text, tokens[i + 1].text),
                             fmt::format(".{}", tokens[i + 1].text)});
            }
        }
    }
    return read;
}

bool removeUnreadFields(const std::vector<Items*>& files, std::string_view root,
                        const std::string& structName) {
    std::string text(root);
    for (const Items* file : files) {
        text += joinItems(*file);
    }
    const gl::Names read = fieldsRead(text);
    // A technique's parameters always go by that name, and a receiver goes by several.
    const std::string owner = structName.ends_with("Parameters") ? "parameters" : "";
    gl::Names unread;
    for (Items* file : files) {
        for (Item& item : *file) {
            std::erase_if(item.code, [&](const std::string& line) {
                const gl::Names fields =
                    item.declared.contains(structName) ? fieldsDeclaredBy(line) : gl::Names();
                const bool idle =
                    !fields.empty() && std::ranges::none_of(fields, [&](const std::string& field) {
                        return read.contains(fmt::format("{}.{}", owner, field));
                    });
                for (const std::string& field : idle ? fields : gl::Names()) {
                    unread.insert(fmt::format("{}.{}", owner.empty() ? lowerCase(structName) : owner, field));
                }
                return idle;
            });
        }
    }
    for (Items* file : files) {
        for (Item& item : *file) {
            std::erase_if(item.code,
                          [&](const std::string& line) { return unread.contains(assignedField(line)); });
        }
    }
    return !unread.empty();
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

std::string fillIn(std::string_view text, const Values& values) {
    std::string filled;
    for (std::size_t start = 0; (start = text.find("${")) != std::string_view::npos;) {
        const std::string_view name = text.substr(start + 2, text.find('}', start) - start - 2);
        const auto found = values.find(name);
        if (found == values.end()) {
            throw Error(fmt::format("the export has no value for ${{{}}}", excerpt(name)));
        }
        filled.append(text.substr(0, start)).append(found->second);
        text.remove_prefix(std::min(start + name.size() + 3, text.size()));
    }
    return filled.append(text);
}

Lines settleConditions(const Lines& lines, const Values& values) {
    Lines settled = lines;
    for (std::size_t i = 0; i < settled.size();) {
        const bool isDirective = settled[i].starts_with('#');
        const std::optional<bool> taken = isDirective
                                              ? switchIn(settled[i], "#if ", "", values)
                                              : switchIn(settled[i], "if (parameters.", ") {", values);
        if (!taken) {
            ++i;
            continue;
        }
        const auto [middle, end] = branchesFrom(settled, i);
        const auto at = [&](std::size_t line) { return settled.begin() + static_cast<std::ptrdiff_t>(line); };
        Lines kept = *taken ? Lines(at(i + 1), at(middle)) : Lines(at(std::min(middle + 1, end)), at(end));
        for (std::string& line : kept) {
            line.erase(0, !isDirective && line.starts_with("    ") ? 4 : 0);
        }
        settled.insert(settled.erase(at(i), at(end + 1)), kept.begin(), kept.end());
    }
    return settled;
}

bool Item::isPrototype() const {
    const std::string text = joinLines(code);
    const std::vector<gl::Token> tokens = gl::tokenize(text);
    return tokens.size() > 3 && tokens[0].isName() && tokens[1].isName() && tokens[2].text == "(" &&
           tokens.back().text == ";";
}

Items splitItems(const Lines& lines) {
    Items items(1);
    int depth = 0;
    for (const std::string& line : lines) {
        Item& item = items.back();
        if (item.code.empty() && line.starts_with("//")) {
            item.comment.push_back(line);
            continue;
        }
        const std::vector<gl::Token> tokens = gl::tokenize(line);
        if (item.code.empty() && tokens.empty()) {
            items.resize(items.size() + (item.comment.empty() ? 1 : 2));  // an empty item is a blank line
            continue;
        }
        item.code.push_back(line);
        depth += static_cast<int>(std::ranges::count(tokens, "{", &gl::Token::text) -
                                  std::ranges::count(tokens, "}", &gl::Token::text));
        if (depth == 0 && !tokens.empty() &&
            (line.starts_with('#') || tokens.back().text == ";" || tokens.back().text == "}")) {
            gl::Declarations found = gl::findDeclarations(joinLines(item.code));
            item.declared = std::move(found.globals);
            item.declared.merge(found.macros);
            items.emplace_back();
        }
    }
    return items;
}

std::string joinItems(const Items& items) {
    Lines lines;
    const Item* heading = nullptr;  // waits for something to stand under it
    for (const Item& item : items) {
        if (isHeading(item)) {
            heading = &item;
        } else if (item.code.empty() && item.comment.empty()) {
            lines.resize(lines.size() + (lines.empty() || lines.back().empty() ? 0 : 1));
        } else {
            for (const Item* part : {std::exchange(heading, nullptr), &item}) {
                if (part != nullptr) {
                    lines.insert(lines.end(), part->comment.begin(), part->comment.end());
                    lines.insert(lines.end(), part->code.begin(), part->code.end());
                }
            }
        }
    }
    lines.resize(lines.size() - (!lines.empty() && lines.back().empty() ? 1 : 0));
    return joinLines(lines);
}

void removeUnused(const std::vector<Items*>& files, std::string_view root, const gl::Names& prunedStructs) {
    for (bool changed = true; changed;) {
        changed = removeUnreached(files, root);
        for (const std::string& name : prunedStructs) {
            changed = removeUnreadFields(files, root, name) || changed;
        }
    }
}

std::vector<std::string> fieldsOf(const Items& items, std::string_view structName) {
    std::vector<std::string> fields;
    for (const Item& item : items) {
        for (const std::string& line : item.declared.contains(structName) ? item.code : Lines()) {
            std::ranges::copy(fieldsDeclaredBy(line), std::back_inserter(fields));
        }
    }
    return fields;
}

}  // namespace penumbra::exporting
