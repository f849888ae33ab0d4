#include "export/source_pruner.h"

#include <algorithm>
#include <utility>

namespace penumbra::exporting {
namespace {

bool isHeading(const Item& item) {
    return item.code.empty() && !item.comment.empty() && item.comment.front().starts_with("// ----");
}

// An #if that holds nothing any more goes too.
void removeEmptyConditions(Items& items) {
    const auto directiveOf = [](const Item& item) {
        return item.code.size() == 1 ? std::string_view(item.code.front()) : "";
    };
    Items kept;
    for (Item& item : items) {
        const auto last = std::find_if(kept.rbegin(), kept.rend(), [&](const Item& each) {
            return (!each.code.empty() || !each.comment.empty()) && directiveOf(each) != "#else";
        });
        if (directiveOf(item) == "#endif" && last != kept.rend() && directiveOf(*last).starts_with("#if")) {
            kept.erase(std::prev(last.base()), kept.end());
        } else {
            kept.push_back(std::move(item));
        }
    }
    items = std::move(kept);
}

}  // namespace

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
    Lines waiting;  // a heading and its remarks, until some code stands under them
    const auto addBlank = [](Lines& to) { to.resize(to.size() + (to.empty() || to.back().empty() ? 0 : 1)); };
    for (const Item& item : items) {
        if (isHeading(item)) {
            waiting = item.comment;
        } else if (item.code.empty() && item.comment.empty()) {
            addBlank(waiting.empty() ? lines : waiting);
        } else if (item.code.empty() && !waiting.empty()) {
            waiting.insert(waiting.end(), item.comment.begin(), item.comment.end());
        } else {
            for (const Lines& part : {std::exchange(waiting, {}), item.comment, item.code}) {
                lines.insert(lines.end(), part.begin(), part.end());
            }
        }
    }
    lines.resize(lines.size() - (!lines.empty() && lines.back().empty() ? 1 : 0));
    return joinLines(lines);
}

void removeUnused(const std::vector<Items*>& files, std::string_view root) {
    gl::Names reached;
    const auto reach = [&](std::string_view text) {
        const std::vector<gl::Token> tokens = gl::tokenize(text);
        for (std::size_t i = 0; i < tokens.size(); ++i) {
            if (i == 0 || tokens[i - 1].text != ".") {
                reached.emplace(tokens[i].text);
            }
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
                const bool namesFile = !item.code.empty() && item.code.front().starts_with("#include");
                reach(isReached(item) && !namesFile ? joinLines(item.code) : "");
            }
        }
    }
    for (Items* file : files) {
        std::erase_if(*file, [&](const Item& item) { return !isReached(item); });
        removeEmptyConditions(*file);
    }
}

}  // namespace penumbra::exporting
