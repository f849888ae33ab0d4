#pragma once

#include <glm/vec2.hpp>

#include "app/window/stage.h"

namespace penumbra {

// The column where the right side of a split begins.
int dividerColumn(const Comparison& comparison, int width);

// The window's own framebuffer. It is filled by copies, so that no broken shader can hide an error message.
class Screen {
public:
    Screen();

    // Clears it, and leaves it bound for the HUD.
    void begin(glm::ivec2 size);
    void show(const Stage& stage, const Comparison& comparison, const Holds& holds) const;
    // Saves what has been drawn so far in the working directory, or failing that in the user's folder.
    void saveScreenshot(Notices& notices) const;

private:
    void copyColumns(const Viewport* viewport, int first, int end) const;

    gl::Object source_;
    glm::ivec2 size_{1};
};

}  // namespace penumbra
