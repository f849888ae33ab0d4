#include "settings/setting_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "settings/lights_file.h"

namespace penumbra {
namespace {

// Far beyond any scene, and small enough for its square to be a float.
constexpr double largestCoordinate = 1e15;

template <typename Number>
std::optional<Number> parseNumber(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    text = text.substr(0, text.find_last_not_of(' ') + 1);
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    Number number{};
    const char* end = text.data() + text.size();
    const std::from_chars_result result = std::from_chars(text.data(), end, number);
    return result.ec == std::errc() && result.ptr == end ? std::optional(number) : std::nullopt;
}

template <typename Vector>
std::optional<Vector> parseVector(std::string_view text, std::string_view separators) {
    Vector vector{};
    for (int axis = 0; axis < Vector::length(); ++axis) {
        const bool last = axis + 1 == Vector::length();
        const std::size_t end = last ? text.size() : text.find_first_of(separators);
        const auto number = parseNumber<typename Vector::value_type>(text.substr(0, end));
        if (end == std::string_view::npos || !number) {
            return std::nullopt;
        }
        vector[axis] = *number;
        text.remove_prefix(last ? end : end + 1);
    }
    return vector;
}

std::optional<SettingValue> parseUnchecked(SettingKind kind, std::string_view text) {
    switch (kind) {
        case SettingKind::Switch:
            if (text == "on" || text == "true" || text == "1") {
                return true;
            }
            return text == "off" || text == "false" || text == "0" ? std::optional(false) : std::nullopt;
        case SettingKind::Integer:
            return parseNumber<int>(text);
        case SettingKind::Real:
            return parseNumber<double>(text);
        case SettingKind::Size:
            return parseVector<glm::ivec2>(text, "xX");
        case SettingKind::Point:
        case SettingKind::Direction:
            if (text == "auto") {
                return SettingValue();
            }
            return parseVector<glm::dvec3>(text, ",");
        case SettingKind::Lights:
            return readLightList(text);
        default:
            return std::string(text);
    }
}

bool acceptsVector(SettingKind kind, const SettingValue& value) {
    const auto* vector = std::get_if<glm::dvec3>(&value);
    if (vector == nullptr) {
        return std::holds_alternative<std::monostate>(value);
    }
    const auto usable = [kind](double number) {
        return kind == SettingKind::Point ? std::abs(number) <= largestCoordinate : std::isfinite(number);
    };
    return usable(vector->x) && usable(vector->y) && usable(vector->z) &&
           (kind == SettingKind::Point || *vector != glm::dvec3(0));
}

// Levenshtein's distance, blind to letter case and to _ for -.
std::size_t editDistance(std::string_view first, std::string_view second) {
    const auto fold = [](char c) { return c == '_' ? '-' : c | 0x20; };
    std::vector<std::size_t> row(second.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char letter : first) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (fold(letter) == fold(second[i - 1]) ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

void assign(Settings& settings, const Assignments& assignments) {
    for (const Assignment& assignment : assignments) {
        assignment.setting->set(settings, assignment.value);
    }
}

bool assigns(const Assignments& assignments, std::string_view key) {
    return std::ranges::any_of(assignments, [key](const Assignment& one) { return one.setting->key == key; });
}

std::vector<double> parseDistances(std::string_view text) {
    constexpr std::size_t mostDistances = 4;
    std::vector<double> distances;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        const std::optional<double> distance = parseNumber<double>(text.substr(start, end - start));
        const double least = distances.empty() ? 1 / largestCoordinate : distances.back();
        if (!distance || !(*distance > least && *distance <= largestCoordinate) ||
            distances.size() == mostDistances) {
            return {};
        }
        distances.push_back(*distance);
        start = end + 1;
    }
    return distances;
}

bool accepts(const Setting& setting, const SettingValue& value) {
    const auto inRange = [&](double number) { return number >= setting.min && number <= setting.max; };
    const auto* text = std::get_if<std::string>(&value);
    const auto* size = std::get_if<glm::ivec2>(&value);
    switch (setting.kind) {
        case SettingKind::Switch:
            return std::holds_alternative<bool>(value);
        case SettingKind::Integer:
            return std::holds_alternative<int>(value) && inRange(std::get<int>(value));
        case SettingKind::Real:
            return std::holds_alternative<double>(value) && inRange(std::get<double>(value));
        case SettingKind::Choice:
            return text != nullptr && std::ranges::find(setting.choices, *text) != setting.choices.end();
        case SettingKind::Size:
            return size != nullptr && inRange(size->x) && inRange(size->y);
        case SettingKind::Point:
        case SettingKind::Direction:
            return acceptsVector(setting.kind, value);
        case SettingKind::Distances:
            return text != nullptr && (text->empty() || *text == "auto" || !parseDistances(*text).empty());
        case SettingKind::Lights:
            return std::holds_alternative<LightList>(value);
        default:
            return text != nullptr && text->find('\0') == std::string::npos;
    }
}

std::string describeValues(const Setting& setting) {
    const std::string range = fmt::format("from {} to {}{}{}", setting.min, setting.max,
                                          setting.unit.empty() ? "" : " ", setting.unit);
    switch (setting.kind) {
        case SettingKind::Switch:
            return "on or off";
        case SettingKind::Integer:
            return "a whole number " + range;
        case SettingKind::Real:
            return "a number " + range;
        case SettingKind::Choice:
            return fmt::format("one of {}", fmt::join(setting.choices, ", "));
        case SettingKind::Size:
            return "a width and a height, each " + range;
        case SettingKind::Point:
            return fmt::format("three numbers X,Y,Z, each within {:g} of 0", largestCoordinate);
        case SettingKind::Direction:
            return "three finite numbers X,Y,Z, not all 0";
        case SettingKind::Distances:
            return "one to four rising distances over 0, as D1,D2,..., or auto";
        case SettingKind::Lights:
            return "a file's path, scene or off";
        case SettingKind::File:
            return "a file's path";
        default:
            return "a name";
    }
}

SettingValue parseValue(const Setting& setting, std::string_view text) {
    const std::optional<SettingValue> value = parseUnchecked(setting.kind, text);
    if (!value || !accepts(setting, *value)) {
        throw UsageError(fmt::format("expected {}{}, not \"{}\".{}", describeValues(setting),
                                     setting.kind == SettingKind::Size ? ", as WxH" : "", text,
                                     suggestion(text, setting.choices)));
    }
    return *value;
}

std::string formatValue(const SettingValue& value) {
    struct Formatter {
        std::string operator()(std::monostate /*unset*/) const { return "auto"; }
        std::string operator()(bool on) const { return on ? "on" : "off"; }
        std::string operator()(int number) const { return fmt::format("{}", number); }
        std::string operator()(double number) const { return fmt::format("{}", number); }
        std::string operator()(const std::string& text) const { return text; }
        std::string operator()(glm::ivec2 size) const { return fmt::format("{}x{}", size.x, size.y); }
        std::string operator()(glm::dvec3 v) const { return fmt::format("{},{},{}", v.x, v.y, v.z); }
        std::string operator()(const LightList& list) const { return list.source(); }
    };
    return std::visit(Formatter(), value);
}

std::vector<std::string_view> settingKeys() {
    std::vector<std::string_view> keys;
    for (const Setting& setting : allSettings()) {
        keys.push_back(setting.key);
    }
    return keys;
}

std::string suggestion(std::string_view given, std::span<const std::string_view> names,
                       std::string_view prefix) {
    const std::size_t allowed = std::min<std::size_t>((given.size() + 2) / 3, 3);
    std::string_view best;
    std::size_t bestDistance = allowed + 1;
    for (const std::string_view name : names) {
        const bool abbreviated = given.size() >= 3 && name.starts_with(given);
        const std::size_t distance = abbreviated ? 1 : editDistance(given, name);
        if (distance < bestDistance) {
            best = name;
            bestDistance = distance;
        }
    }
    return best.empty() ? std::string() : fmt::format(" Did you mean {}{}?", prefix, best);
}

}  // namespace penumbra
