#include "app/window/controls.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <glad/gl.h>

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include "shadows/technique_list.h"

namespace penumbra {
namespace {

constexpr double shiftFactor = 4;
constexpr double longestTapSeconds = 0.1;

// To the right, up and forward.
glm::dvec3 stepOf(int key) {
    switch (key) {
        case GLFW_KEY_W:
            return {0, 0, 1};
        case GLFW_KEY_S:
            return {0, 0, -1};
        case GLFW_KEY_A:
            return {-1, 0, 0};
        case GLFW_KEY_D:
            return {1, 0, 0};
        case GLFW_KEY_R:
        case GLFW_KEY_PAGE_UP:
            return {0, 1, 0};
        case GLFW_KEY_F:
        case GLFW_KEY_PAGE_DOWN:
            return {0, -1, 0};
        default:
            return glm::dvec3(0);
    }
}

struct KeyCommand {
    int key = 0;
    int modifiers = 0;
    void (*run)(Session&) = nullptr;
};

template <bool Preferences::*Choice>
void toggle(Session& session) {
    session.preferences.*Choice = !(session.preferences.*Choice);
}

constexpr std::array commands{
    KeyCommand{GLFW_KEY_F1, 0, toggle<&Preferences::keyList>},
    KeyCommand{GLFW_KEY_H, 0, toggle<&Preferences::hud>},
    KeyCommand{GLFW_KEY_Z, 0, toggle<&Preferences::magnifier>},
    KeyCommand{GLFW_KEY_L, 0, toggle<&Preferences::animateLight>},
    KeyCommand{GLFW_KEY_P, 0, toggle<&Preferences::playing>},
    KeyCommand{GLFW_KEY_O, GLFW_MOD_CONTROL, toggle<&Preferences::fileBrowser>},
    KeyCommand{GLFW_KEY_F4, 0, [](Session& s) { s.reloadShaders(); }},
    KeyCommand{GLFW_KEY_F12, 0, [](Session& s) { s.requests.screenshot = Screenshot::Picture; }},
    KeyCommand{GLFW_KEY_F12, GLFW_MOD_SHIFT, [](Session& s) { s.requests.screenshot = Screenshot::WithHud; }},
    KeyCommand{GLFW_KEY_M, 0, [](Session& s) { s.cycleTechnique(1); }},
    KeyCommand{GLFW_KEY_M, GLFW_MOD_SHIFT, [](Session& s) { s.cycleTechnique(-1); }},
    KeyCommand{GLFW_KEY_C, 0, [](Session& s) { s.comparison.enable(!s.comparison.enabled()); }},
    KeyCommand{GLFW_KEY_C, GLFW_MOD_CONTROL, [](Session& s) { s.copyCommandLine(); }},
    KeyCommand{GLFW_KEY_M, GLFW_MOD_CONTROL, [](Session& s) { s.stage()->startMeasuring(s.settings()); }},
    KeyCommand{GLFW_KEY_O, 0, [](Session& s) { s.setOrbit(!s.preferences.orbit); }},
    KeyCommand{GLFW_KEY_T, 0, [](Session& s) { s.setTouring(!s.touring()); }},
    KeyCommand{GLFW_KEY_V, 0, [](Session& s) { s.saveView(); }},
    KeyCommand{GLFW_KEY_K, 0, [](Session& s) { s.toggleRecording(); }},
    KeyCommand{GLFW_KEY_T, GLFW_MOD_CONTROL, [](Session& s) { s.startTuning(); }},
};

constexpr std::array keyHelpRows{
    KeyHelp{nullptr, "Camera"},
    KeyHelp{"W A S D", "Move"},
    KeyHelp{"R  F", "Up and down (or Page Up, Page Down)"},
    KeyHelp{"Shift", "Faster"},
    KeyHelp{"Drag", "Look around, or orbit"},
    KeyHelp{"Wheel", "Speed, or the orbit's distance"},
    KeyHelp{"1 to 9", "The scene's views"},
    KeyHelp{"V", "Save this view"},
    KeyHelp{"K", "Record a walk; again to save it"},
    KeyHelp{"O", "Orbit"},
    KeyHelp{"T", "Tour"},
    KeyHelp{nullptr, "Light and shadows"},
    KeyHelp{"Space", "Shine the light along the view"},
    KeyHelp{"L", "Animate the light"},
    KeyHelp{"P", "Play or pause the scene's animation"},
    KeyHelp{"F5 to F9", "Hard, PCF, PCSS, mask, min filter"},
    KeyHelp{"F10  F11", "Adaptive, layered"},
    KeyHelp{"M", "Next technique; with Shift, the one before"},
    KeyHelp{"Hold Q", "Show the penumbra mask"},
    KeyHelp{"Hold E", "Suspend its blur"},
    KeyHelp{nullptr, "Comparing"},
    KeyHelp{"C", "A and B side by side"},
    KeyHelp{"Hold X", "Flip to the other side"},
    KeyHelp{"Z", "Magnifier"},
    KeyHelp{"Ctrl+M", "Measure all"},
    KeyHelp{"Ctrl+T", "Tune: find the settings to ship"},
    KeyHelp{nullptr, "Program"},
    KeyHelp{"Ctrl+O", "Open a scene, preset, lights, walk or shader"},
    KeyHelp{"Ctrl+C", "Copy as command line"},
    KeyHelp{"F4", "Reload shaders"},
    KeyHelp{"F12", "Screenshot; with Shift, of the HUD too"},
    KeyHelp{"H", "Hide the HUD"},
    KeyHelp{"F1", "This list"},
    KeyHelp{"Esc", "Close a list or dialog; otherwise quit"},
};

}  // namespace

std::span<const KeyHelp> keyHelp() {
    return keyHelpRows;
}

void Controls::beginFrame(double seconds) {
    frameSeconds_ = seconds;
    mustDraw_ = false;
    for (const int key : held_) {
        act(key, seconds);
    }
}

void Controls::handle(const InputEvent& event, InputCapture capture) {
    if (const auto* key = std::get_if<KeyEvent>(&event)) {
        onKey(*key, capture);
    } else if (const auto* pointer = std::get_if<PointerEvent>(&event)) {
        onPointer(*pointer);
    } else if (const auto* button = std::get_if<ButtonEvent>(&event)) {
        if (!button->pressed) {
            draggingButtons_.erase(button->button);
        } else if (!capture.pointer) {
            draggingButtons_.insert(button->button);
        }
    } else if (const auto* wheel = std::get_if<WheelEvent>(&event); wheel != nullptr && !capture.pointer) {
        onWheel(wheel->notches.y);
    } else if (const auto* drop = std::get_if<DropEvent>(&event)) {
        for (const std::filesystem::path& file : drop->files) {
            session_.open(file);
        }
    }
}

void Controls::onKey(const KeyEvent& event, InputCapture capture) {
    const bool functionKey = event.key >= GLFW_KEY_F1 && event.key <= GLFW_KEY_F12;
    if (!event.pressed) {
        held_.erase(event.key);
    } else if (capture.typing && !functionKey) {
        return;
    } else if (runCommand(event)) {
        mustDraw_ = session_.requests.screenshot != Screenshot::None;
    } else if ((event.modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT | GLFW_MOD_SUPER)) == 0) {
        held_.insert(event.key);
        // Acting at once serves a key that is up again before the frame ends.
        act(event.key, std::min(frameSeconds_, longestTapSeconds));
        mustDraw_ = event.key == GLFW_KEY_Q || event.key == GLFW_KEY_E || event.key == GLFW_KEY_X;
    }
    updateHolds();
}

