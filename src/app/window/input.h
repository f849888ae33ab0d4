#pragma once

#include <algorithm>
#include <deque>
#include <filesystem>
#include <optional>
#include <variant>
#include <vector>

#include <glm/vec2.hpp>

namespace penumbra {

// Keys, buttons and modifiers are GLFW's.
struct KeyEvent {
    int key = 0;
    int scancode = 0;
    int modifiers = 0;
    bool pressed = false;
};
struct TextEvent {
    unsigned codePoint = 0;
};
struct ButtonEvent {
    int button = 0;
    bool pressed = false;
};
struct PointerEvent {
    std::optional<glm::vec2> position;  // in pixels from the top left; empty on leaving the window
};
struct WheelEvent {
    glm::vec2 notches{0};
};
struct DropEvent {
    std::vector<std::filesystem::path> files;
};
using InputEvent = std::variant<KeyEvent, TextEvent, ButtonEvent, PointerEvent, WheelEvent, DropEvent>;

// Events in the order they came. Acting on each in turn, rather than on their sum at the next frame, is what
// keeps every key and click when frames are slow.
class InputQueue {
public:
    // Of several moves in a row only the last is kept.
    void push(InputEvent event);
    std::optional<InputEvent> take();
    bool any(bool (*matches)(const InputEvent&)) const { return std::ranges::any_of(events_, matches); }
    bool empty() const { return events_.empty(); }

private:
    std::deque<InputEvent> events_;
};

}  // namespace penumbra
