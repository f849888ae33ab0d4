#pragma once

#include <array>
#include <optional>

#include "app/window/input.h"

struct GLFWwindow;

namespace penumbra {

// Dear ImGui and its back ends, working in the framebuffer's pixels and fed from our own event queue.
class Gui {
public:
    Gui(GLFWwindow* window, float scale);
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui();

    float scale() const { return scale_; }

    // A frame in which this one event, or none, happens. It ends in one of the next two.
    void beginFrame(glm::ivec2 size, const InputEvent* event);
    static void discardFrame();
    static void renderFrame();

    static bool wantsPointer();
    static bool wantsText();

private:
    void feed(const InputEvent& event);
    void placePointer() const;

    GLFWwindow* window_;
    float scale_;
    std::optional<glm::vec2> pointer_;
    std::array<bool, 3> buttons_{};
};

}  // namespace penumbra
