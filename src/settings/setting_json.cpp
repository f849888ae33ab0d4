#include "settings/setting_json.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "settings/lights_file.h"
#include "settings/setting_text.h"

namespace penumbra {
namespace {

struct JsonMaker {
    Json operator()(std::monostate /*unset*/) const { return nullptr; }
    Json operator()(glm::ivec2 size) const { return Json::array({size.x, size.y}); }
    Json operator()(glm::dvec3 point) const { return Json::array({point.x, point.y, point.z}); }
    Json operator()(const LightList& list) const {
        return list.isUnsaved() ? lightsToJson(list.lights()) : Json(list.source());
    }
    Json operator()(const auto& value) const { return value; }
};

bool isJsonNumber(const Json& json) {
    return json.is_number();
}

// 16.0 will do: some tools write every number that way.
bool isJsonInteger(const Json& json) {
    return json.is_number() && std::abs(json.get<double>()) < 1e9 && std::fmod(json.get<double>(), 1) == 0;
}

bool isJsonArrayOf(const Json& json, std::size_t count, bool (*isElement)(const Json&)) {
    return json.is_array() && json.size() == count && std::all_of(json.begin(), json.end(), isElement);
}

// Whatever the JSON's shape suggests; accepts() then says whether the setting takes it.
std::optional<SettingValue> valueOfShape(SettingKind kind, const Json& json) {
    if (json.is_null()) {
        return SettingValue();
    }
    if (json.is_boolean()) {
        return json.get<bool>();
    }
    if (kind == SettingKind::Integer && isJsonInteger(json)) {
        return json.get<int>();
    }
    if (kind == SettingKind::Distances && isJsonArrayOf(json, json.size(), isJsonNumber)) {
        return fmt::format("{}", fmt::join(json.get<std::vector<double>>(), ","));
    }
    if (json.is_number()) {
        return json.get<double>();
    }
    if (isJsonArrayOf(json, 2, isJsonInteger)) {
        return glm::ivec2(json[0].get<int>(), json[1].get<int>());
    }
    if (isJsonArrayOf(json, 3, isJsonNumber)) {
        return glm::dvec3(json[0].get<double>(), json[1].get<double>(), json[2].get<double>());
    }
    return std::nullopt;
}

}  // namespace

Json parseJson(std::string_view text) {
    static constexpr int deepestNesting = 16;
    const auto limitDepth = [](int depth, Json::parse_event_t, Json&) {
        if (depth > deepestNesting) {
            throw Error(fmt::format("nested over {} deep, which no file of Penumbra's is", deepestNesting));
        }
        return true;
    };
    try {
        return Json::parse(text, limitDepth, true, true);
    } catch (const Json::exception& error) {
        // The library's message gives line and column, after a tag that means nothing to users.
        const std::string_view message = error.what();
        throw Error(fmt::format("broken JSON: {}", message.substr(message.find("] ") + 2, 300)));
    }
}

Json valueToJson(const SettingValue& value) {
    return std::visit(JsonMaker(), value);
}

Json settingsToJson(const Settings& settings) {
    Json json = Json::object();
    for (const Setting& setting : allSettings()) {
        json[std::string(setting.writtenKey(settings))] = valueToJson(setting.get(settings));
    }
    return json;
}

std::optional<SettingValue> valueFromJson(const Setting& setting, const Json& json,
                                          const std::filesystem::path& folder) {
    if (setting.kind == SettingKind::Lights && (json.is_string() || json.is_array())) {
        return json.is_array() ? lightsFromJson(json) : readLightList(json.get<std::string>(), folder);
    }
    // Any value may also be written as its flag takes it.
    if (json.is_string()) {
        try {
            return parseValue(setting, json.get<std::string>());
        } catch (const UsageError&) {
            return std::nullopt;
        }
    }
    const std::optional<SettingValue> value = valueOfShape(setting.kind, json);
    return value && accepts(setting, *value) ? value : std::nullopt;
}

std::string jsonText(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace penumbra
