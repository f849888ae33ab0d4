#include "min_filter.glsl"

layout(location = 0) out float nearest;

void main() {
    nearest = nearestInBlock(ivec2(gl_FragCoord.xy), BLOCK_TEXELS);
}
