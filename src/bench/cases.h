#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "bench/motion.h"
#include "settings/setting_text.h"

namespace penumbra {

// One line of a benchmark.
struct Case {
    std::string name;
    Settings settings;
    std::string description;  // the technique's summary, or the preset's description
    bool rival = false;
    Motion motion = Motion::None;
    Playback playback;
};

// A camera and a light in which cases are measured: one of a scene's views, or a moment of a walk.
struct PlacedView {
    std::string name;
    Settings settings;  // ready for resolveView
    Playback playback;
};

// A case as the command line gives it, before it is laid over the shared settings.
struct CaseRecipe {
    std::string name;
    std::string description;
    bool rival = false;
    Assignments fromPresets;
    Assignments own;
    std::vector<std::string> warnings;
    std::vector<std::filesystem::path> presetFiles;

    // `flags` are those of `shared` that the user typed. They win over a preset's view and map, so that all
    // cases meet the same test, but not over what makes it the technique it is.
    Case over(const Settings& shared, const Assignments& flags = {}) const;
};

// parseValue, which here also knows the techniques' names. Its UsageError starts with `place`.
Assignment parseAssignment(const Setting& setting, std::string_view text, std::string_view place);

// Adds the technique named custom to assignments that give a shader and no technique.
void chooseShaderTechnique(Assignments& assignments);

// If the assignments choose an export's folder, these are the settings that it was exported with. Throws
// Error for a folder that Penumbra cannot run.
Assignments settingsOfExport(const Assignments& given);

// A technique or a preset, and then any key=value: "pcss,checkerboard=spatial,sun-dir=1,2,0".
// Throws UsageError, or Error for a preset that cannot be read.
CaseRecipe parseCase(std::string_view text);

// What "Measure all" runs: each rasterised technique, the user's shader if `shared` names one, and the
// rivals.
std::vector<Case> allCases(const Settings& shared, const Assignments& flags = {});

}  // namespace penumbra
