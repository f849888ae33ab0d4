#include "export/realign.h"

#include <algorithm>

#include "base/text.h"
#include "export/conditions.h"

namespace penumbra::exporting {
namespace {

constexpr std::size_t none = std::string::npos;

std::size_t indentOf(const std::string& line) {
    return line.find_first_not_of(' ');
}

// Where its code ends, if a comment follows that.
std::size_t endBeforeComment(const std::string& line) {
    const std::size_t comment = line.find(" //");
    return comment == none || comment < indentOf(line) ? none : line.find_last_not_of(' ', comment) + 1;
}

bool isContinued(const std::string& line) {
    const std::string_view code = trimmed(std::string_view(line).substr(0, line.find("//")));
    return !code.empty() && !code.starts_with('#') && std::string_view(";{}").find(code.back()) == none;
}

// Where a column of the old line is in the new one, going by the mark that comes before it.
std::size_t movedColumn(const std::string& before, const std::string& after, std::size_t column) {
    const std::size_t mark = before.find_last_of("(={", column - 1);
    if (mark == none) {
        return column + indentOf(after) - indentOf(before);
    }
    std::size_t moved = after.find(before[mark]);
    for (std::size_t at = before.find(before[mark]); at != mark && moved != none;
         at = before.find(before[mark], at + 1)) {
        moved = after.find(before[mark], moved + 1);
    }
    return moved == none ? column : moved + column - mark;
}

void realignContinuedLines(const Lines& before, Lines& after) {
    std::size_t first = 0;  // of the statement
    for (std::size_t i = 1; i < before.size(); ++i) {
        if (!isContinued(before[i - 1])) {
            first = i;
        } else if (const std::size_t indent = indentOf(before[i]);
                   indent != none && indent > indentOf(before[first])) {
            after[i].replace(0, indent, movedColumn(before[first], after[first], indent), ' ');
        }
    }
}

void realignComments(Lines& lines) {
    for (auto run = lines.begin(); run != lines.end();) {
        const auto end = std::find_if(run, lines.end(),
                                      [](const std::string& line) { return endBeforeComment(line) == none; });
        std::size_t column = 0;
        std::for_each(run, end, [&](const std::string& line) {
            column = std::max(column, endBeforeComment(line) + 2);
        });
        std::for_each(run, end, [&](std::string& line) {
            const std::size_t code = endBeforeComment(line);
            line.replace(code, line.find("//") - code, column - code, ' ');
        });
        run = end == run ? run + 1 : end;
    }
}

}  // namespace

std::string realigned(std::string_view original, std::string_view respelled) {
    Lines lines = splitLines(respelled);
    realignContinuedLines(splitLines(original), lines);
    realignComments(lines);
    return joinLines(lines);
}

}  // namespace penumbra::exporting
