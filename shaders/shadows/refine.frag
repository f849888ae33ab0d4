// The hard shadow of one point of the light. Blending keeps the mean of all frames.
#include "lib/technique.glsl"

// A spot light's cone belongs to the whole lamp, and does not move with the point.
uniform vec3 lampPosition;
uniform vec4 lampCone;  // its axis, and the cosine of its half angle

float visibility(Receiver receiver) {
#if LIGHT_SPOT
    if (dot(normalize(worldPosition(receiver.surface) - lampPosition), lampCone.xyz) < lampCone.w) return 0.0;
#endif
    return litShare(receiver, vec2(0.0));
}
