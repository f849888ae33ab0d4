#include "settings/lights_file.h"

#include <algorithm>
#include <array>
#include <regex>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <glm/common.hpp>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "settings/setting_text.h"

namespace penumbra {
namespace {

constexpr int lightsVersion = 1;
constexpr std::size_t maxLightsFileBytes = 16 << 20;

// A set of kinds has a bit for each.
constexpr unsigned bitOf(LightKind kind) {
    return 1U << static_cast<unsigned>(kind);
}
constexpr unsigned roundLamps = bitOf(LightKind::Spot) | bitOf(LightKind::Point);
constexpr unsigned aimedLamps = bitOf(LightKind::Spot) | bitOf(LightKind::Rect);
constexpr unsigned allLamps = roundLamps | aimedLamps;

struct NumberKey {
    const char* key;
    double ListedLight::*field;
    unsigned kinds;
    double least;
    double most;
};

constexpr std::array numberKeys{
    NumberKey{"intensity", &ListedLight::intensity, allLamps | bitOf(LightKind::Sun), 0, 1e20},
    NumberKey{"range", &ListedLight::range, allLamps, 0, 1e15},
    NumberKey{"clearance", &ListedLight::clearance, allLamps, 0, 1e15},
    NumberKey{"angle", &ListedLight::angle, bitOf(LightKind::Sun), 0, 30},
    NumberKey{"radius", &ListedLight::radius, roundLamps, 0, 1e6},
    NumberKey{"width", &ListedLight::width, bitOf(LightKind::Rect), 0, 1e6},
    NumberKey{"height", &ListedLight::height, bitOf(LightKind::Rect), 0, 1e6},
    NumberKey{"cone", &ListedLight::cone, bitOf(LightKind::Spot), 1, 140},
    NumberKey{"inner-cone", &ListedLight::innerCone, bitOf(LightKind::Spot), 0, 140}};

const std::vector<std::string_view>& kindNames() {
    return findSetting("light")->choices;
}

[[noreturn]] void refuseValue(std::string_view key, std::string_view expected, const Json& found) {
    throw Error(fmt::format("\"{}\" must be {}, not {}", key, expected, excerpt(jsonText(found))));
}

// Reads one light, and knows which of its keys were not asked for.
class LightReader {
public:
    explicit LightReader(const Json& entry) : entry_(entry) {
        if (!entry.is_object()) {
            throw Error(R"(it must be an object, such as {"kind": "point", "position": [0, 2, 0]})");
        }
    }

    ListedLight read() {
        ListedLight light{.kind = readKind()};
        readPlace(light);
        if (const Json* name = find("name")) {
            light.name = printable(name->is_string() ? name->get<std::string>() : jsonText(*name));
        }
        light.follows = static_cast<int>(number("follows", 1, 1e9).value_or(0));
        light.color = triple("color", SettingKind::Point).value_or(light.color);
        if (light.color != glm::abs(light.color)) {
            refuseValue("color", "three numbers that are not negative", entry_["color"]);
        }
        for (const NumberKey& each : numberKeys) {
            if ((each.kinds & bitOf(light.kind)) != 0) {
                light.*each.field = number(each.key, each.least, each.most).value_or(light.*each.field);
            }
        }
        return light;
    }

    std::vector<std::string> ignoredKeys() const {
        std::vector<std::string> ignored;
        for (const auto& item : entry_.items()) {
            if (std::ranges::count(asked_, item.key()) == 0) {
                ignored.push_back(fmt::format("\"{}\" is no key of its kind, so it is ignored.{}",
                                              excerpt(item.key()), suggestion(item.key(), asked_)));
            }
        }
        return ignored;
    }

private:
    const Json* find(const char* key) {
        asked_.emplace_back(key);
        return entry_.contains(key) && !entry_[key].is_null() ? &entry_[key] : nullptr;
    }

    std::optional<SettingValue> valueLike(const char* key, const Setting& like) {
        const Json* json = find(key);
        std::optional<SettingValue> value = json != nullptr ? valueFromJson(like, *json) : std::nullopt;
        if (json != nullptr && (!value || std::holds_alternative<std::monostate>(*value))) {
            refuseValue(key, describeValues(like), *json);
        }
        return value;
    }

    std::optional<double> number(const char* key, double least, double most) {
        const auto value = valueLike(key, {.kind = SettingKind::Real, .min = least, .max = most});
        return value ? std::optional(std::get<double>(*value)) : std::nullopt;
    }

    std::optional<glm::dvec3> triple(const char* key, SettingKind kind) {
        const auto value = valueLike(key, {.kind = kind});
        return value ? std::optional(std::get<glm::dvec3>(*value)) : std::nullopt;
    }

    glm::dvec3 requiredTriple(const char* key, SettingKind kind) {
        if (const std::optional<glm::dvec3> value = triple(key, kind)) {
            return *value;
        }
        throw Error(fmt::format("it has no \"{}\"", key));
    }

    LightKind readKind() {
        const Json* kind = find("kind");
        if (kind == nullptr) {
            throw Error(fmt::format("it has no \"kind\". Give one of {}", fmt::join(kindNames(), ", ")));
        }
        const std::string name =
            lowerCase(trimmed(kind->is_string() ? kind->get<std::string>() : jsonText(*kind)));
        const auto found = std::ranges::find(kindNames(), name);
        if (found == kindNames().end()) {
            throw Error(fmt::format("its kind \"{}\" is unknown.{} Give one of {}", excerpt(name),
                                    suggestion(name, kindNames()), fmt::join(kindNames(), ", ")));
        }
        return static_cast<LightKind>(found - kindNames().begin());
    }

