#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gl/glsl_tokens.h"

// Takes what is unused out of a shader, and leaves every other line as it was written. It relies on the
// layout of shaders/techniques: braces on the line that opens them, and a declaration's comment right above
// it.
namespace penumbra::exporting {

using Lines = std::vector<std::string>;
using Values = std::map<std::string, std::string, std::less<>>;

Lines splitLines(std::string_view text);
std::string joinLines(const Lines& lines);

// Replaces each ${name}. Throws Error for one that has no value.
std::string fillIn(std::string_view text, const Values& values);

// Keeps one side of each `#if NAME`, and of each `if (parameters.NAME) {`, whose NAME is "true" or "false".
Lines settleConditions(const Lines& lines, const Values& values);

// One declaration with its comment, or a directive, a heading or a blank line.
struct Item {
    Lines comment;
    Lines code;
    gl::Names declared;

    bool isPrototype() const;
};
using Items = std::vector<Item>;

Items splitItems(const Lines& lines);
std::string joinItems(const Items& items);

// Removes the declarations that `root` does not reach, and the fields of these structs that nothing reads.
void removeUnused(const std::vector<Items*>& files, std::string_view root, const gl::Names& prunedStructs);

// In order.
std::vector<std::string> fieldsOf(const Items& items, std::string_view structName);

}  // namespace penumbra::exporting
