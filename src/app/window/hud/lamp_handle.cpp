#include "app/window/hud/lamp_handle.h"

#include <cmath>
#include <optional>

#include "app/window/hud/widgets.h"

namespace penumbra::hud {
namespace {

constexpr float ringRadius = 15;
constexpr float handleSide = 36;

// A window behind all the panels, which is one unseen button.
void beginBackdrop(const char* name, glm::vec2 corner, glm::vec2 size) {
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::SetNextWindowPos(im(corner));
    ImGui::SetNextWindowSize(im(size));
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoFocusOnAppearing |
                     ImGuiWindowFlags_NoScrollWithMouse);
    ImGui::InvisibleButton("handle", im(size));
    ImGui::PopStyleVar();
}

std::optional<glm::vec2> placeInView(const Camera& camera, glm::vec3 lamp) {
    const glm::vec4 clip = camera.clipFromWorld() * glm::vec4(lamp, 1);
    if (!(std::abs(clip.x) < clip.w && std::abs(clip.y) < clip.w)) {
        return std::nullopt;
    }
    return (0.5F + glm::vec2(0.5F, -0.5F) * glm::vec2(clip) / clip.w) * displaySize();
}

void drawRing(glm::vec2 centre, ImU32 tint) {
    ImGui::GetBackgroundDrawList()->AddCircle(im(centre), px(ringRadius), tint, 0, px(1.5F));
}

struct HandleUse {
    bool held = false;
    glm::vec3 step{0};
};

HandleUse handleOf(const Camera& camera, glm::vec3 lamp, std::string_view footnote) {
    const std::optional<glm::vec2> centre = placeInView(camera, lamp);
    if (!centre) {
        return {};
    }
    beginBackdrop("lamp", *centre - px(handleSide) / 2, glm::vec2(px(handleSide)));
    const bool held = ImGui::IsItemActive();
    const bool hot = ImGui::IsItemHovered() || held;
    const glm::vec2 dragged = held ? vec(ImGui::GetIO().MouseDelta) : glm::vec2(0);
    const float notches = hot ? ImGui::GetIO().MouseWheel : 0;
    if (!held) {
        tooltip("Drag the lamp across the view. The wheel moves it nearer and farther.", footnote);
    }
    ImGui::End();
    drawRing(*centre, hot ? color::accent : withAlpha(color::text, 110));
    const float pixel =
        2 * camera.tanHalfFov.y * glm::dot(lamp - camera.eye, camera.forward) / displaySize().y;
    return {held, pixel * (dragged.x * camera.right - dragged.y * camera.up) +
                      (std::pow(1.04F, notches) - 1) * (lamp - camera.eye)};
}

// The settings of this frame may be ones that cannot be drawn, so the view is the last frame's.
void handleOneLamp(Session& session, const View& view) {
    Settings& settings = session.settings();
    const bool placed = settings.light.sceneLight.empty() && settings.light.position;
    const glm::vec3 lamp = placed
                               ? glm::vec3(*settings.light.position - session.stage()->loaded().scene->origin)
                               : view.light.position;
    if (const glm::vec3 step = handleOf(view.camera, lamp, "--light-position").step; step != glm::vec3(0)) {
        session.fillPositions();
        if (settings.light.position && settings.light.target) {
            moveLamp(settings, step);
        }
    }
}

// The handle is on the lamp under the pointer, and stays on the selected one while a button is down.
void handleListedLamps(Session& session, const Camera& camera) {
    const std::vector<ListedLight> lights = session.lightEditor().lights();
    const auto positionOf = [&](std::size_t index) {
        return glm::vec3(lights[index].position - session.stage()->loaded().scene->origin);
    };
    std::size_t& selected = session.preferences.selectedLight;
    const bool holding =
        ImGui::IsMouseDown(ImGuiMouseButton_Left) && !ImGui::IsMouseClicked(ImGuiMouseButton_Left);
    std::size_t handled = selected;
    float nearest = px(ringRadius);
    for (std::size_t index = 0; index < lights.size(); ++index) {
        const std::optional<glm::vec2> place =
            lights[index].kind != LightKind::Sun ? placeInView(camera, positionOf(index)) : std::nullopt;
        if (place && index == selected) {
            drawRing(*place, withAlpha(color::text, 110));
        }
        if (place && !holding && glm::distance(*place, vec(ImGui::GetMousePos())) < nearest) {
            nearest = glm::distance(*place, vec(ImGui::GetMousePos()));
            handled = index;
        }
    }
    if (handled >= lights.size() || lights[handled].kind == LightKind::Sun) {
        return;
    }
    const HandleUse use = handleOf(camera, positionOf(handled), "Light " + std::to_string(handled + 1));
    selected = use.held ? handled : selected;
    if (use.step != glm::vec3(0)) {
        session.lightEditor().move(handled, use.step);
    }
}

void placeLight(Session& session) {
    beginBackdrop("placing", glm::vec2(0), displaySize());
    const bool clicked = ImGui::IsItemClicked();
    if (ImGui::IsItemHovered()) {
        drawRing(vec(ImGui::GetMousePos()), color::accent);
    }
    ImGui::End();
    if (clicked) {
        const glm::vec2 place = vec(ImGui::GetMousePos()) / displaySize();
        session.addLightAt({place.x, 1 - place.y});
    }
}

}  // namespace

void drawLampHandles(Session& session) {
    const Viewport* viewport = session.stage()->viewport(Side::A);
    const LightSettings& light = session.settings().light;
    if (viewport == nullptr || viewport->settings().display.show == Show::ShadowMap) {
        return;
    }
    const View view = session.stage()->viewOf(viewport->settings());
    if (light.list.isOn() && session.preferences.placingLight) {
        placeLight(session);
    } else if (light.list.isOn()) {
        handleListedLamps(session, view.camera);
    } else if (light.kind != LightKind::Sun && view.light.kind != LightKind::Sun) {
        handleOneLamp(session, view);
    }
}

}  // namespace penumbra::hud
