// Clear glass tints what is behind it, and mirrors its surroundings.
#include "pane.glsl"

// The radiance is multiplied by the second and added to the first.
layout(location = 0, index = 0) out vec4 veil;
layout(location = 0, index = 1) out vec4 tint;

void main() {
    Pane pane = thisPane();
    veil = vec4(pane.veil, 0.0);
    tint = vec4(pane.tint, 1.0);
}
