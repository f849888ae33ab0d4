#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "settings/settings.h"

namespace penumbra {

enum class SettingKind : std::uint8_t {
    Switch,     // bool
    Integer,    // int
    Real,       // double
    Choice,     // std::string, one of Setting::choices
    Text,       // std::string
    File,       // std::string, a UTF-8 path or empty
    Size,       // glm::ivec2, each side within the range
    Point,      // glm::dvec3, or std::monostate for "suit the scene"
    Direction,  // as Point, and not zero
    Distances,  // std::string: empty, "auto", or what parseDistances() takes
    Lights,     // LightList
};

// Settings from Technique on count only for the techniques that say they read them.
enum class SettingGroup : std::uint8_t {
    Scene,
    Camera,
    Light,
    Animation,
    Display,
    Technique,
    Sampling,
    Map,
    Bias
};

using SettingValue =
    std::variant<std::monostate, bool, int, double, std::string, glm::ivec2, glm::dvec3, LightList>;

// Reads and writes one field of Settings. `set` trusts its value to be of the right kind and in range.
struct SettingField {
    SettingValue (*get)(const struct Setting&, const Settings&) = nullptr;
    void (*set)(const struct Setting&, Settings&, const SettingValue&) = nullptr;
};

// One entry drives the flag, --help, the preset key and the HUD control.
struct Setting {
    std::string_view key;
    std::string_view label;
    SettingGroup group = SettingGroup::Technique;
    SettingKind kind = SettingKind::Switch;
    SettingField field;
    double min = 0;
    double max = 0;
    std::string_view unit;
    std::vector<std::string_view> choices;
    std::string_view help;
    bool advanced = false;                       // folded away in the HUD
    bool (*matters)(const Settings&) = nullptr;  // null: whatever the other settings are
    std::string_view spotKey;  // a second name, which is the one written for the sun and a spot light
    bool ofPaper = false;      // it is there to reproduce a paper, so --help lists it last
    std::vector<std::string_view> tuned;  // the values that tune tries, as flags take them; numbers must rise

    std::string_view writtenKey(const Settings& settings) const {
        return !spotKey.empty() && settings.light.kind <= LightKind::Spot ? spotKey : key;
    }
    SettingValue get(const Settings& settings) const { return field.get(*this, settings); }
    void set(Settings& settings, const SettingValue& value) const { field.set(*this, settings, value); }
};

std::span<const Setting> allSettings();

// By either of its names. Null for an unknown key.
const Setting* findSetting(std::string_view key);

}  // namespace penumbra
