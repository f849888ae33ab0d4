#pragma once

#include <filesystem>
#include <string>

#include "tune/tune_results.h"

namespace penumbra {

inline constexpr const char* tunePageName = "report.html";

// Throws Error now if writeTuneFolder() would later.
void checkTuneFolder(const std::filesystem::path& folder);
// A preset for each point of the frontier, tune.json and the page. Throws Error.
void writeTuneFolder(const TuneResults& results, const std::filesystem::path& folder);

// The frontier and the verdict, for a terminal.
std::string tuneTable(const TuneResults& results);

// The command that exports the choice, whose preset is in this folder.
std::string exportCommandOf(const TuneResults& results, const std::filesystem::path& folder);

}  // namespace penumbra
