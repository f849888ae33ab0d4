// The passes over cells of 4x4 pixels that `adaptive` and `layered` share.
#include "blocker_search.h"
#include "cells.h"

struct CellResult {
    vec2 state;  // visibility, flags
    vec4 radii;  // of the near and the far blockers, or in `layered` of each layer's; 0 outside a penumbra
};

const int cellPixels = 4;
const uint cellHasShadow = 1u, cellHasLight = 2u;
const uint blockerFound = 4u, openingFound = 8u;  // a search can miss either, so they count for neighbours too
const uint cellFiltered = 16u;  // it lies in a wide penumbra, and took its taps
const uint cellSmooth = 32u;    // one sample of visibility can stand for the cell and its surroundings
const uint cellBroken = 64u;    // it holds a silhouette or a terminator
const uint cellGentle = 128u;   // its penumbra is wide enough for its four corners to stand for it
const uint cellUnderFar = 256u; // of a class only: a far blocker hides each of its pixels, and any near one too

// Around a lamp, one caster close to it widens the search of all that lies behind, so that takes more taps.
#if CUBE_MAP
const int cellSearchTaps = SEARCH_TAPS;
#else
const int cellSearchTaps = (SEARCH_TAPS + 1) / 2;
#endif

// The earlier passes' results, clamped to the edge.
vec2 loadCellState(ivec2 index) {
    return LOAD(cellStates, clampedTo(screenSizeOver(cellPixels), index)).rg;
}

vec4 loadCellRadii(ivec2 index) {
    vec4 radii = LOAD(cellRadii, clampedTo(screenSizeOver(cellPixels), index));
#if LAYERED_MAP
    return radii;
#else
    return vec4(radii.xy, 0.0, 0.0);
#endif
}

// From a position that is measured in cells.
vec2 cellUv(vec2 position) {
    return position / vec2(screenSizeOver(cellPixels));
}

float encodeFlags(uint flags) {
    return float(flags) / 255.0;
}

uint decodeFlags(float stored) {
    return uint(stored * 255.0 + 0.5);
}

bool isFiltered(CellResult result) {
    return (decodeFlags(result.state.y) & cellFiltered) != 0u;
}

// The square root keeps small radii precise in a half float, and gives them more weight in a mean.
vec4 encodeRadii(vec4 radii) {
    return sqrt(radii / frame.maxRadius);
}

vec4 decodeRadii(vec4 stored) {
    return stored * stored * frame.maxRadius;
}

void storeResult(CellResult result, out vec4 state, out vec4 radii) {
    state = vec4(result.state, 0.0, 0.0);
    radii = result.radii;
}

// ---- 1. Classify each cell

// Pooling would over-blur a penumbra of a smaller radius in pixels, or with a blocker fewer pixels' steps away.
const float widePenumbraPixels = 9.0, farBlockerSteps = 8.0;
const float gentleFraction = 0.35;  // of those, over which a penumbra is nearly linear across one cell

// A silhouette between two cells is in neither, so this looks beyond its corners. 1 / distance is linear on a plane.
bool besideSilhouette(Receiver receiver) {
    const float maxBend = 0.01;  // of its distance: a surface that strays farther from a plane is two
    vec4 around;
    for (int i = 0; i < 4; ++i) around[i] = inverseDistanceAt(receiver.pixel + cellPixels * (2 * gatherOffset(i) - 1));
    vec2 bends = abs((around.xy + around.zw) * receiver.viewDistance - 2.0);
    return max(bends.x, bends.y) > maxBend;
}

// A cell's class: its flags, the pixel to search, its step, and the least radius that makes a wide penumbra.
// cellFiltered and cellGentle say only what its own pixels allow, until the searches are pooled.
vec4 classifyPass(ivec2 index) {
    Receiver centre = receiverAt(index * cellPixels + cellPixels / 2);
    Cell cell = classifyCell(index, cellPixels, centre);
    uint flags = (cell.hasShadow ? cellHasShadow : 0u) | (cell.hasLight ? cellHasLight : 0u) |
                 (cell.terminator || cell.silhouette ? cellBroken : cellSmooth);
    float wideRadius = max(widePenumbraPixels * cell.pixelStep.x / narrowness(centre),
                           frame.spread * farBlockerSteps * cell.pixelStep.y);
    float nearest = frame.spread * cell.nearestBlocker, narrowest = (flags & cellSmooth) != 0u ? nearest : 0.0;
    if (!cell.hasLight && nearest > max(wideRadius, widePenumbraPixels * centre.pixelSize)) flags |= cellUnderFar;
    if (narrowest > gentleFraction * wideRadius) flags |= cellGentle;
    if (narrowest > wideRadius && !besideSilhouette(centre)) flags |= cellFiltered;
    return vec4(float(flags), float(cell.searched.x + cellPixels * cell.searched.y), cell.pixelStep.x, wideRadius);
}

