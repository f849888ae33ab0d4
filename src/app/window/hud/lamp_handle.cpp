#include "app/window/hud/lamp_handle.h"

#include <cmath>

#include "app/window/hud/widgets.h"

namespace penumbra::hud {

void drawLampHandle(Session& session) {
    const Viewport* viewport = session.stage()->viewport(Side::A);
    if (viewport == nullptr || viewport->settings().light.kind == LightKind::Sun ||
        session.settings().light.kind == LightKind::Sun) {
        return;
    }
    // The settings of this frame may be ones that cannot be drawn.
    Settings& settings = session.settings();
    const bool placed = settings.light.sceneLight.empty() && settings.light.position;
    const View view = session.stage()->viewOf(viewport->settings());
    const glm::vec3 lamp = placed
                               ? glm::vec3(*settings.light.position - session.stage()->loaded().scene->origin)
                               : view.light.position;
    const glm::vec4 clip = view.camera.clipFromWorld() * glm::vec4(lamp, 1);
    if (!(std::abs(clip.x) < clip.w && std::abs(clip.y) < clip.w)) {
        return;
    }
    const glm::vec2 centre = (0.5F + glm::vec2(0.5F, -0.5F) * glm::vec2(clip) / clip.w) * displaySize();
    const glm::vec2 size(px(36));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::SetNextWindowPos(im(centre - size / 2.0F));
    ImGui::SetNextWindowSize(im(size));
    ImGui::Begin("lamp", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoFocusOnAppearing |
                     ImGuiWindowFlags_NoScrollWithMouse);
    ImGui::InvisibleButton("handle", im(size));
    const bool hot = ImGui::IsItemHovered() || ImGui::IsItemActive();
    const glm::vec2 dragged = ImGui::IsItemActive() ? vec(ImGui::GetIO().MouseDelta) : glm::vec2(0);
    const float notches = hot ? ImGui::GetIO().MouseWheel : 0;
    ImGui::PopStyleVar();
    if (!ImGui::IsItemActive()) {
        tooltip("Drag the lamp across the view. The wheel moves it nearer and farther.", "--light-position");
    }
    ImGui::End();
    ImGui::GetBackgroundDrawList()->AddCircle(im(centre), px(15),
                                              hot ? color::accent : withAlpha(color::text, 110), 0, px(1.5F));

    if (dragged == glm::vec2(0) && notches == 0) {
        return;
    }
    session.fillPositions();
    if (settings.light.position && settings.light.target) {
        const float pixel = 2 * view.camera.tanHalfFov.y * clip.w / displaySize().y;
        moveLamp(settings, pixel * (dragged.x * view.camera.right - dragged.y * view.camera.up) +
                               (std::pow(1.04F, notches) - 1) * (lamp - view.camera.eye));
    }
}

}  // namespace penumbra::hud
