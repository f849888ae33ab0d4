// Moments of depth at half the map's size: each texel averages four.
#include "lib/shadow_map.glsl"
#include "moments.glsl"

layout(location = 0) out vec4 moments;

void main() {
    vec4 depths = gatherStoredDepths(2.0 * gl_FragCoord.xy);
    moments = vec4(0.0);
    for (int i = 0; i < 4; ++i) {
#if EXPONENTIAL
        vec2 warped = warpDepth(depths[i]);
#else
        vec2 warped = vec2(depths[i] - 0.5);  // centred, for a bit more precision
#endif
        moments += 0.25 * vec4(warped.x, warped.x * warped.x, warped.y, warped.y * warped.y);
    }
}
