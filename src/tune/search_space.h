#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "settings/setting_text.h"

namespace penumbra {

// A setting that the search may change, with the values that it tries.
struct Knob {
    const Setting* setting = nullptr;
    std::vector<SettingValue> values;

    bool isNumeric() const {
        return setting->kind == SettingKind::Integer || setting->kind == SettingKind::Real;
    }
};

// One knob, turned from one of its values to another.
struct Move {
    std::size_t knob = 0;
    std::size_t from = 0;
    std::size_t to = 0;
};

// The techniques and settings that tune may choose among. The values come from the table of settings.
class SearchSpace {
public:
    // `fixed` are the settings that the user has typed, which `given` already has.
    SearchSpace(const Settings& given, const Assignments& fixed);

    // PCSS on the given settings, which every ratio is to.
    Settings baseline() const;
    // The same, unless the user has fixed another technique.
    Settings start() const;

    const std::vector<Knob>& knobs() const { return knobs_; }
    std::vector<Move> movesFrom(const Settings& settings) const;
    // Knobs that no longer matter go back to their given values, so that one choice has one name.
    Settings after(Settings settings, const Move& move) const;

private:
    Settings given_;
    std::vector<Knob> knobs_;
    bool techniqueIsFixed_;
};

// The settings that decide how these shadows are made, with the technique first.
Assignments shadowSettingsOf(const Settings& settings);
// Those that differ from their defaults, as --case takes them: "adaptive,map-size=1024".
std::string caseTextOf(const Settings& settings);

}  // namespace penumbra
