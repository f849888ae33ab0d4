// What `adaptive` and `layered` know of each 4x4 cell of the screen, and how they store it.
#include "lib/cells.glsl"
#include "lib/penumbra.glsl"

const uint hasShadow = 1u;  // somewhere in the cell
const uint hasLight = 2u;
const uint blockerFound = 4u;  // a search can miss either of these, so they count for the cells around too
const uint openingFound = 8u;
const uint isFiltered = 16u;  // it lies in a wide penumbra, and took its taps
const uint isSmooth = 32u;  // one sample of visibility can stand for the cell and its surroundings

// The resolve pass blurs visibility over 3x3 cells. As a disc, that blur has this radius in pixels.
const float resolveBlurPixels = 7.3;

// A penumbra narrower than this many pixels in radius is filtered pixel by pixel.
const float smoothPenumbraPixels = 9.0;

float encodeFlags(uint flags) {
    return float(flags) / 255.0;
}

uint decodeFlags(float stored) {
    return uint(stored * 255.0 + 0.5);
}

uint flagsOf(Cell cell) {
    return (cell.someShadowed || cell.turnedAway ? hasShadow : 0u) | (cell.someLit || cell.sky ? hasLight : 0u);
}

uint flagsOfSearch(bool someHidden, bool allHidden) {
    return (someHidden ? hasShadow | blockerFound : 0u) | (allHidden ? 0u : hasLight | openingFound);
}

bool inPenumbra(uint flags) {
    return (flags & (hasShadow | hasLight)) == (hasShadow | hasLight);
}

// Interleaved sampling (Keller and Heidrich, 2001): any 3x3 cells hold the same nine parts of one dense
// pattern, so their mean has no noise.
Receiver interleaved(Receiver receiver, ivec2 index) {
    ivec2 place = index % 3;
    // A magic square, so that each row and column is balanced too.
    float part = float(3 * ((place.x + place.y) % 3) + (place.x + 2 * place.y) % 3);
    receiver.turn = turnBy(part * (4.0 / 9.0));
    receiver.ringShift = (part + 0.5) / 9.0;
    return receiver;
}

// How far light space moves for each pixel around the cell, across the light and along it. Reaching into
// the neighbours makes a silhouette between two cells count as a huge step.
vec2 stepPerPixel(Surface middle) {
    vec3 farthest = vec3(0.0);
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = onScreen(middle.pixel + CELL_PIXELS * (ivec2(i & 1, i >> 1) * 2 - 1));
        farthest = max(farthest, abs(lightPosition(pixel, viewDistanceAt(pixel)) - middle.position));
    }
    return vec2(max(farthest.x, farthest.y), farthest.z) / float(CELL_PIXELS);
}

// Whether a penumbra is wide enough on the screen to be sampled once a cell.
bool spansCells(float blockerDistance, vec2 pixelStep) {
    return frame.spread * blockerDistance > smoothPenumbraPixels * pixelStep.x && blockerDistance > 8.0 * pixelStep.y;
}

// The radius that, after the resolve pass's blur, makes a penumbra of the right width.
float beforeBlur(float radius, vec2 pixelStep) {
    // The step is the longest of any direction, so a little is taken off for the others.
    float blur = 0.85 * resolveBlurPixels * pixelStep.x;
    return sqrt(max(radius * radius - blur * blur, 0.25 * radius * radius));
}
