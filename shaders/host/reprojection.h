// Where the last frame saw a point.
#include "surface.h"

// False where there is no history, or the point was off the screen. The caller still has to check that the last
// frame saw this surface there, against `distanceBefore`.
bool reproject(ivec2 pixel, float viewDistance, out ivec2 pixelBefore, out float distanceBefore) {
    vec3 before = transformed(frame.previousPixelFromPixel, pixelSpace(pixel, viewDistance));
    distanceBefore = max(before.z, 1e-20);
    vec2 place = clamp(fromBottom(before.xy / distanceBefore), vec2(-1.0), frame.screenSize);
    pixelBefore = frame.viewIsStill != 0 ? pixel : ivec2(floor(place));
    return frame.historyValid != 0 && before.z > 0.0 && all(equal(pixelBefore, onScreen(pixelBefore)));
}

bool sameDistance(float first, float second) {
    return abs(first - second) < 0.01 * first;
}
