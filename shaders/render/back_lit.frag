// Completes a technique's mask with the light that falls on the far side of translucent surfaces. A technique knows
// only the side that the camera sees, so this is a plain search and filter of its map, or a few rays if it has none.
#if CASTS_RAYS
#include "techniques/parts/light_rays.h"
#endif

uniform sampler2D shadowMask;

layout(location = 0) out float visibility;

const int taps = 16;

#if CASTS_RAYS
float visibilityBehind(Surface surface) {
    const uint probes = 4u;  // if these agree, the rest are left out
    uint rays = 0u;
    uint lit = 0u;
    do {
        lit += castRay(rayFromSide(surface.pixel, -1.0, rays)) == noHit ? 1u : 0u;
    } while (++rays < (lit % probes == 0u && rays <= probes ? probes : uint(taps)) && mayCastMore());
    return float(lit) / float(rays);
}
#else
float visibilityInLayer(Receiver receiver, int layer) {
    float searchRadius = min(frame.spread * maxLayerDistance(receiver, layer), receiver.maxKernelRadius);
    vec2 blockers = vec2(0.0);  // their distances, and their number
    for (int i = 0; i < rolled(taps); ++i) {
        Tap tap = discTap(receiver, i, taps, searchRadius * float(i) / float(taps - 1));
        float depth = layerDepth(receiver, layer, tap.offset);
        float blockerDistance = receiver.position.z - depth;
        bool isInCone = tap.radius <= 1.5 * frame.spread * blockerDistance + longerTexelSide(receiver);
        blockers += depth < receiverDepth(receiver, tap) && isInCone ? vec2(blockerDistance, 1.0) : vec2(0.0);
    }
    if (blockers.y == 0.0) return 1.0;
    float radius = min(frame.spread * blockers.x / blockers.y, receiver.maxKernelRadius);
    float sum = 0.0;
    for (int i = 0; i < rolled(taps); ++i) {
        Tap tap = discTap(receiver, i, taps, radius);
        sum += compareMap(mapUv(receiver, tap.offset), layer, storedFromDepth(receiver, receiverDepth(receiver, tap)), 0.0);
    }
    return sum / float(taps);
}

float visibilityBehind(Surface surface) {
    Receiver receiver = receiverIn(chooseCascade(surface, surface.pixel), surface, surface.pixel);
    float least = 1.0;
    for (uint layers = receiver.inMap ? layersOver(receiver) : 0u; layers != 0u && least > 0.0; layers &= layers - 1u) {
        least = min(least, visibilityInLayer(receiver, findLSB(layers)));
    }
    return least;
}
#endif

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    visibility = texelFetch(shadowMask, pixel, 0).r;
    if (texelFetch(faceNormals, pixel, 0).a != 0.0) return;  // see GBuffer
    Surface behind = sideOfSurfaceAt(pixel, -1.0);
    if (behind.aboveHorizon > 0.5) visibility = behind.aboveHorizon * visibilityBehind(behind);
}
