#include "app/window/hud/setting_controls.h"

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <glm/gtc/type_ptr.hpp>

#include "app/window/hud/widgets.h"
#include "base/files.h"
#include "settings/setting_text.h"
#include "shadows/technique_list.h"

namespace penumbra::hud {
namespace {

using SettingList = std::vector<const Setting*>;

const char* groupTitle(SettingGroup group) {
    switch (group) {
        case SettingGroup::Sampling:
            return "Sampling";
        case SettingGroup::Map:
            return "Shadow map";
        case SettingGroup::Bias:
            return "Bias";
        default:
            return "Technique";
    }
}

// There is room for a sign only. The tooltip names any other unit.
std::string sliderFormat(int decimals, std::string_view unit) {
    return fmt::format("%.{}f{}", decimals, unit == "degrees" ? "°" : "");
}

// A range that reaches far above the usual value needs its low end spread out.
bool isLogarithmic(const Setting& setting, double usual) {
    return setting.min >= 0 && usual > 0 && setting.max >= 8 * usual;
}

void choiceControl(const Setting& setting, std::string& value) {
    if (ImGui::BeginCombo("##value", value.c_str(), ImGuiComboFlags_HeightLarge)) {
        for (const std::string_view choice : setting.choices) {
            if (listItem(choice, choice == value)) {
                value = choice;
            }
        }
        ImGui::EndCombo();
    }
}

// A texture's side: each step of a slider would allocate another.
bool takesPowersOfTwo(const Setting& setting) {
    return setting.min >= 16 && std::has_single_bit(static_cast<unsigned>(setting.min)) &&
           std::has_single_bit(static_cast<unsigned>(setting.max));
}

void integerControl(const Setting& setting, int& value) {
    const int low = static_cast<int>(setting.min);
    const int high = static_cast<int>(setting.max);
    if (!takesPowersOfTwo(setting)) {
        double number = value;
        slider("##value", number, low, high, sliderFormat(0, setting.unit).c_str(),
               isLogarithmic(setting, std::get<int>(setting.get({}))));
        value = static_cast<int>(std::lround(number));
    } else if (ImGui::BeginCombo("##value", fmt::format("{} {}", value, setting.unit).c_str(),
                                 ImGuiComboFlags_HeightLarge)) {
        for (int side = low; side <= high; side *= 2) {
            if (listItem(std::to_string(side), side == value)) {
                value = side;
            }
        }
        ImGui::EndCombo();
    }
}

void realControl(const Setting& setting, double& value, double sceneSize) {
    const double range = setting.max - setting.min;
    if (range > 1000) {
        // A length, whose useful range depends on the scene. Below zero it is left to suit the scene.
        const double before = value;
        ImGui::DragScalar("##value", ImGuiDataType_Double, &value, static_cast<float>(sceneSize * 2e-4),
                          &setting.min, &setting.max, value < 0 ? "automatic" : "%.4g",
                          ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
        value = value == before ? value : std::max(value, 0.0);
        return;
    }
    const int decimals =
        std::clamp(3 - static_cast<int>(std::floor(std::log10(range))), 1, range < 0.5 ? 6 : 2);
    slider("##value", value, setting.min, setting.max, sliderFormat(decimals, setting.unit).c_str(),
           isLogarithmic(setting, std::get<double>(setting.get({}))));
}

// Typed text counts only when it is entered.
void textControl(const Setting& setting, SettingValue& value, Notices& notices) {
    std::string text = formatValue(value);
    if (textField("##value", "", text)) {
        try {
            value = parseValue(setting, text);
        } catch (const std::exception& error) {
            notices.post("setting", Severity::Warning, error.what());
        }
    }
}

void fileControl(const std::string& value, Preferences& preferences) {
    if (chip("Choose...", false, -FLT_MIN)) {
        preferences.fileBrowser = true;
    }
    paragraph(utf8FromPath(pathFromUtf8(value).filename()));
}

void pointControl(const Setting& setting, SettingValue& value, double sceneSize) {
    ImGui::TextUnformatted(std::string(setting.label).c_str());
    const glm::dvec3 before =
        std::holds_alternative<glm::dvec3>(value) ? std::get<glm::dvec3>(value) : glm::dvec3(0);
    glm::dvec3 point = before;
    const int decimals = std::clamp(3 - static_cast<int>(std::floor(std::log10(sceneSize))), 0, 8);
    ImGui::SetNextItemWidth(-FLT_MIN);
    ImGui::DragScalarN("##value", ImGuiDataType_Double, glm::value_ptr(point), 3,
                       static_cast<float>(sceneSize * 1e-3), nullptr, nullptr,
                       fmt::format("%.{}f", decimals).c_str());
    if (point != before) {
        value = point;
    }
}

void directionControl(SettingValue& value) {
    const auto* direction = std::get_if<glm::dvec3>(&value);
    glm::dvec2 angles = anglesOf(direction != nullptr ? *direction : glm::dvec3(0, 1, 0));
    fieldLabel("Azimuth");
    bool changed = slider("##azimuth", angles.x, -180, 180, "%.1f°");
    fieldLabel("Elevation");
    changed |= slider("##elevation", angles.y, -10, 90, "%.1f°");
    if (changed) {
        value = directionOf(angles);
    }
}

void valueControl(const Setting& setting, SettingValue& value, Session& session) {
    const double sceneSize = session.stage()->size();
    if (setting.kind != SettingKind::Switch && setting.kind != SettingKind::Point &&
        setting.kind != SettingKind::Direction) {
        fieldLabel(setting.label);
    }
    switch (setting.kind) {
        case SettingKind::Switch:
            ImGui::Checkbox(std::string(setting.label).c_str(), &std::get<bool>(value));
            break;
        case SettingKind::Integer:
            integerControl(setting, std::get<int>(value));
            break;
        case SettingKind::Real:
            realControl(setting, std::get<double>(value), sceneSize);
            break;
        case SettingKind::Choice:
            choiceControl(setting, std::get<std::string>(value));
            break;
        case SettingKind::File:
            fileControl(std::get<std::string>(value), session.preferences);
            break;
        case SettingKind::Point:
            pointControl(setting, value, sceneSize);
            break;
        case SettingKind::Direction:
            directionControl(value);
            break;
        case SettingKind::Text:
        case SettingKind::Distances:
        case SettingKind::Size:
        case SettingKind::Lights:
            textControl(setting, value, session.notices);
            break;
    }
}

// The technique and the view have their own place, at the top of the panel.
template <typename Predicate>
SettingList applicable(const Settings& settings, bool advanced, Predicate wanted) {
    SettingList list;
    for (const Setting& setting : allSettings()) {
        const bool folded = setting.advanced || setting.kind == SettingKind::Size ||
                            (setting.kind == SettingKind::Point && setting.group == SettingGroup::Camera);
        if (folded == advanced && setting.key != "technique" && setting.key != "show" &&
            setting.key != "scene-light" && setting.key != "lights" && setting.key != "solo" &&
            wanted(setting) && settingApplies(setting, settings)) {
            list.push_back(&setting);
        }
    }
    std::ranges::stable_sort(list, {}, &Setting::group);
    return list;
}

void listControls(const SettingList& list, bool headings, Session& session) {
    SettingGroup group = SettingGroup::Technique;
    for (const Setting* setting : list) {
        if (headings && std::exchange(group, setting->group) != setting->group) {
            heading(groupTitle(group));
        }
        settingControl(*setting, session);
    }
}

void foldedControls(const SettingList& list, bool headings, Session& session) {
    if (!list.empty() && fold("Advanced", false)) {
        listControls(list, headings, session);
    }
}

auto inGroups(std::initializer_list<SettingGroup> groups) {
    return [groups](const Setting& setting) { return std::ranges::count(groups, setting.group) > 0; };
}

}  // namespace

void settingControl(const Setting& setting, Session& session) {
    const SettingValue before = setting.get(session.settings());
    const SettingValue usual = setting.get({});
    SettingValue value = before;
    ImGui::PushID(&setting);
    ImGui::BeginGroup();
    valueControl(setting, value, session);
    ImGui::EndGroup();
    ImGui::PopID();

    const bool resettable = setting.kind != SettingKind::File;
    if (resettable && ImGui::IsItemClicked(ImGuiMouseButton_Right)) {
        setting.set(session.settings(), usual);
    } else if (value != before && accepts(setting, value)) {
        setting.set(session.settings(), value);
    }
    if (ImGui::IsItemHovered()) {
        const std::string usualText =
            std::holds_alternative<std::monostate>(usual) ? "the scene's" : formatValue(usual);
        const std::string flag =
            fmt::format("--{}{}{}", setting.key, setting.unit.empty() ? "" : ", in ", setting.unit);
        tooltip(setting.help,
                resettable ? fmt::format("{}. A right click restores {}.", flag, usualText) : flag);
    }
    session.fillPositions();
}

void everydaySettings(std::initializer_list<SettingGroup> groups, Session& session) {
    listControls(applicable(session.settings(), false, inGroups(groups)), false, session);
}

void advancedSettings(std::initializer_list<SettingGroup> groups, Session& session) {
    foldedControls(applicable(session.settings(), true, inGroups(groups)), false, session);
}

void shadowSettings(Session& session) {
    const auto ofOneSide = [](const Setting& setting) { return !isShared(setting); };
    listControls(applicable(session.settings(), false, ofOneSide), false, session);
    foldedControls(applicable(session.settings(), true, ofOneSide), true, session);
}

}  // namespace penumbra::hud
