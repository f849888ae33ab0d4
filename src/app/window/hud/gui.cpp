#include "app/window/hud/gui.h"

#include <algorithm>
#include <cfloat>

#include <glad/gl.h>

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include "app/window/hud/style.h"

namespace penumbra {

Gui::Gui(GLFWwindow* window, float scale) : window_(window), scale_(scale) {
    IMGUI_CHECKVERSION();
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
    hud::applyStyle(scale);
    ImGui_ImplGlfw_InitForOpenGL(window, false);
    ImGui_ImplOpenGL3_Init("#version 450 core");
}

Gui::~Gui() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
}

void Gui::beginFrame(glm::ivec2 size, const InputEvent* event) {
    if (event != nullptr) {
        feed(*event);
    }
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    placePointer();
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(size.x), static_cast<float>(size.y)};
    io.DisplayFramebufferScale = {1, 1};
    // A slow frame must not make a tapped key repeat.
    io.DeltaTime = std::clamp(io.DeltaTime, 1e-5F, 0.1F);
    ImGui::NewFrame();
}

void Gui::feed(const InputEvent& event) {
    if (const auto* key = std::get_if<KeyEvent>(&event)) {
        ImGui_ImplGlfw_KeyCallback(window_, key->key, key->scancode, key->pressed ? GLFW_PRESS : GLFW_RELEASE,
                                   key->modifiers);
    } else if (const auto* text = std::get_if<TextEvent>(&event)) {
        ImGui_ImplGlfw_CharCallback(window_, text->codePoint);
    } else if (const auto* wheel = std::get_if<WheelEvent>(&event)) {
        ImGui_ImplGlfw_ScrollCallback(window_, wheel->notches.x, wheel->notches.y);
    } else if (const auto* button = std::get_if<ButtonEvent>(&event)) {
        if (button->button < std::ssize(buttons_)) {
            buttons_.at(static_cast<std::size_t>(button->button)) = button->pressed;
        }
    } else if (const auto* pointer = std::get_if<PointerEvent>(&event)) {
        // A drag goes on outside the window.
        if (pointer->position || buttons_ == decltype(buttons_){}) {
            pointer_ = pointer->position;
        }
    }
}

// Overrides the back end, which reports where the pointer is now and not where it was at the event.
void Gui::placePointer() const {
    ImGuiIO& io = ImGui::GetIO();
    const glm::vec2 position = pointer_.value_or(glm::vec2(-FLT_MAX));
#if IMGUI_VERSION_NUM >= 18700
    io.ConfigInputTrickleEventQueue = false;
    io.AddMousePosEvent(position.x, position.y);
    for (std::size_t i = 0; i < buttons_.size(); ++i) {
        io.AddMouseButtonEvent(static_cast<int>(i), buttons_.at(i));
    }
#else
    io.MousePos = {position.x, position.y};
    std::ranges::copy(buttons_, std::begin(io.MouseDown));
#endif
}

void Gui::discardFrame() {
    ImGui::EndFrame();
}

// The back end makes and deletes a vertex array each time: the only GL object of a steady frame.
void Gui::renderFrame() {
    ImGui::Render();
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "HUD");
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    glPopDebugGroup();
}

bool Gui::wantsPointer() {
    return ImGui::GetIO().WantCaptureMouse;
}

bool Gui::wantsText() {
    return ImGui::GetIO().WantTextInput;
}

}  // namespace penumbra
