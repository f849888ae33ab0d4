#pragma once

#include <string>
#include <string_view>

namespace penumbra::exporting {

// New names are longer than the old ones. This lines up again, in `respelled`, the trailing comments and the
// continued lines that were lined up in `original`. The two must have the same lines.
std::string realigned(std::string_view original, std::string_view respelled);

}  // namespace penumbra::exporting
