#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "settings/setting_text.h"

namespace penumbra {

// One line of a benchmark.
struct Case {
    std::string name;
    Settings settings;
    std::string description;  // the technique's summary, or the preset's description
    bool rival = false;
};

// A case as the command line gives it, before it is laid over the shared settings.
struct CaseRecipe {
    std::string name;
    std::string description;
    bool rival = false;
    Assignments fromPresets;
    Assignments own;
    std::vector<std::string> warnings;

    Case over(const Settings& shared) const;
};

// A technique or a preset, and then any key=value: "pcss,checkerboard=spatial,sun-dir=1,2,0".
// Throws UsageError, or Error for a preset that cannot be read.
CaseRecipe parseCase(std::string_view text);

// What "Measure all" runs: each rasterised technique, the user's shader if `shared` names one, and the
// rivals.
std::vector<Case> allCases(const Settings& shared);

// The frames that a renderer with no history needs, on a still view, to reach its final picture.
int settlingFrames(const Settings& settings);

}  // namespace penumbra
