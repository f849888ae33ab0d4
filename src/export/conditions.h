#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gl/shader_source.h"

namespace penumbra::exporting {

using Lines = std::vector<std::string>;

Lines splitLines(std::string_view text);
std::string joinLines(const Lines& lines);

// Replaces each ${name}. Throws Error for one that has no value.
std::string fillIn(std::string_view text, const gl::Defines& values);

// Keeps one side of each #if that these switches decide, and takes them out of the conditions that they do
// not. A condition is names, each perhaps after a !, joined by && alone or by || alone. What only C++ reads
// goes too.
Lines settleConditions(const Lines& lines, const gl::Defines& switches);

}  // namespace penumbra::exporting
