// Where the last frame saw a point.
#include "surface.glsl"

// False where there is no history or the point was off the screen. The caller still has to check that
// the last frame saw this surface there, against `distanceBefore`.
bool reproject(ivec2 pixel, float viewDistance, out ivec2 pixelBefore, out float distanceBefore) {
    vec3 before = (frame.previousPixelFromPixel * pixelSpace(pixel, viewDistance)).xyz;
    distanceBefore = max(before.z, frame.nearDistance);
    vec2 position = clamp(before.xy / distanceBefore, vec2(-1.0), frame.screenSize);
    pixelBefore = frame.viewIsStill != 0 ? pixel : ivec2(floor(position));
    return frame.historyValid != 0 && before.z > 0.0 && pixelBefore == onScreen(pixelBefore);
}

bool sameDistance(float a, float b) {
    return abs(a - b) < 0.01 * a;
}
