#include "penumbra_mask.glsl"

uniform ivec2 direction;

layout(location = 0) out vec4 penumbra;

void main() {
    penumbra = maskBlur(maskParameters(), ivec2(gl_FragCoord.xy), direction, TAKE_MAXIMUM == 1);
}
