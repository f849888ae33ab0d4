// The file that follows defines searchCell().
#include "cells.glsl"

layout(location = 0) out vec2 state;
layout(location = 1) out vec4 radii;

CellResult searchCell(ivec2 index);

void main() {
    CellResult result = searchCell(ivec2(gl_FragCoord.xy));
    state = result.state;
    radii = result.radii;
}
