// Where the last frame saw a point.
#include "surface.h"

// False where there is no history, or the point was off the screen. The caller still has to check that the last
// frame saw this surface there, against `distanceBefore`.
bool reproject(ivec2 pixel, float viewDistance, out ivec2 pixelBefore, out float distanceBefore) {
    vec3 before = transformed(frame.previousPixelFromPixel, pixelSpace(pixel, viewDistance));
    distanceBefore = max(before.z, 1e-20);
#if PN_MOTION_VECTORS
    // Red and green lead from the pixel's uv to where its surface was, without jitter. Blue may be left at 0. It is
    // the fraction by which the object's own motion adds to the distance that it had.
    vec3 motion = READ(motionVectors, screenUv(pixel), 0.0).xyz;
    vec2 place = (screenUv(pixel) + motion.xy) * frame.screenSize;
    distanceBefore *= 1.0 + motion.z;
#else
    vec2 place = fromBottom(before.xy / distanceBefore);
#endif
    place = clamp(place, vec2(-1.0), frame.screenSize);
    pixelBefore = frame.viewIsStill != 0 ? pixel : ivec2(floor(place));
    return frame.historyValid != 0 && before.z > 0.0 && all(equal(pixelBefore, onScreen(pixelBefore)));
}

bool sameDistance(float first, float second) {
    return abs(first - second) < 0.01 * first;
}
