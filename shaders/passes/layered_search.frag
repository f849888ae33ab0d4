#include "layered.glsl"

layout(location = 0) out vec2 state;
layout(location = 1) out vec4 radii;

void main() {
    CellResult result = layeredSearch(adaptiveParameters(), ivec2(gl_FragCoord.xy));
    state = result.state;
    radii = result.radii;
}
