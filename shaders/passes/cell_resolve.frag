#include "cells.glsl"

layout(location = 0) out vec2 state;

void main() {
    state = resolveCell(ivec2(gl_FragCoord.xy));
}
