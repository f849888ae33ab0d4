#include "app/window/hud/scene_controls.h"

#include <algorithm>

#include "app/window/hud/widgets.h"
#include "placement/scene_choices.h"

namespace penumbra::hud {
namespace {

// The name that was just chosen, if any.
std::optional<std::string> nameCombo(const char* id, const std::vector<std::string>& names,
                                     const std::string& shown) {
    std::optional<std::string> chosen;
    if (ImGui::BeginCombo(id, shown.c_str(), ImGuiComboFlags_HeightLarge)) {
        for (const std::string& name : names) {
            chosen = listItem(name, name == shown) ? name : chosen;
        }
        ImGui::EndCombo();
    }
    return chosen;
}

}  // namespace

void animationControls(Session& session) {
    const Scene& scene = *session.stage()->loaded().scene;
    if (scene.assembly.rig.clips.empty()) {
        return;
    }
    AnimationSettings& animation = session.settings().animation;
    bool& playing = session.preferences.playing;
    if (chip(playing ? "Pause###play" : "Play###play", false, textSize("Pause").x + px(24))) {
        playing = !playing;
    }
    tooltip("Play or pause the scene's animation. It waits while the reference is in use.", "P");
    ImGui::SameLine();
    if (double time = std::max(animation.time, 0.0);
        slider("##time", time, 0, session.clipSeconds(), animation.time < 0 ? "at rest" : "%.2f s")) {
        animation.time = time;
        playing = false;
    }
    if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) {
        animation.time = AnimationSettings().time;
        playing = false;
    }
    tooltip("The time in the clip.", "--time. A right click puts the scene at rest.");
    if (const std::vector<std::string> clips = clipNames(scene); clips.size() > 1) {
        fieldLabel("Clip");
        animation.clip = nameCombo("##clip", clips, animation.clip.empty() ? clips.front() : animation.clip)
                             .value_or(animation.clip);
        tooltip(findSetting("clip")->help, "--clip");
    }
}

void guessControls(Session& session) {
    for (const Guess& guess : session.stage()->loaded().guesses) {
        if (guess.undo.setting->get(session.settings()) == guess.undo.value) {
            continue;
        }
        if (chip("Undo##" + guess.what, false)) {
            assign(session.settings(), {guess.undo});
        }
        tooltip(guess.announcement());
        ImGui::SameLine();
        ImGui::AlignTextToFramePadding();
        paragraph(guess.what, color::dim);
    }
}

void sceneLightControl(Session& session) {
    const Scene& scene = *session.stage()->loaded().scene;
    if (scene.assembly.lights.empty()) {
        return;
    }
    const std::string none = "(none)";
    std::vector<std::string> names = sceneLightNames(scene);
    names.insert(names.begin(), none);
    LightSettings& light = session.settings().light;
    const Setting& setting = *findSetting("scene-light");
    fieldLabel(setting.label);
    const std::optional<std::string> chosen =
        nameCombo("##scene light", names, light.sceneLight.empty() ? none : light.sceneLight);
    if (chosen == none) {
        light.sceneLight.clear();
    } else if (chosen) {
        chooseSceneLight(light, scene, *chosen);
    }
    tooltip(setting.help, "--scene-light");
}

}  // namespace penumbra::hud
