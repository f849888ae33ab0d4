// What `adaptive` and `layered` know of each 4x4 cell of the screen, and how they store it.
#include "lib/cells.glsl"
#include "lib/penumbra.glsl"

const uint hasShadow = 1u;  // from a blocker
const uint hasLight = 2u;   // on a surface
const uint hasTurnedAway = 4u;
const uint hasSky = 8u;
const uint isSmooth = 16u;  // one sample of visibility can stand for the cell and its surroundings

// The resolve pass blurs visibility over 3x3 cells. As a disc, that blur has this radius in pixels.
const float resolveBlurPixels = 7.0;

// A penumbra narrower than this many pixels in radius is filtered pixel by pixel.
const float smoothPenumbraPixels = 9.0;

float encodeFlags(uint flags) {
    return float(flags) / 255.0;
}

uint decodeFlags(float stored) {
    return uint(stored * 255.0 + 0.5);
}

uint flagsOf(Cell cell) {
    return (cell.someShadowed ? hasShadow : 0u) | (cell.someLit ? hasLight : 0u) |
           (cell.turnedAway ? hasTurnedAway : 0u) | (cell.sky ? hasSky : 0u);
}

// How far light space moves for each pixel around the cell, across the light and along it. Reaching into
// the neighbours makes a silhouette between two cells count as a huge step.
vec2 stepPerPixel(Cell cell, ivec2 index, Surface middle) {
    vec3 farthest = cell.extent / 3.0;
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = onScreen(index * CELL_PIXELS + 2 + 4 * (ivec2(i & 1, i >> 1) * 2 - 1));
        farthest = max(farthest, abs(lightPosition(pixel, viewDistanceAt(pixel)) - middle.position) / 4.0);
    }
    return vec2(max(farthest.x, farthest.y), farthest.z);
}

// Whether a penumbra is wide enough on the screen to be sampled once a cell.
bool spansCells(float blockerDistance, vec2 pixelStep) {
    return frame.spread * blockerDistance > smoothPenumbraPixels * pixelStep.x && blockerDistance > 16.0 * pixelStep.y;
}

// The radius that, after the resolve pass's blur, makes a penumbra of the right width.
float beforeBlur(float radius, vec2 pixelStep) {
    float blur = 0.7 * resolveBlurPixels * pixelStep.x;
    return sqrt(max(radius * radius - blur * blur, 0.25 * radius * radius));
}
