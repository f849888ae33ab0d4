#include "cells.glsl"

layout(location = 0) out vec4 classified;

void main() {
    classified = adaptiveClassify(adaptiveParameters(), ivec2(gl_FragCoord.xy));
}