struct CellClass { uint flags; bool underFar; ivec2 searched; float pixelStep, wideRadius; };

CellClass cellClass(ivec2 index) {
    vec4 stored = LOAD(cellClasses, index);
    uint flags = uint(stored.x), at = uint(stored.y);
    CellClass cell = {flags & ~cellUnderFar, flags >= cellUnderFar, ivec2(at & 3u, at >> 2), stored.z, stored.w};
    return cell;
}

// ---- 2. Search each cell

// Interleaved sampling (Keller and Heidrich, 2001): any 3x3 cells hold the same nine parts of one dense pattern,
// so their mean has no noise. The parts lie in a magic square, so that each row and column is balanced too.
Receiver cellReceiver(CellClass cell, ivec2 index) {
    Receiver receiver = receiverAt(index * cellPixels + cell.searched);
    float part = float(3 * ((index.x + index.y) % 3) + (index.x + 2 * index.y) % 3), angle = radians(160.0) * part;
    receiver.rotation = vec2(cos(angle), sin(angle));
    receiver.ringOffset = (part + 0.5) / 9.0;
    return receiver;
}

// The umbra stores no radius, or it would widen the penumbrae in front of it.
CellResult searchResult(uint flags, bool umbra, vec4 radii, bool blocked) {
    flags |= (blocked ? cellHasShadow | blockerFound : 0u) | (umbra ? 0u : cellHasLight | openingFound);
    CellResult result = {vec2(0.0, encodeFlags(flags)), encodeRadii(radii * (umbra ? 0.0 : 1.0))};
    return result;
}

// Nine searches are pooled, so each takes fewer taps than PCSS would, and can spare more for the centre.
const float cellCrowding = 0.7;

// ---- 3. Sample each cell that lies in a wide penumbra

// The mean radii of the nine cells, and the cell's flags less those that the radii rule out.
CellResult poolRadii(CellClass cell, ivec2 index, bool nearAndFar) {
    vec4 sum = vec4(0, 0, 0, 0), weightSum = sum;
    float tiny = cell.pixelStep > 0.0 && !cell.underFar ? 0.3 * cell.wideRadius / frame.maxRadius : 1.0;
    for (int i = 0; i < 9; ++i) {
        ivec2 offset = ivec2(i % 3, i / 3) - 1;
        vec4 own = loadCellRadii(index + offset), weights = vec4(sign(own)) / float(1 + abs(offset.x) + abs(offset.y));
        vec2 sizes = own.xy * own.xy + vec2(tiny, 0.0), squares = sizes * sizes + 1e-20;
        if (nearAndFar) weights.xy *= vec2(1.0 / squares.x, squares.y);  // keeps the two apart, unless they are tiny
        sum += weights * own;
        weightSum += weights;
    }
    vec4 mean = sum / max(weightSum, 1e-30), radii = decodeRadii(mean);
    vec4 found = radii + 1e30 * (1.0 - vec4(sign(radii)));
    float narrowest = dot(radii, radii) > 0.0 ? min(min(found.x, found.y), min(found.z, found.w)) : -1.0;
    uint flags = decodeFlags(loadCellState(index).y);
    if (narrowest < gentleFraction * cell.wideRadius) flags &= ~cellGentle;
    if (narrowest < cell.wideRadius) flags &= ~cellFiltered;
    if ((flags & (cellFiltered | cellHasShadow | cellHasLight)) == (cellHasShadow | cellHasLight)) flags &= ~cellSmooth;
    CellResult result = {vec2((flags & cellHasShadow) == 0u ? 1.0 : 0.0, encodeFlags(flags)), mean};
    return result;
}

// Nine radii make a mixture that is nearer the truth than their mean, which stands in where a search missed.
vec4 sampledRadii(CellResult pooled, ivec2 index) {
    return decodeRadii(mix(pooled.radii, loadCellRadii(index), vec4(sign(loadCellRadii(index)))));
}

// Pooling and bilinear taps blur as discs of these radii do, less a little that is needed to hide steps.
const float poolingBlurPixels = 6.2, bilinearBlurTexels = 0.6;

// The radius that, after they have blurred it, makes a penumbra of the right width.
float beforeBlur(Receiver receiver, float radius, float pooledStep) {
    float texel = min(receiver.texelSize.x, receiver.texelSize.y);
    vec2 blurs = vec2(poolingBlurPixels * pooledStep, bilinearBlurTexels * texel);
    return min(sqrt(max(radius * radius - dot(blurs, blurs), 0.25 * radius * radius)), receiver.maxKernelRadius);
}

