// The hard shadow of one point of the light, times that point's weight, and the weight. Blending keeps the
// means of all frames.

// A spot light's cone belongs to the whole lamp, and does not move with the point.
uniform vec3 lampPosition;
uniform vec4 lampCone;  // its axis, and the cosine of its half angle
uniform vec3 lampPoint;

layout(location = 0) out vec2 weighted;

float visibility(Receiver receiver) {
#if SPOT_LIGHT
    vec3 fromLamp = worldPosition(receiver.pixel, receiver.viewDistance) - lampPosition;
    if (dot(normalize(fromLamp), lampCone.xyz) < lampCone.w) return 0.0;
#endif
    return tapVisibility(receiver, centreTap);
}

#include "host/passes/mask.h"

// A point of a sphere's surface counts by the part of the apparent disc that it stands for.
float weightAt(ivec2 pixel) {
    vec3 fromPoint = worldPosition(pixel, viewDistanceAt(pixel)) - lampPoint;
    vec3 outward = lampPoint - lampPosition;
    if (SPHERE_LIGHT == 0 || outward == vec3(0.0)) return 1.0;
    float nearness = distance(fromPoint, -outward) / length(fromPoint);
    return max(dot(normalize(outward), normalize(fromPoint)), 1e-4) * nearness * nearness;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    weighted = vec2(shadePixel(pixel, pixel), 1.0) * weightAt(pixel);
}
