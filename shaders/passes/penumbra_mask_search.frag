#include "penumbra_mask.glsl"

uniform ivec2 searchedPixel;  // of each 2x2, for an interleaved mask

layout(location = 0) out vec4 penumbra;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    penumbra = maskSearch(maskParameters(), CELL_PIXELS == 1 ? 2 * texel + searchedPixel : texel);
}
