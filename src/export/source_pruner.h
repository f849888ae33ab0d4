#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "export/conditions.h"
#include "gl/glsl_tokens.h"

// Takes what is unused out of a shader, and leaves every other line as it was written. It relies on the
// layout of Penumbra's shaders: braces on the line that opens them, and a declaration's comment right above
// it.
namespace penumbra::exporting {

// One declaration with its comment, or a directive, a heading or a blank line.
struct Item {
    Lines comment;
    Lines code;
    gl::Names declared;
};
using Items = std::vector<Item>;

Items splitItems(const Lines& lines);
std::string joinItems(const Items& items);

// Removes the declarations that `root` does not reach.
void removeUnused(const std::vector<Items*>& files, std::string_view root);

}  // namespace penumbra::exporting
