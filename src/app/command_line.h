#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "app/launch.h"
#include "bench/cases.h"
#include "export/export.h"
#include "report/cost_axis.h"
#include "truth/mask_picture.h"

namespace penumbra {

enum class Command : std::uint8_t {
    Window,
    Render,
    Bench,
    Export,
    Score,
    Check,
    Tune,
    Help,
    Version,
    ListGpus
};

// The commands that are typed, in the order of Command from Render on.
inline constexpr std::array<std::string_view, 6> commandNames{"render", "bench", "export",
                                                              "score",  "check", "tune"};

// Outputs that were not asked for are empty.
struct BenchRequest {
    std::vector<CaseRecipe> cases;  // none: measure all
    std::vector<Motion> motions;
    int walkMoments = 8;
    bool error = false;
    bool swimming = false;
    bool passes = false;
    bool count = false;
    const CostAxis* chartAxis = &costAxes().front();
    std::optional<glm::ivec2> errorSize;
    std::filesystem::path json;
    std::filesystem::path csv;
    std::filesystem::path report;
    std::filesystem::path chart;
};

struct ScoreRequest {
    std::filesystem::path mask;
    MaskEncoding encoding;
    std::filesystem::path json;
};

struct TuneRequest {
    std::optional<double> budgetMs;
    double minutes = 5;
};

struct CommandLine {
    Command command = Command::Window;
    Launch launch;
    Assignments flags;                               // the settings that were typed
    std::vector<std::filesystem::path> presetFiles;  // of --preset and of the cases
    std::optional<int> frames;
    std::filesystem::path out;
    bool writesRadiance = false;  // `out` is an HDR file
    BenchRequest bench;
    ShaderLanguage language = ShaderLanguage::Glsl;
    ScoreRequest score;
    TuneRequest tune;

    std::string help;  // the text for Command::Help
    std::vector<std::string> hints;
    std::vector<std::string> warnings;
};

// `arguments` leave out the program's name. Throws UsageError, or Error for a preset that cannot be read.
CommandLine parseCommandLine(std::vector<std::string> arguments);

}  // namespace penumbra
