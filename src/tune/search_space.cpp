#include "tune/search_space.h"

#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>

#include "shadows/technique_list.h"

namespace penumbra {
namespace {

constexpr std::ptrdiff_t longestStride = 2;

double numberOf(const SettingValue& value) {
    return std::holds_alternative<int>(value) ? std::get<int>(value) : std::get<double>(value);
}

Knob techniqueKnob(const Settings& given) {
    Knob knob{findSetting("technique")};
    for (const Technique& technique : allTechniques()) {
        const bool servesLights = !given.light.list.isOn() || !technique.filtersMap;
        if (servesLights && !technique.tracedOnCpu &&
            (!technique.fromUser || !given.technique.shader.empty())) {
            knob.values.emplace_back(std::string(technique.name));
        }
    }
    return knob;
}

// A preset may start from a value that the table does not list.
Knob knobOf(const Setting& setting, const Settings& given) {
    Knob knob{&setting};
    for (const std::string_view text : setting.tuned) {
        knob.values.push_back(parseValue(setting, text));
    }
    if (std::ranges::count(knob.values, setting.get(given)) == 0) {
        knob.values.push_back(setting.get(given));
    }
    if (knob.isNumeric()) {
        std::ranges::sort(knob.values, {}, numberOf);
    }
    return knob;
}

}  // namespace

SearchSpace::SearchSpace(const Settings& given, const Assignments& fixed)
    : given_(given), techniqueIsFixed_(assigns(fixed, "technique")) {
    // Refinement would bring every technique to the same picture.
    given_.technique.refine = false;
    if (!techniqueIsFixed_) {
        knobs_.push_back(techniqueKnob(given));
    }
    for (const Setting& setting : allSettings()) {
        if (!setting.tuned.empty() && !assigns(fixed, setting.key)) {
            knobs_.push_back(knobOf(setting, given));
        }
    }
}

Settings SearchSpace::baseline() const {
    Settings settings = given_;
    settings.technique.name = "pcss";
    return settings;
}

Settings SearchSpace::start() const {
    return techniqueIsFixed_ ? given_ : baseline();
}

std::vector<Move> SearchSpace::movesFrom(const Settings& settings) const {
    std::vector<Move> moves;
    for (std::size_t index = 0; index < knobs_.size(); ++index) {
        const Knob& knob = knobs_[index];
        if (!settingApplies(*knob.setting, settings)) {
            continue;
        }
        const std::ptrdiff_t from =
            std::ranges::find(knob.values, knob.setting->get(settings)) - knob.values.begin();
        for (std::ptrdiff_t to = 0; to < std::ssize(knob.values); ++to) {
            if (to != from && (!knob.isNumeric() || std::abs(to - from) <= longestStride)) {
                moves.push_back({index, static_cast<std::size_t>(from), static_cast<std::size_t>(to)});
            }
        }
    }
    return moves;
}

Settings SearchSpace::after(Settings settings, const Move& move) const {
    knobs_[move.knob].setting->set(settings, knobs_[move.knob].values[move.to]);
    for (const Knob& knob : knobs_) {
        if (!settingApplies(*knob.setting, settings)) {
            knob.setting->set(settings, knob.setting->get(given_));
        }
    }
    return settings;
}

Assignments shadowSettingsOf(const Settings& settings) {
    Assignments values;
    for (const Setting& setting : allSettings()) {
        if (setting.group >= SettingGroup::Technique && settingApplies(setting, settings)) {
            values.push_back({&setting, setting.get(settings)});
        }
    }
    return values;
}

std::string caseTextOf(const Settings& settings) {
    std::string text = settings.technique.name;
    for (const auto& [setting, value] : shadowSettingsOf(settings)) {
        if (setting->key != "technique" && value != setting->get({})) {
            text += fmt::format(",{}={}", setting->key, formatValue(value));
        }
    }
    return text;
}

}  // namespace penumbra
