// The map itself, or the scene tinted by cascade.
#include "bindings.h"

uniform sampler2D shadowMask;

layout(location = 0) out vec4 color;

const vec3 tints[MAX_LAMP_CASCADES] =
    vec3[](vec3(0.95, 0.45, 0.4), vec3(0.95, 0.8, 0.35), vec3(0.45, 0.8, 0.5), vec3(0.45, 0.6, 0.95),
           vec3(0.8, 0.5, 0.9), vec3(0.4, 0.85, 0.85), vec3(0.95, 0.6, 0.8), vec3(0.75, 0.9, 0.4));

void main() {
#if SHOW_CASCADES
    Surface surface = surfaceAt(ivec2(gl_FragCoord.xy));
    vec3 tint = tints[chooseCascade(surface, surface.pixel)];
#if !LAMP && PN_CASCADES_BY_DISTANCE
    vec4 weights = cascadeWeights(surface.viewDistance);
    tint = tints[maxCascades - 1];
    for (int i = maxCascades - 2; i >= 0; --i) tint = mix(tint, tints[i], weights[i]);
#endif
    if (!receiverAt(surface.pixel).inMap) tint = vec3(0.6);
    float shade = 0.45 - 0.15 * surface.normal.z + 0.4 * texelFetch(shadowMask, surface.pixel, 0).r;
    color = vec4(surface.viewDistance > 0.0 ? tint * shade : vec3(0.1), 1.0);
#else
    vec2 fit = frame.mapSize / frame.screenSize;
    vec2 uv = (gl_FragCoord.xy - 0.5 * frame.screenSize) * max(fit.x, fit.y) / frame.mapSize + 0.5;
    float depth = 1.0;
    for (int layer = 0; layer < (LAYERED_MAP == 1 ? MAP_LAYERS : 1); ++layer) depth = min(depth, readMap(uv, layer, 0.0));
#if LAMP
    depth = pow(depth, 4.0);  // perspective depth crowds toward 1
#endif
    bool used = false;
    for (int i = 0; i < frame.cascadeCount; ++i) {
        used = used || all(lessThan(2.0 * abs(uv * frame.mapSize - map.cascades[i].tileCentre), map.cascades[i].tileSize));
    }
    color = vec4(vec3(used ? 1.0 - 0.85 * depth : 0.05), 1.0);
#endif
}
