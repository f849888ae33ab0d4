#pragma once

#include <optional>
#include <set>
#include <span>

#include "app/window/input.h"
#include "app/window/session.h"

namespace penumbra {

// What the HUD keeps for itself.
struct InputCapture {
    bool pointer = false;
    bool typing = false;
};

// Turns keys and mouse into changes of the session.
class Controls {
public:
    explicit Controls(Session& session) : session_(session) {}

    // Acts on the keys that stayed down through the last frame.
    void beginFrame(double seconds);
    void handle(const InputEvent& event, InputCapture capture);
    // Whether an event of this frame must be drawn before the next is acted on, or it would never be seen.
    bool mustDraw() const { return mustDraw_; }

private:
    void onKey(const KeyEvent& event, InputCapture capture);
    bool runCommand(const KeyEvent& event);
    void onPointer(const PointerEvent& event);
    void onWheel(float notches);
    void act(int heldKey, double seconds);
    void updateHolds();

    Session& session_;
    std::set<int> held_;
    std::set<int> draggingButtons_;
    std::optional<glm::vec2> pointer_;
    double frameSeconds_ = 0;
    bool mustDraw_ = false;
};

struct KeyHelp {
    const char* keys = nullptr;  // null for a heading
    const char* meaning = nullptr;
};
std::span<const KeyHelp> keyHelp();

}  // namespace penumbra
