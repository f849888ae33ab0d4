#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "app/command_line.h"

namespace penumbra {

// One flag as --help shows it.
struct Flag {
    std::string name;   // without the dashes
    std::string value;  // "FILE.png"; empty for a switch, which takes on or off, and alone means on
    std::string group;
    std::string help;
    std::string limits;  // range, unit and default
};

// The command's own flags, and then one for each setting.
std::vector<Flag> flagsOf(Command command);

std::string helpText(Command command);

// A command line sorted by flag, with nothing yet known of what the values mean.
struct GivenFlags {
    std::string scene;
    std::map<std::string, std::vector<std::string>, std::less<>> values;

    bool has(std::string_view name) const { return values.contains(name); }
    std::vector<std::string> all(std::string_view name) const {
        return has(name) ? values.find(name)->second : std::vector<std::string>();
    }
    // Empty for a flag that was not given.
    std::string last(std::string_view name) const { return has(name) ? all(name).back() : std::string(); }
};

// Throws UsageError for an unknown flag, one with no value, or a second scene.
GivenFlags readFlags(Command command, const std::vector<std::string>& arguments);

}  // namespace penumbra
