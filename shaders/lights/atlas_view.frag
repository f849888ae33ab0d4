// What a slot holds, in its lamp's false colour and with a dark border.
#include "bindings.h"
#include "false_color.glsl"

#if LAYERED_MAP
uniform sampler2DArray atlas;
#else
uniform sampler2D atlas;
#endif

in vec2 atlasUv;
in vec2 inSlot;
flat in int lamp;

layout(location = 0) out vec4 color;

void main() {
#if LAYERED_MAP
    float depth = 1.0;
    for (int layer = 0; layer < MAP_LAYERS; ++layer) depth = min(depth, textureLod(atlas, vec3(atlasUv, layer), 0.0).r);
#else
    float depth = textureLod(atlas, atlasUv, 0.0).r;
#endif
    bool border = any(greaterThan(abs(inSlot), 1.0 - 0.75 * fwidth(inSlot)));
    // Perspective depth crowds toward 1.
    float shade = depth < 1.0 ? 1.0 - 0.6 * pow(max(depth, 1e-6), 24.0) : 0.2;
    color = vec4(border ? vec3(0.05) : shade * falseColorOf(lamp), 1.0);
}
