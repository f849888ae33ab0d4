#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "settings/setting_table.h"

namespace penumbra {

// One setting as a flag, a preset or a benchmark case gives it. The value has been checked.
struct Assignment {
    const Setting* setting = nullptr;
    SettingValue value;
};
using Assignments = std::vector<Assignment>;

// Later ones win.
void assign(Settings& settings, const Assignments& assignments);
bool assigns(const Assignments& assignments, std::string_view key);

// Whether the value is of the setting's kind, finite and within its range.
bool accepts(const Setting& setting, const SettingValue& value);

// One to four rising distances over 0, with commas between them. It is empty for any other text.
std::vector<double> parseDistances(std::string_view text);

// What the setting accepts, to follow "expected": "a whole number from 1 to 256".
std::string describeValues(const Setting& setting);

// Reads a value as a flag takes it, whatever the locale. Throws UsageError, saying what was expected,
// or Error for a bad file of lights.
SettingValue parseValue(const Setting& setting, std::string_view text);

// The shortest text that parseValue turns back into exactly this value.
std::string formatValue(const SettingValue& value);

std::vector<std::string_view> settingKeys();

// " Did you mean pcss?" when one of the names is a near miss, and otherwise nothing.
std::string suggestion(std::string_view given, std::span<const std::string_view> names,
                       std::string_view prefix = {});

}  // namespace penumbra
