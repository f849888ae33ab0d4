// The nearest depth in each block of the map.
#include "lib/shadow_map.glsl"

layout(location = 0) out float nearest;

void main() {
    vec2 corner = floor(gl_FragCoord.xy) * float(BLOCK) + 1.0;
    vec4 least = vec4(1.0);
    for (int y = 0; y < BLOCK; y += 2) {
        for (int x = 0; x < BLOCK; x += 2) least = min(least, gatherStoredDepths(corner + vec2(x, y)));
    }
    nearest = min(min(least.x, least.y), min(least.z, least.w));
}