// ---- 4. Resolve each cell against its eight neighbours

// What a cell's pixels need. The values also serve as weights, in fadeIntoCells().
const float needsNothing = 0.0;
const float needsRoughFilter = 0.3;  // among leaves and bars, which hide banding
const float needsSmoothFilter = 0.99;
const float needsCornersFiltered = 1.0;

// Its visibility, and its need.
vec4 resolvePass(ivec2 index) {
    vec2 own = loadCellState(index);
    uint flags = decodeFlags(own.y), inAny = 0u, inAll = ~0u;
    float visibilitySum = 0.0;
    for (int i = 0; i < 9; ++i) {
        vec2 state = i == 4 ? own : loadCellState(index + ivec2(i % 3, i / 3) - 1);
        inAny |= decodeFlags(state.y);
        inAll &= decodeFlags(state.y);
        visibilitySum += state.x;
    }
    if ((inAll & cellSmooth) != 0u && (inAny & cellFiltered) != 0u) return vec4(visibilitySum / 9.0, needsNothing, 0.0, 0.0);
    bool dark = (flags & cellHasLight) == 0u && (inAny & openingFound) == 0u;
    bool lit = (flags & cellHasShadow) == 0u && (inAny & blockerFound) == 0u;
    bool cluttered = (flags & cellBroken) != 0u && (inAny & cellFiltered) == 0u;
    float need = (flags & cellGentle) != 0u ? needsCornersFiltered : needsSmoothFilter;
    return vec4(own.x, dark || lit ? needsNothing : cluttered ? needsRoughFilter : need, 0.0, 0.0);
}

// ---- 5. Upsample, or filter each pixel at a silhouette or in a narrow penumbra

// The host's tiles are these cells.
bool tileNeedsFilter(ivec2 index) {
    return loadCellState(index).y != needsNothing;
}

bool pixelNeedsFilter(ivec2 pixel) {
    return tileNeedsFilter(pixel / cellPixels);
}

// Whether the host may filter the cell's four corners, and interpolate the other twelve pixels.
bool cornersSuffice(ivec2 index) {
    bool suffice = loadCellState(index).y == needsCornersFiltered;
    // Depths cannot show that one pixel has turned from the light, and at a corner it would be smeared.
    for (int i = 0; i < 4 && suffice; ++i) {
        ivec2 pixel = index * cellPixels + (cellPixels - 1) * gatherOffset(i);
        suffice = fractionAboveHorizon(rigidPosition(pixel, viewDistanceAt(pixel)), rigidNormalAt(pixel)) == 1.0;
    }
    return suffice;
}

// A cell is sampled half a pixel past its centre.
vec2 positionInCells(ivec2 pixel) {
    return vec2(pixel) / float(cellPixels);
}

bool litOrDark(float visibility) {
    return abs(visibility - 0.5) > 0.499;
}

float classifiedVisibility(ivec2 pixel) {
    vec2 position = positionInCells(pixel) + 0.5;
    vec4 around = GATHER(cellStates, cellUv(floor(position)));
    float own = bilinear(around, step(0.5, fract(position)));
    return litOrDark(own) ? own : bilinear(around, fract(position));
}

int tapsOnScreen(Receiver receiver, float radius) {
    const float tapsPerPixel = 2.5;  // of radius, since no noise hides banding; leaves and bars hide it well enough
    float wanted = min(tapsPerPixel * radius / (receiver.pixelSize * max(-receiver.normal.z, 0.5)), 1e4);
    bool cluttered = abs(loadCellState(receiver.pixel / cellPixels).y - needsRoughFilter) < 0.1;
    return clamp(cluttered ? 0 : int(wanted), 5 * FILTER_TAPS / 4, 4 * FILTER_TAPS);
}

// Interpolated, but not toward the 0 of a cell outside the penumbra, which would harden a faint wire's shadow.
vec4 radiiAtPixel(ivec2 pixel) {
    vec4 own = loadCellRadii(pixel / cellPixels);
    vec4 interpolated = FILTER(cellRadii, cellUv(positionInCells(pixel)), 0.0);
    return decodeRadii(clamp(interpolated, 0.7 * own, 8.0 * own));
}

// Where blockers overlap, pixels and cells can disagree. So a cell in a wide penumbra fades into those that need no
// filter, or the border would show as steps. Its neighbours' needs are 0 or nearly 1, so their mean is the weight.
float fadeIntoCells(ivec2 pixel, float lit) {
    vec2 around = FILTER(cellStates, cellUv(positionInCells(pixel)), 0.0).rg;
    return litOrDark(loadCellState(pixel / cellPixels).x) ? lit : mix(lit, around.x, min(2.0 - 2.0 * around.y, 1.0));
}
