#pragma once

#include <string>
#include <string_view>

#include "tune/tune_results.h"

namespace penumbra {

// One self-contained HTML page, from which a team can decide.
std::string tunePage(const TuneResults& results, std::string_view exportCommand);

}  // namespace penumbra
