#include "app/flags.h"

#include <algorithm>
#include <array>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bench/preset_library.h"
#include "bench/sampler.h"

namespace penumbra {
namespace {

constexpr std::size_t helpIndent = 30;
constexpr std::size_t helpWidth = 100;
constexpr const char* commonGroup = "Most used";
constexpr const char* paperGroup = "The papers' variants";

// clang-format off
std::vector<Flag> windowFlags() { return {
    {"ui-scale", "X", "Window", "Size of the HUD.", "0.5 to 4; default the monitor's scale"},
    {"vsync", "", "Window", "Wait for the monitor between frames. Without it the GPU stays busy, and its times are steadier.", "default on"},
}; }

std::vector<Flag> renderFlags() { return {
    {"out", "FILE.png", "Render", "The image to write. A name that ends in .hdr gives linear radiance, before tone mapping."},
    {"frames", "N", "Render", "Frames drawn before saving.", "default 1; 4 for the temporal modes, 8 with --play or --walk, 16 with --taa, 64 with --refine"},
}; }

std::vector<Flag> benchFlags() { return {
    {"case", "CASE...", "Bench", "A technique or a preset, and any settings of its own: pcss,checkerboard=spatial. "
     "With none, every technique and rival is timed and scored."},
    {"frames", "N", "Bench", "Frames timed for each case.", fmt::format("default until the medians are steady; {} on a software renderer", SamplingPolicy().frames)},
    {"error", "", "Bench", "Score each case against the ray-traced reference.",
     "default on with no --case, or with --error-size, --report, --chart or --walk"},
    {"error-size", "WxH", "Bench", "Measure error and swimming at this size.", "default --size"},
    {"swimming", "", "Bench", "Measure how shadows change as the camera moves.", "default as --error"},
    {"moving", "WHAT...", "Bench", "Time each case while only this moves, keeping what can be kept, and add the mean and the "
     "worst frame. Without it every pass is redrawn.", "light, camera, objects"},
    {"walk-moments", "N", "Bench", "Time and score a walk at this many moments, each with the frames that lead up to it.", fmt::format("default {}", BenchRequest().walkMoments)},
    {"count", "", "Bench", "Count texture reads, texels cleared, triangles, draws, dispatches and barriers, in a frame that is not timed."},
    {"passes", "", "Bench", "List the time of each pass under the table."},
    {"json", "FILE", "Bench", "Write the results, with each pass and each setting, as JSON."},
    {"csv", "FILE", "Bench", "Write the table for a spreadsheet."},
    {"report", "FILE.html", "Bench", "Write one self-contained page: chart, table, crops and error maps."},
    {"chart", "FILE.svg", "Bench", "Write the chart of error against cost."},
    {"chart-axis", "NAME", "Bench", "The cost that the chart plots.", "time, wave-reads, map-reads, triangles; default time"},
}; }

std::vector<Flag> exportFlags() { return {
    {"out", "DIR", "Export", "The folder to write. Only files that an earlier export left there, unchanged, are replaced."},
    {"language", "NAME", "Export", "The shaders' language.", "glsl, hlsl; default glsl"},
}; }

std::vector<Flag> scoreFlags() { return {
    {"mask", "FILE.png", "Score", "Another renderer's picture of visibility: 0 in shadow and 1 in the light. Its size is the default for --size."},
    {"srgb", "", "Score", "The picture is sRGB-encoded, and not linear."},
    {"invert", "", "Score", "The picture is 1 in shadow."},
    {"flip", "", "Score", "The picture is upside down."},
    {"json", "FILE", "Score", "Write the figures as JSON."},
    {"out", "FILE.png", "Score", "Write the error map: blue where too dark, and red where too light."},
}; }

std::vector<Flag> checkFlags() { return {
    {"size", "WxH", "Check", "The size of the benchmark.", "default 1920x1080; 640x360 on a software renderer"},
    {"frames", "N", "Check", "Frames timed for each technique.", "default as for bench"},
}; }

std::vector<Flag> tuneFlags() { return {
    {"out", "DIR", "Tune", "The folder for the page, the presets and tune.json. Only files that an earlier run left there, unchanged, are replaced."},
    {"budget", "MS", "Tune", "The milliseconds that the map and the shadow passes may take in a frame.", "default what pcss takes"},
    {"minutes", "N", "Tune", "End within this time. Ctrl+C ends sooner, and keeps the best so far.", fmt::format("default {}", TuneRequest().minutes)},
}; }

std::vector<Flag> generalFlags() { return {
    {"preset", "FILE.json|NAME", "General", "Settings from a file, or from a built-in or saved preset. Flags win over "
     "it, and a later preset over an earlier one."},
    {"view", "NAME|N", "General", "Start from this one of the scene's views, from eye-SEED, which is where a "
     "person could stand, or from random-SEED. bench and tune take several: all, A,B or eye-1..12.", "default 1"},
    {"play", "", "General", "Play the scene's animation. In render and bench, frames are 1/60 s apart and the last is at --time.",
     "default on in a window with no --time"},
}; }

Flag walkFlag() { return
    {"walk", "FILE|auto", "General", "Follow a camera path that K has recorded in the window, or walk between eye-level views. "
     "In render, --time is the time along it."}; }

std::vector<Flag> driverFlags() { return {
    {"shader-dir", "DIR", "General", "Read the program's shaders from this folder."},
    {"dump-shaders", "DIR", "General", "Write each shader that is used there, as one self-contained GLSL file."},
    {"gl-debug", "", "General", "Use a debug context, and fail if the driver reports an error."},
}; }
// clang-format on

std::string valueName(const Setting& setting) {
    constexpr std::array names{"",    "N",     "X",     "NAME",      "NAME",           "FILE",
                               "WxH", "X,Y,Z", "X,Y,Z", "D1,D2,...", "FILE.json|scene"};
    return setting.unit == "degrees" ? "DEG" : names.at(static_cast<std::size_t>(setting.kind));
}

std::string limitsOf(const Setting& setting) {
    std::vector<std::string> parts;
    if (setting.key == "technique" || !setting.choices.empty()) {
        parts.push_back(
            fmt::format("{}", fmt::join(setting.choices.empty() ? techniqueNames() : setting.choices, ", ")));
    } else if (setting.max > setting.min) {
        parts.push_back(fmt::format("{} to {}{}{}", setting.min, setting.max, setting.unit.empty() ? "" : " ",
                                    setting.unit));
    }
    if (const std::string fallback = formatValue(setting.get(Settings())); !fallback.empty()) {
        parts.push_back("default " + fallback);
    }
    return fmt::format("{}", fmt::join(parts, "; "));
}

std::string wrappedHelp(const std::string& text) {
    std::string lines;
    std::size_t column = helpIndent;
    std::istringstream words(text);
    for (std::string word; words >> word; column += word.size()) {
        if (!lines.empty() && column + 1 + word.size() > helpWidth) {
            lines.append("\n").append(helpIndent, ' ');
            column = helpIndent;
        } else if (!lines.empty()) {
            lines += ' ';
            ++column;
        }
        lines += word;
    }
    return lines;
}

std::string helpEntry(const Flag& flag) {
    std::string head = fmt::format("  --{} {}", flag.name, flag.value.empty() ? "[on|off]" : flag.value);
    if (head.size() + 2 > helpIndent) {
        head.append("\n").append(helpIndent, ' ');
    }
    std::string text = wrappedHelp(flag.help);
    if (!flag.limits.empty()) {
        const bool fits = helpIndent + text.size() + flag.limits.size() + 3 <= helpWidth;
        text += fmt::format("{:<{}}{}", fits ? "" : "\n", fits ? 1 : helpIndent + 1,
                            wrappedHelp(fmt::format("[{}]", flag.limits)));
    }
    return fmt::format("{:<{}}{}\n", head, helpIndent, text);
}

std::vector<std::string_view> commonFlagsOf(Command command) {
    switch (command) {
        case Command::Window:
            return {"technique", "shader",  "preset",    "view",     "walk", "size", "light",
                    "lights",    "sun-dir", "sun-angle", "map-size", "taa",  "show"};
        case Command::Render:
            return {"out",   "technique", "preset",  "view",      "eye",      "target", "size",
                    "light", "lights",    "sun-dir", "sun-angle", "map-size", "show"};
        case Command::Bench:
            return {"case",      "view", "walk",  "size",  "light",  "sun-dir",
                    "sun-angle", "taa",  "error", "count", "report", "json"};
        case Command::Export:
            return {"out",         "language",    "technique", "preset", "shader",       "light",
                    "search-taps", "filter-taps", "map-size",  "taa",    "glass-shadows"};
        case Command::Score:
            return {"mask", "eye",    "target", "fov",  "sun-dir", "sun-angle",
                    "srgb", "invert", "flip",   "json", "out"};
        case Command::Tune:
            return {"out",   "budget",  "minutes",   "view", "walk",      "size",
                    "light", "sun-dir", "sun-angle", "taa",  "technique", "cascade-splits"};
        default:
            return {};
    }
}

// Those that most people need come first, and those that only reproduce a paper come last.
std::vector<Flag> inOrderOfUse(Command command) {
    std::vector<Flag> flags = flagsOf(command);
    auto next = flags.begin();
    for (const std::string_view name : commonFlagsOf(command)) {
        const auto found = std::ranges::find(flags, name, &Flag::name);
        found->group = commonGroup;
        std::rotate(next++, found, found + 1);
    }
    std::stable_partition(flags.begin(), flags.end(),
                          [](const Flag& flag) { return flag.group != paperGroup; });
    return flags;
}

}  // namespace

std::vector<Flag> flagsOf(Command command) {
    std::vector<Flag> flags =
        std::array{windowFlags, renderFlags, benchFlags, exportFlags, scoreFlags, checkFlags, tuneFlags}.at(
            static_cast<std::size_t>(command))();
    if (command != Command::Check) {
        std::ranges::move(generalFlags(), std::back_inserter(flags));
    }
    if (command == Command::Window || command == Command::Render || command == Command::Bench ||
        command == Command::Tune) {
        flags.push_back(walkFlag());
    }
    std::ranges::move(driverFlags(), std::back_inserter(flags));
    if (command != Command::Window && command != Command::Export) {
        flags.push_back({"gpu", "NAME|N|list", "General",
                         "The device to draw on, by part of its name or by its number in the list.",
                         "default the window's"});
    }
    if (command == Command::Check) {
        return flags;
    }
    constexpr std::array groups{"Scene",     "Camera",   "Light",      "Animation", "Display",
                                "Technique", "Sampling", "Shadow map", "Bias"};
    for (std::size_t group = 0; group < groups.size(); ++group) {
        for (const Setting& setting : allSettings()) {
            if (static_cast<std::size_t>(setting.group) == group) {
                flags.push_back({std::string(setting.key), valueName(setting),
                                 setting.ofPaper ? paperGroup : groups.at(group), std::string(setting.help),
                                 limitsOf(setting)});
            }
            if (static_cast<std::size_t>(setting.group) == group && !setting.spotKey.empty()) {
                flags.push_back({std::string(setting.spotKey), valueName(setting), groups.at(group),
                                 fmt::format("The same as --{}.", setting.key)});
            }
        }
    }
    return flags;
}

std::string helpText(Command command) {
    std::string text =
        R"(Penumbra: contact-hardening soft shadows, timed and measured against ray-traced truth.

Usage:
  penumbra [SCENE] [OPTIONS]                          open the window
  penumbra render [SCENE] --out FILE.png [OPTIONS]    draw one image; needs no display
  penumbra bench [SCENE] [--case CASE...] [OPTIONS]   time and score techniques; needs no display
  penumbra tune [SCENE] --out DIR [--budget MS]       find the technique and settings to ship
  penumbra export --technique NAME --out DIR [...]    write a technique out, as GLSL or HLSL
  penumbra score [SCENE] --mask FILE.png [OPTIONS]    score another renderer's shadows
  penumbra check                                      test and time this GPU
  penumbra --gpu list                                 list the devices that a command can draw on
  penumbra [COMMAND] --help                           list a command's options
  penumbra --version                                  name the version and the OpenGL renderer

SCENE is an OBJ, glTF or GLB file; with none, it is the atrium. "auto" suits a value to the scene.
)";
    std::string group;
    for (const Flag& flag : inOrderOfUse(command)) {
        if (flag.group != group) {
            group = flag.group;
            text += fmt::format("\n{}:\n", group);
        }
        text += helpEntry(flag);
    }
    std::string presets;
    for (const PresetFile& preset : listPresets()) {
        presets += (presets.empty() ? "" : ", ") + preset.name;
    }
    if (!presets.empty()) {
        text += fmt::format("\n{:<{}}{}\n", "Presets:", helpIndent, wrappedHelp(presets));
    }
    return text + "\nExit status: 0 done; 1 a file, shader or driver failed; 2 a wrong command line.\n";
}

}  // namespace penumbra
