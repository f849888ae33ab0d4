// What turns the sample pattern from one pixel to the next, trading banding for grain.
#include "surface.glsl"

uniform sampler2D screenTurns;
layout(binding = WORLD_TURNS_UNIT) uniform sampler3D worldTurns;

// Jorge Jimenez, 2014. Every 3x3 pixels hold nine well-spread values from 0 to 1.
float interleavedGradientNoise(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

const vec2 goldenTurn = vec2(-0.7373689, 0.6754903);  // cosine and sine of the golden angle

vec2 turnBy(float turns) {
    return vec2(cos(6.2831853 * turns), sin(6.2831853 * turns));
}

// About this length, but from a ladder of doublings that scales with the scene, so that cells of noise
// hold still as the camera moves.
float steadyCellSize(float size) {
    return frame.nearDistance * exp2(round(log2(size / frame.nearDistance)));
}

// The cosine and sine of this surface's turn. `noisePixel` counts the fragments being shaded.
vec2 patternTurn(Surface surface, ivec2 noisePixel) {
#if ROTATION_IGN
    return turnBy(interleavedGradientNoise(vec2(noisePixel)));
#elif ROTATION_TEXTURE
    return normalize(texelFetch(screenTurns, noisePixel % textureSize(screenTurns, 0), 0).xy - 0.5);
#elif ROTATION_WORLD
    vec3 world = worldPosition(surface);
    float range = max(distance(world, frame.worldFromPixel[3].xyz), frame.nearDistance);
    // The offset keeps walls at round coordinates off the cells' faces.
    ivec3 cell = ivec3(floor(world / steadyCellSize(range * frame.pixelAngle) + 0.37));
    return normalize(texelFetch(worldTurns, cell & (textureSize(worldTurns, 0) - 1), 0).xy - 0.5);
#else
    return vec2(1.0, 0.0);
#endif
}

vec2 turned(vec2 point, vec2 turn) {
    return point.x * turn + point.y * vec2(-turn.y, turn.x);
}
