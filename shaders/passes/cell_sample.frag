// The file that follows defines sampleCell().
#include "cells.glsl"

layout(location = 0) out vec2 state;
layout(location = 1) out vec4 radii;

CellResult sampleCell(ivec2 index);

void main() {
    CellResult result = sampleCell(ivec2(gl_FragCoord.xy));
    state = result.state;
    radii = result.radii;
}
