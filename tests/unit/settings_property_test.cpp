#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "base/error.h"
#include "bench/preset_library.h"

namespace penumbra {
namespace {

int anyWhole(double low, double high) {
    return *rc::gen::resize(100, rc::gen::inRange(static_cast<int>(low), static_cast<int>(high) + 1));
}

double anyReal(double low, double high) {
    return std::clamp(low + (high - low) * anyWhole(0, 1e9) / 1e9, low, high);
}

SettingValue anyValue(const Setting& setting) {
    switch (setting.kind) {
        case SettingKind::Switch:
            return *rc::gen::arbitrary<bool>();
        case SettingKind::Integer:
            return anyWhole(setting.min, setting.max);
        case SettingKind::Real:
            return anyReal(setting.min, setting.max);
        case SettingKind::Choice:
            return std::string(setting.choices[anyWhole(1, static_cast<double>(setting.choices.size())) - 1]);
        case SettingKind::Text:
            return std::string(
                techniqueNames()[anyWhole(1, static_cast<double>(techniqueNames().size())) - 1]);
        case SettingKind::File:
            return *rc::gen::container<std::string>(rc::gen::inRange<char>(1, 127));
        case SettingKind::Size:
            return glm::ivec2(anyWhole(setting.min, setting.max), anyWhole(setting.min, setting.max));
        case SettingKind::Distances:
            return std::string(*rc::gen::element("", "auto", "0.5", "4,12,35.5,1e3"));
        case SettingKind::Lights:
            return *rc::gen::arbitrary<bool>() ? LightList::ofScene() : LightList();
        default:
            const double scale = std::pow(10.0, anyWhole(-30, 14));
            return anyWhole(0, 3) == 0 ? SettingValue()
                                       : scale * glm::dvec3(anyReal(-1, 1), anyReal(0.1, 1), anyReal(-1, 1));
    }
}

Settings anySettings() {
    Settings settings;
    for (const Setting& setting : allSettings()) {
        setting.set(settings, anyValue(setting));
    }
    return settings;
}

TEST(SettingsProperty, FlagsRoundTripExactly) {
    EXPECT_TRUE(rc::check([] {
        const Settings original = anySettings();
        Settings copy;
        for (const Setting& setting : allSettings()) {
            setting.set(copy, parseValue(setting, formatValue(setting.get(original))));
        }
        RC_ASSERT(copy == original);
    }));
}

TEST(SettingsProperty, PresetsRoundTripExactly) {
    EXPECT_TRUE(rc::check([](const std::string& name) {
        const Settings original = anySettings();
        Settings copy = anySettings();
        assign(copy, parsePreset(formatPreset(original, name), "saved", techniqueNames()).values);
        RC_ASSERT(copy == original);
    }));
}

TEST(SettingsProperty, AnyTextIsRefusedOrInRange) {
    EXPECT_TRUE(rc::check([] {
        const auto text = *rc::gen::resize(
            8, rc::gen::container<std::string>(rc::gen::elementOf(std::string("0159.,-+ex naif"))));
        for (const Setting& setting : allSettings()) {
            if (setting.kind == SettingKind::Lights) {
                continue;  // it names a file
            }
            try {
                const SettingValue value = parseValue(setting, text);
                RC_ASSERT(accepts(setting, value));
                RC_ASSERT(parseValue(setting, formatValue(value)) == value);
            } catch (const UsageError& error) {
                RC_ASSERT(std::string(error.what()).starts_with("expected"));
            }
        }
    }));
}

TEST(SettingsProperty, ADamagedPresetIsRefusedOrInRange) {
    EXPECT_TRUE(rc::check([](char damage) {
        std::string text = formatPreset(anySettings(), "damaged");
        text[anyWhole(0, static_cast<double>(text.size()) - 1)] = damage;
        try {
            for (const Assignment& read : parsePreset(text, "a.json", techniqueNames()).values) {
                RC_ASSERT(accepts(*read.setting, read.value));
            }
        } catch (const Error& error) {
            RC_ASSERT(std::string(error.what()).starts_with("a.json"));
        }
    }));
}

}  // namespace
}  // namespace penumbra