bool Controls::runCommand(const KeyEvent& event) {
    const int modifiers =
        event.modifiers & (GLFW_MOD_SHIFT | GLFW_MOD_CONTROL | GLFW_MOD_ALT | GLFW_MOD_SUPER);
    // Shift may be down only to move faster, or because the keyboard's digits need it.
    for (const int wanted : {modifiers, modifiers & ~GLFW_MOD_SHIFT}) {
        for (const KeyCommand& command : commands) {
            if (command.key == event.key && command.modifiers == wanted) {
                command.run(session_);
                return true;
            }
        }
    }
    if (event.key >= GLFW_KEY_1 && event.key <= GLFW_KEY_9) {
        session_.chooseView(static_cast<std::size_t>(event.key - GLFW_KEY_1));
        return true;
    }
    if (event.key >= GLFW_KEY_F5 && event.key <= GLFW_KEY_F11) {
        session_.chooseTechnique(allTechniques()[static_cast<std::size_t>(event.key - GLFW_KEY_F5)].name);
        return true;
    }
    return false;
}

void Controls::act(int heldKey, double seconds) {
    Settings& settings = session_.settings();
    if (heldKey == GLFW_KEY_SPACE) {
        shineAlongView(settings);
    }
    const bool fast = held_.contains(GLFW_KEY_LEFT_SHIFT) || held_.contains(GLFW_KEY_RIGHT_SHIFT);
    const glm::dvec3 step = stepOf(heldKey) * seconds * (fast ? shiftFactor : 1);
    if (step == glm::dvec3(0)) {
        return;
    }
    session_.takeCamera();
    if (session_.preferences.orbit) {
        constexpr double degreesPerSecond = 60;
        orbitCamera(settings, -degreesPerSecond * glm::dvec2(step));
        dollyCamera(settings, std::exp(-step.z), session_.stage()->size());
    } else {
        flyCamera(settings, step * session_.speed());
    }
}

void Controls::updateHolds() {
    session_.holds = {.penumbra = held_.contains(GLFW_KEY_Q),
                      .noBlur = held_.contains(GLFW_KEY_E),
                      .flip = held_.contains(GLFW_KEY_X)};
}

void Controls::onPointer(const PointerEvent& event) {
    if (pointer_ && event.position && !draggingButtons_.empty()) {
        Settings& settings = session_.settings();
        const glm::dvec2 moved = *event.position - *pointer_;
        const glm::dvec2 heights =
            glm::dvec2(moved.x, -moved.y) / static_cast<double>(settings.camera.size.y);
        session_.takeCamera();
        if (session_.preferences.orbit) {
            orbitCamera(settings, 180.0 * heights);
        } else {
            turnCamera(settings, 2 * settings.camera.fov * heights);
        }
    }
    pointer_ = event.position;
}

void Controls::onWheel(float notches) {
    Preferences& preferences = session_.preferences;
    if (preferences.orbit) {
        dollyCamera(session_.settings(), std::pow(0.9, notches), session_.stage()->size());
        return;
    }
    preferences.speedFactor = std::clamp(preferences.speedFactor * std::pow(1.25, notches), 0.01, 100.0);
    session_.notices.post("speed", Severity::Hint,
                          fmt::format("Speed: {:.3g} units a second", session_.speed()));
}

}  // namespace penumbra
