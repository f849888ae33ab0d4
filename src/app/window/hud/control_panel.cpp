#include "app/window/hud/control_panel.h"

#include <algorithm>
#include <array>
#include <cfloat>
#include <utility>

#include <fmt/format.h>

#include "app/placed_walk.h"
#include "app/window/file_kinds.h"
#include "app/window/hud/light_list_controls.h"
#include "app/window/hud/scene_controls.h"
#include "app/window/hud/setting_controls.h"
#include "app/window/hud/widgets.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "shadows/technique_list.h"

namespace penumbra::hud {
namespace {

constexpr std::array tabNames{"Shadows", "Light", "View", "Compare", "Files"};
constexpr std::size_t mainTechniques = 9;  // Sterna's five, our two, and the two that cast rays

void techniqueTooltip(const Technique& technique) {
    tooltip(technique.summary, fmt::format("--technique {}", technique.name));
}

void otherTechniques(std::span<const Technique> others, Session& session) {
    const auto chosen = std::ranges::find(others, session.settings().technique.name, &Technique::name);
    const bool lit = chosen != others.end();
    const std::string label = lit ? std::string(chosen->label) + "..." : "More...";
    flowBefore(label);
    if (chip(label + "###more", lit, -FLT_MIN)) {
        ImGui::OpenPopup("techniques");
    }
    const ImVec2 below(ImGui::GetItemRectMin().x, ImGui::GetItemRectMax().y + px(2));
    tooltip(lit ? chosen->summary : "The other techniques, and the ray-traced reference.");
    ImGui::SetNextWindowPos(below);
    if (ImGui::BeginPopup("techniques")) {
        for (const Technique& technique : others) {
            if (listItem(technique.label, technique.name == session.settings().technique.name)) {
                session.chooseTechnique(technique.name);
            }
            techniqueTooltip(technique);
        }
        ImGui::EndPopup();
    }
}

void techniquePicker(Session& session) {
    const std::span<const Technique> all = allTechniques();
    const std::span<const Technique> modes = all.first(std::min(mainTechniques, all.size()));
    for (const Technique& technique : modes) {
        if (&technique != modes.data()) {
            flowBefore(technique.label);
        }
        if (chip(technique.label, technique.name == session.settings().technique.name)) {
            session.chooseTechnique(technique.name);
        }
        techniqueTooltip(technique);
    }
    otherTechniques(all.subspan(modes.size()), session);
}

void sidePicker(Comparison& comparison) {
    const float width = textSize("Edit A").x + px(24);
    alignRight(2 * width + ImGui::GetStyle().ItemSpacing.x);
    for (const Side side : bothSides) {
        if (side == Side::B) {
            ImGui::SameLine();
        }
        if (chip(fmt::format("Edit {}", sideName(side)), side == comparison.editedSide(), width)) {
            comparison.edit(side);
        }
        tooltip(
            "Each side has its own technique and shadow settings. Scene, camera, light and display are "
            "shared.");
    }
}

void lightTab(Session& session) {
    Preferences& preferences = session.preferences;
    lightSourceControl(session);
    const bool listed = session.settings().light.list.isOn();
    if (listed) {
        lightListControls(session);
    } else {
        sceneLightControl(session);
    }
    everydaySettings({SettingGroup::Light}, session);
    if (!listed) {
        if (chip("Shine along the view", false, -FLT_MIN)) {
            shineAlongView(session.settings());
        }
        tooltip("Turn the light to shine the way the camera looks.", "Space");
    }
    checkbox("Animate", preferences.animateLight,
             "Carry the light around the scene, to show crawling edges (L).");
    if (preferences.animateLight) {
        fieldLabel("Speed");
        slider("##light speed", preferences.lightDegreesPerSecond, 0.1, 60, "%.1f°/s", true);
        tooltip("How fast the light circles.");
    }
    advancedSettings({SettingGroup::Light}, session);
}

void walkControls(Session& session) {
    if (bool walking = session.walker().isPlaying();
        checkbox("Walk", walking, "Walk between eye-level views, as --walk auto does.")) {
        if (walking) {
            session.startWalk(std::string(automaticWalkName));
        } else {
            session.takeCamera();
        }
    }
    if (bool recording = session.walker().isRecording();
        checkbox("Record a walk", recording, "Save the camera's path, for --walk (K).")) {
        session.toggleRecording();
    }
}

void tuneControls(Session& session) {
    Preferences& preferences = session.preferences;
    fieldLabel("Budget");
    slider("##budget", preferences.tuneBudgetMs, 0, 2000, "%.2f ms", true);
    tooltip("What the map and the shadow passes may take in a frame. At 0, it is what PCSS takes.");
    fieldLabel("Minutes");
    slider("##minutes", preferences.tuneMinutes, 0.5, 30, "%.1f", true);
    if (chip("Tune", false, -FLT_MIN)) {
        session.startTuning();
    }
    tooltip(
        "Search the techniques and their settings at eye level, under this light. You can go on flying "
        "meanwhile.",
        "Ctrl+T");
}

void viewTab(Session& session) {
    const std::vector<NamedView>& views = session.stage()->loaded().views;
    for (std::size_t i = 0; i < views.size(); ++i) {
        const std::string label = fmt::format("{}  {}", i + 1, views[i].name);
        if (i > 0) {
            flowBefore(label);
        }
        if (chip(label, session.settings().camera.eye == views[i].eye &&
                            session.settings().camera.target == views[i].target)) {
            session.chooseView(i);
        }
        tooltip("Go to this view, with its light. The number keys do the same.");
    }
    flowBefore("Save");
    if (chip("Save", false)) {
        session.saveView();
    }
    tooltip("Add this camera and light to the scene's views, here and for --view.", "V");
    ImGui::Spacing();
    everydaySettings({SettingGroup::Camera, SettingGroup::Display}, session);
    fieldLabel("Speed");
    slider("##speed", session.preferences.speedFactor, 0.01, 100, "%.2f×", true);
    tooltip("At 1, the camera crosses the scene in ten seconds. The wheel changes it too.");
    if (bool orbit = session.preferences.orbit;
        checkbox("Orbit", orbit, "Circle a lone object, instead of flying (O).")) {
        session.setOrbit(orbit);
    }
    if (bool touring = session.touring();
        checkbox("Tour", touring, "Sway around each view in turn, to show shadows that swim (T).")) {
        session.setTouring(touring);
    }
    walkControls(session);
    advancedSettings({SettingGroup::Camera, SettingGroup::Display}, session);
}

void compareTab(Session& session) {
    Comparison& comparison = session.comparison;
    if (bool enabled = comparison.enabled();
        checkbox("A and B side by side", enabled, "Two techniques, each with its own settings (C).")) {
        comparison.enable(enabled);
    }
    if (chip("Swap sides", false)) {
        session.stage()->swapSides(comparison);
    }
    tooltip("Exchange A and B for good. Holding X flips them for a moment.");
    const Side other = otherSide(comparison.editedSide());
    const std::string copy = fmt::format("Copy {} to {}", sideName(comparison.editedSide()), sideName(other));
    flowBefore(copy);
    if (chip(copy, false)) {
        comparison.set(other, comparison.edited());
    }
    tooltip("Make both sides alike, to see what one setting changes.");
    checkbox("Magnifier", session.preferences.magnifier,
             "The pixels under the pointer, with their values (Z).");

    heading("Against the reference");
    checkbox("Measure the error", session.preferences.measureError,
             "Trace the true shadows in the background, and score the picture against them.");
    if (chip("Measure all", false, -FLT_MIN)) {
        session.stage()->startMeasuring(session.settings());
    }
    tooltip("Time and score every technique on this view, and plot error against cost.", "Ctrl+M");

    heading("What to ship");
    tuneControls(session);
}

void sceneSection(Session& session) {
    const LoadedScene& loaded = session.stage()->loaded();
    if (chip("Open a scene, preset or shader...", false, -FLT_MIN)) {
        session.preferences.fileBrowser = true;
    }
    tooltip(
        "OBJ, glTF, GLB, JSON, GLSL, or a PNG of visibility for side B. Dropping the file on the window does "
        "the same.",
        "Ctrl+O");
    paragraph(utf8FromPath(loaded.source.file.filename()), color::text);
    tooltip(utf8FromPath(loaded.source.file));
    trailing(fmt::format("{} triangles", loaded.scene->triangleCount()), color::dim);
    ImGui::BeginDisabled(session.loader() != nullptr);
    everydaySettings({SettingGroup::Scene}, session);
    ImGui::EndDisabled();
    const std::vector<std::string>& warnings = loaded.scene->warnings;
    if (!warnings.empty() && fold(fmt::format("Warnings: {}###warnings", warnings.size()).c_str(), false)) {
        paragraph(joinLines(warnings, 100), color::accent);
    }
}

// A bare name is kept in the user's folder.
std::filesystem::path presetFileNamed(const std::string& name) {
    std::filesystem::path file = pathFromUtf8(name);
    if (lowerCase(utf8FromPath(file.extension())) != ".json") {
        file += ".json";
    }
    return file.has_parent_path() ? file : userPresetDirectory() / file;
}

std::string presetDescription(const PresetFile& preset) {
    try {
        const Preset loaded = loadPreset(preset.file);
        return loaded.description.empty() ? loaded.name : loaded.description;
    } catch (const Error& error) {
        return error.what();
    }
}

}  // namespace

float ControlPanel::width() {
    return px(288);
}

void ControlPanel::draw(Session& session) {
    beginPanel("controls", glm::vec2(px(10)), {0, 0}, width(), ImGuiWindowFlags_NoFocusOnAppearing);
    title("Penumbra");
    if (session.comparison.enabled()) {
        sidePicker(session.comparison);
    } else {
        trailing("F1: keys", color::dim);
        session.preferences.keyList |= ImGui::IsItemClicked();
    }
    techniquePicker(session);
    settingControl(*findSetting("show"), session);
    animationControls(session);
    guessControls(session);
    tabBar();

    if (!tabIsOpen_) {
        ImGui::End();
        return;
    }
    ImGui::PushID(tabNames.at(tab_));
    if (constexpr std::array tabs{shadowSettings, lightTab, viewTab, compareTab}; tab_ < tabs.size()) {
        tabs.at(tab_)(session);
    } else {
        filesTab(session);
    }
    ImGui::PopID();
    ImGui::End();
}

void ControlPanel::tabBar() {
    const float left = ImGui::GetCursorScreenPos().x;
    const float room = ImGui::GetContentRegionAvail().x;
    float spare = room;
    for (const char* name : tabNames) {
        spare -= textSize(name).x;
    }
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (std::size_t i = 0; i < tabNames.size(); ++i) {
        if (i > 0) {
            ImGui::SameLine(0, 0);
        }
        const glm::vec2 text = textSize(tabNames.at(i));
        const glm::vec2 size(text.x + std::max(std::floor(spare / tabNames.size()), 0.0F), px(28));
        const glm::vec2 low = vec(ImGui::GetCursorScreenPos());
        if (ImGui::InvisibleButton(tabNames.at(i), im(size))) {
            tabIsOpen_ = i != tab_ || !tabIsOpen_;
            tab_ = i;
        }
        const bool open = i == tab_ && tabIsOpen_;
        drawText(list, low + (size - text) / 2.0F, open || ImGui::IsItemHovered() ? color::text : color::dim,
                 tabNames.at(i));
        if (open) {
            list.AddRectFilled({low.x, low.y + size.y - px(2)}, im(low + size), color::accent);
        }
    }
    const float bottom = ImGui::GetItemRectMax().y;
    list.AddRectFilled({left, bottom - 1}, {left + room, bottom}, color::faint);
    ImGui::Spacing();
}

void ControlPanel::filesTab(Session& session) {
    sceneSection(session);
    heading("Presets");
    presetList(session);
    presetSaver(session);
    if (chip("Copy as command line", false, -FLT_MIN)) {
        session.copyCommandLine();
    }
    tooltip("The `penumbra render` command that draws this picture.", "Ctrl+C");
    heading("Shaders");
    for (const auto& [label, language] :
         {std::pair("Export as GLSL", ShaderLanguage::Glsl), {"Export as HLSL", ShaderLanguage::Hlsl}}) {
        if (language == ShaderLanguage::Hlsl) {
            flowBefore(label);
        }
        if (chip(label, false)) {
            session.exportTechnique(language);
        }
        tooltip("Write this technique, with these settings, to a folder in the working directory.",
                "penumbra export");
    }
    paragraph("Saving a shader, or F4, reloads from");
    paragraph(utf8FromPath(session.shaderDirectory()), color::text);
    advancedSettings({SettingGroup::Scene}, session);
}

void ControlPanel::presetList(Session& session) {
    ImGui::SetNextItemWidth(-FLT_MIN);
    if (!ImGui::BeginCombo("##presets", "Load a preset", ImGuiComboFlags_HeightLargest)) {
        tooltip("Each paper's set-up, other engines' techniques, and your own presets.");
        return;
    }
    if (ImGui::IsWindowAppearing()) {
        presets_.clear();
        for (const PresetFile& file : listPresets()) {
            presets_.push_back({file, presetDescription(file)});
        }
    }
    bool builtIn = true;
    for (const ListedPreset& preset : presets_) {
        if (std::exchange(builtIn, preset.file.builtIn) != preset.file.builtIn) {
            heading("Yours");
        }
        if (listItem(preset.file.name, false)) {
            session.open(preset.file.file);
        }
        tooltip(preset.description, "--preset " + preset.file.name);
    }
    ImGui::EndCombo();
}

void ControlPanel::presetSaver(Session& session) {
    const float buttonWidth = textSize("Replace").x + px(16);
    ImGui::SetNextItemWidth(-buttonWidth - ImGui::GetStyle().ItemSpacing.x);
    const bool entered = textField("##preset name", "Name or path", presetName_);
    const std::filesystem::path file = presetFileNamed(presetName_);
    std::error_code absent;
    const bool exists = std::filesystem::exists(file, absent);
    ImGui::SameLine();
    ImGui::BeginDisabled(presetName_.empty());
    // Enter never replaces a file: that takes a click on the button that says so.
    if (chip(exists ? "Replace###save" : "Save###save", false, -FLT_MIN) ||
        (entered && !exists && !presetName_.empty())) {
        session.savePreset(file);
    }
    ImGui::EndDisabled();
    tooltip("Save all settings, the camera and the light. A bare name goes to",
            utf8FromPath(userPresetDirectory()));
}

}  // namespace penumbra::hud
