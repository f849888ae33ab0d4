#include "app/window/hud/light_list_controls.h"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include <fmt/format.h>
#include <glm/gtc/color_space.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "app/window/hud/widgets.h"
#include "base/error.h"
#include "base/files.h"
#include "placement/light_motion.h"
#include "placement/listed_lights.h"

namespace penumbra::hud {
namespace {

std::string sourceName(const LightList& list) {
    if (!list.isOn() || list.isOfScene()) {
        return list.isOn() ? "The scene's own" : "One light";
    }
    return list.isUnsaved() ? "An unsaved list" : utf8FromPath(pathFromUtf8(list.source()).stem().stem());
}

std::string_view kindName(LightKind kind) {
    return findSetting("light")->choices.at(static_cast<std::size_t>(kind));
}

const ShutInLamp* shutInLamp(const Session& session, std::size_t index) {
    const std::vector<ShutInLamp>& shutIn = session.stage()->shutInLamps();
    const auto found = std::ranges::find(shutIn, static_cast<int>(index) + 1, &ShutInLamp::number);
    return found == shutIn.end() ? nullptr : &*found;
}

void listOfLights(Session& session, const std::vector<ListedLight>& lights) {
    constexpr std::size_t mostRows = 5;
    const float rows =
        static_cast<float>(std::min(lights.size(), mostRows)) + (lights.size() > mostRows ? 0.5F : 0);
    std::size_t& selected = session.preferences.selectedLight;
    // The list follows a selection that was made elsewhere.
    const ImGuiID lastShown = ImGui::GetID("selected light");
    const bool scrolls = ImGui::GetStateStorage()->GetInt(lastShown) != static_cast<int>(selected);
    ImGui::BeginChild("lights", {0, rows * ImGui::GetTextLineHeightWithSpacing()});
    for (std::size_t index = 0; index < lights.size(); ++index) {
        const int solo = session.settings().light.solo;
        const bool shutIn = shutInLamp(session, index) != nullptr;
        const bool silenced = solo > 0 && solo != static_cast<int>(index) + 1;
        const std::string label =
            fmt::format("{}  {}{}", index + 1,
                        lights[index].name.empty() ? kindName(lights[index].kind) : lights[index].name,
                        shutIn ? " (shut in)" : "");
        if (listItem(label, index == selected,
                     shutIn     ? color::accent
                     : silenced ? color::dim
                                : color::text)) {
            selected = index;
        } else if (scrolls && index == selected) {
            ImGui::SetScrollHereY();
        }
    }
    ImGui::EndChild();
    ImGui::GetStateStorage()->SetInt(lastShown, static_cast<int>(selected));
}

// Dragging changes it in proportion to its size. `shown` stands for a value that is left to suit the scene.
void amountControl(const char* label, double& value, double shown, double most, const char* format,
                   std::string_view help) {
    const double zero = 0;
    double edited = value < 0 ? shown : value;
    fieldLabel(label);
    ImGui::PushID(label);
    if (ImGui::DragScalar("##amount", ImGuiDataType_Double, &edited,
                          static_cast<float>(0.01 * std::max(edited, 0.2 * shown)), &zero, &most, format,
                          ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat)) {
        value = edited;
    }
    ImGui::PopID();
    tooltip(help, "Drag it, or Ctrl+click to type.");
}

void kindAndColor(ListedLight& light, const Settings& settings) {
    fieldLabel("Kind");
    if (ImGui::BeginCombo("##kind", std::string(kindName(light.kind)).c_str())) {
        for (const LightKind kind : {LightKind::Sun, LightKind::Spot, LightKind::Point, LightKind::Rect}) {
            if (listItem(kindName(kind), kind == light.kind) && kind != light.kind) {
                // A sun has had no place.
                light.position = light.kind == LightKind::Sun
                                     ? settings.camera.target.value_or(light.position)
                                     : light.position;
                light.target = light.target == light.position ? std::nullopt : light.target;
                light.kind = kind;
            }
        }
        ImGui::EndCombo();
    }
    fieldLabel("Colour");
    const auto brightest = static_cast<float>(std::max({light.color.r, light.color.g, light.color.b, 1.0}));
    glm::vec3 shown = glm::convertLinearToSRGB(glm::vec3(light.color) / brightest);
    if (ImGui::ColorEdit3("##colour", glm::value_ptr(shown),
                          ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoOptions)) {
        light.color = brightest * glm::convertSRGBToLinear(shown);
    }
}

void sunControls(ListedLight& light, const Settings& settings) {
    amountControl("Intensity", light.intensity, 1, 1e20, "%.3g lux",
                  "What it gives a surface that faces it.");
    amountControl("Diameter", light.angle, settings.light.sunAngle, 30, "%.2f°",
                  "The real sun's is 0.53 degrees.");
    glm::dvec2 angles = anglesOf(light.direction);
    fieldLabel("Azimuth");
    bool turned = slider("##azimuth", angles.x, -180, 180, "%.1f°");
    fieldLabel("Elevation");
    turned |= slider("##elevation", angles.y, -10, 90, "%.1f°");
    if (turned) {
        light.direction = directionOf(angles);
        light.follows = 0;
    }
}

void lampControls(ListedLight& light, double reach) {
    amountControl("Intensity", light.intensity, 0.1 * reach * reach, 1e20, "%.3g cd",
                  "In candela, as in glTF.");
    if (light.kind == LightKind::Rect) {
        amountControl("Width", light.width, reach / 4, 1e6, "%.3g", "Its level side.");
        amountControl("Height", light.height, usualRadiusFraction * reach, 1e6, "%.3g", "Its other side.");
    } else {
        amountControl("Radius", light.radius, usualRadiusFraction * reach, 1e6, "%.3g",
                      "A larger lamp has softer shadows.");
    }
    if (light.kind == LightKind::Spot) {
        fieldLabel("Cone");
        slider("##cone", light.cone, 1, 140, "%.1f°");
    }
    amountControl("Range", light.range, reach, 1e15, light.range > 0 ? "%.3g" : "no limit",
                  "Its light fades to nothing here. Only the pixels within it pay for this lamp.");
    amountControl("Clearance", light.clearance, 0.1 * reach, 1e15, "%.3g",
                  "Nothing this near its centre casts a shadow from it.");
}

void selectedLightControls(Session& session, const ListedLight& before, std::size_t index) {
    ListedLight light = before;
    kindAndColor(light, session.settings());
    if (light.kind == LightKind::Sun) {
        sunControls(light, session.settings());
    } else {
        lampControls(light, reachOf(light, *session.stage()->loaded().scene));
    }
    if (const ShutInLamp* shutIn = shutInLamp(session, index);
        shutIn != nullptr && chip("Let it out of its fixture", false, -FLT_MIN)) {
        light.clearance = shutIn->clearance;
    }
    if (light != before) {
        session.lightEditor().change(index, light);
    }
}

void listButtons(Session& session, std::size_t count) {
    Preferences& preferences = session.preferences;
    if (chip("Add", preferences.placingLight)) {
        preferences.placingLight = !preferences.placingLight;
        session.notices.post("light", Severity::Hint, "Click a surface to put a lamp over it");
    }
    tooltip("Then click a surface. The new lamp is like the selected one.");
    ImGui::BeginDisabled(count == 0);
    ImGui::SameLine();
    int& solo = session.settings().light.solo;
    if (chip("Solo", solo > 0)) {
        solo = solo > 0 ? 0 : 1;
    }
    solo = solo > 0 && count > 0 ? static_cast<int>(preferences.selectedLight) + 1 : 0;
    tooltip("Let only the selected light shine.", "--solo");
    ImGui::SameLine();
    if (chip("Delete", false)) {
        session.lightEditor().remove(preferences.selectedLight);
    }
    ImGui::EndDisabled();
    ImGui::SameLine();
    if (chip("Save", false, -FLT_MIN)) {
        session.saveLights();
    }
    tooltip("Write the list to a new file in the working directory.", "--lights");
}

void viewButtons(Show& show) {
    if (chip("The atlas", show == Show::ShadowMap)) {
        show = show == Show::ShadowMap ? Show::Lit : Show::ShadowMap;
    }
    tooltip("Each lamp's faces, in a colour of its own.", "--show shadow-map");
    ImGui::SameLine();
    if (chip("Lights per pixel", show == Show::Lights, -FLT_MIN)) {
        show = show == Show::Lights ? Show::Lit : Show::Lights;
    }
    tooltip("How many lights each pixel pays for.", "--show lights");
}

}  // namespace

void lightSourceControl(Session& session) {
    const LightList list = session.settings().light.list;
    fieldLabel("Lights");
    if (!ImGui::BeginCombo("##lights", sourceName(list).c_str())) {
        tooltip(findSetting("lights")->help, "--lights");
        return;
    }
    if (listItem(sourceName({}), !list.isOn())) {
        session.useLights({});
    }
    if (!session.stage()->loaded().scene->assembly.lights.empty() &&
        listItem(sourceName(LightList::ofScene()), list.isOfScene())) {
        session.useLights(LightList::ofScene());
    }
    if (listItem("A new list", false)) {
        try {
            session.lightEditor().start();
        } catch (const Error& error) {
            session.notices.post("light", Severity::Warning, error.what());
        }
    }
    session.preferences.fileBrowser |= listItem("From a file...", false);
    ImGui::EndCombo();
}

void lightListControls(Session& session) {
    const std::vector<ListedLight> lights = session.lightEditor().lights();
    std::size_t& selected = session.preferences.selectedLight;
    if (lights.empty()) {
        paragraph("The list is empty, so there is ambient light alone.");
    } else {
        // A solo that a flag or a preset gave shows as the selection.
        const int solo = session.settings().light.solo;
        selected = std::min(solo > 0 ? static_cast<std::size_t>(solo) - 1 : selected, lights.size() - 1);
        listOfLights(session, lights);
        selectedLightControls(session, lights[selected], selected);
    }
    listButtons(session, lights.size());
    viewButtons(session.settings().display.show);
}

}  // namespace penumbra::hud
