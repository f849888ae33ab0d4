#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <nlohmann/json_fwd.hpp>

#include "settings/setting_table.h"

namespace penumbra {

// Keeps its keys in the order in which they were written.
using Json = nlohmann::ordered_json;

// Every setting under its key. Sizes and points are arrays, and an empty point is null.
Json settingsToJson(const Settings& settings);

// Empty when the JSON is not of the setting's kind, or out of its range. A file of lights is read from
// `folder`, and bad lights throw Error.
std::optional<SettingValue> valueFromJson(const Setting& setting, const Json& json,
                                          const std::filesystem::path& folder = {});

// On one line unless `indent` is given. Bytes that are not UTF-8 become U+FFFD.
std::string jsonText(const Json& json, int indent = -1);

Json valueToJson(const SettingValue& value);

// It may have comments. Throws Error, with the line and the column.
Json parseJson(std::string_view text);

}  // namespace penumbra