    void readPlace(ListedLight& light) {
        if (light.kind == LightKind::Sun) {
            light.direction = requiredTriple("direction", SettingKind::Direction);
            return;
        }
        light.position = requiredTriple("position", SettingKind::Point);
        if ((bitOf(light.kind) & aimedLamps) != 0) {
            light.target = triple("target", SettingKind::Point);
        }
        if (light.target == light.position) {
            throw Error("its position and its target are the same point");
        }
    }

    const Json& entry_;
    std::vector<std::string_view> asked_;
};

// JSON has no NaN or infinity, but programs write them. In quotes they reach the light that has them, whose
// number the message can then give.
Json parseLightsJson(const std::string& text) {
    try {
        return parseJson(text);
    } catch (const Error&) {
        static const std::regex notFinite(
            R"(([:,\[]\s{0,80})([-+]?(nan|inf(inity)?|[0-9.]{1,40}e\+?[0-9]{3,9}))\b)", std::regex::icase);
        return parseJson(std::regex_replace(text, notFinite, "$1\"$2\""));
    }
}

LightList readLightsFile(const std::filesystem::path& file) {
    const std::string text = readText(file, maxLightsFileBytes);
    try {
        const Json root = trimmed(text).empty() ? Json() : parseLightsJson(text);
        if (!root.is_object() || !root.contains("lights")) {
            throw Error(R"(it is no list of lights. One is {"version": 1, "lights": [...]})");
        }
        if (root.contains("version") && root["version"] != lightsVersion &&
            root["version"] != std::to_string(lightsVersion)) {
            throw Error(fmt::format("its version is {}, and this Penumbra reads version {}",
                                    excerpt(jsonText(root["version"])), lightsVersion));
        }
        return lightsFromJson(root["lights"],
                              utf8FromPath(std::filesystem::absolute(file).lexically_normal()));
    } catch (const Error& error) {
        throw Error(fmt::format("{}: {}", utf8FromPath(file), error.what()));
    }
}

Json lightToJson(const ListedLight& light) {
    const ListedLight usual;
    Json json{{"kind", kindNames().at(static_cast<std::size_t>(light.kind))}};
    if (!light.name.empty()) {
        json["name"] = light.name;
    }
    const bool sun = light.kind == LightKind::Sun;
    json[sun ? "direction" : "position"] = valueToJson(sun ? light.direction : light.position);
    if (light.target && (bitOf(light.kind) & aimedLamps) != 0) {
        json["target"] = valueToJson(*light.target);
    }
    if (light.follows > 0) {
        json["follows"] = light.follows;
    }
    if (light.color != usual.color) {
        json["color"] = valueToJson(light.color);
    }
    for (const NumberKey& each : numberKeys) {
        if ((each.kinds & bitOf(light.kind)) != 0 && light.*each.field != usual.*each.field) {
            json[each.key] = light.*each.field;
        }
    }
    return json;
}

}  // namespace

LightList lightsFromJson(const Json& array, std::string file) {
    constexpr std::size_t mostWarnings = 10;
    if (!array.is_array()) {
        refuseValue("lights", "an array", array);
    }
    if (array.size() > mostLights) {
        throw Error(fmt::format("light {}: there are too many lights. It lists {}, and the most is {}",
                                mostLights + 1, array.size(), mostLights));
    }
    std::vector<ListedLight> lights;
    std::vector<std::string> warnings;
    for (const Json& entry : array) {
        const std::string place = fmt::format("light {}: ", lights.size() + 1);
        try {
            LightReader reader(entry);
            lights.push_back(reader.read());
            for (const std::string& ignored : reader.ignoredKeys()) {
                warnings.push_back(place + ignored);
            }
        } catch (const Error& error) {
            throw Error(place + error.what());
        }
    }
    warnings.resize(std::min(warnings.size(), mostWarnings));
    return LightList(std::move(lights), std::move(file), std::move(warnings));
}

Json lightsToJson(std::span<const ListedLight> lights) {
    Json array = Json::array();
    for (const ListedLight& light : lights) {
        array.push_back(lightToJson(light));
    }
    return array;
}

LightList readLightList(std::string_view source, const std::filesystem::path& folder) {
    if (source.empty() || source == LightList::offName) {
        return {};
    }
    return source == LightList::sceneName ? LightList::ofScene()
                                          : readLightsFile(folder / pathFromUtf8(source));
}

// Laid out here, so that each light has one line.
LightList writeLightsFile(const std::filesystem::path& file, std::span<const ListedLight> lights) {
    std::vector<std::string> lines;
    for (const ListedLight& light : lights) {
        lines.push_back("\n  " + jsonText(lightToJson(light)));
    }
    writeAtomically(
        file, fmt::format("{{\"version\": {}, \"lights\": [{}\n]}}\n", lightsVersion, fmt::join(lines, ",")));
    return readLightsFile(file);
}

bool holdsLights(const std::filesystem::path& file) {
    if (lowerCase(utf8FromPath(file)).ends_with(lightsEnding)) {
        return true;
    }
    try {
        const std::string text = readText(file, maxLightsFileBytes);
        return text.find("\"lights\"") != std::string::npos && text.find("\"settings\"") == std::string::npos;
    } catch (const Error&) {
        return false;  // opening it as a preset reports why
    }
}

}  // namespace penumbra
