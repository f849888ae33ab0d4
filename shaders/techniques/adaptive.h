// Adaptive: PCSS once for each 4x4 cell of pixels, and at each pixel only where that is not enough.
//
//   camera depth, shadow map
//        |
//   [adaptiveSearch]    1/4 x 1/4   classifies each cell, searches it, and filters it if its penumbra is wide
//        |
//   [resolveCell]       1/4 x 1/4   pools 3x3 cells, and decides which need work at each pixel
//        |
//   [upsampleCells]     each pixel --> mask
//   [adaptiveFilter]    only the pixels of cells for which cellNeedsFilter is true --> mask
//
// Both cell passes write a state (RG8) and radii (RGBA16F). Nothing is kept between frames.
#include "common.h"

struct AdaptiveParameters {
    float spread;
    float maxRadius;   // of any penumbra in the scene; radii are stored as fractions of it
    float pixelAngle;  // a pixel's width at unit view distance
    int searchTaps;
    int filterTaps;
    bool limitAtContacts;
};

struct CellResult {
    vec2 state;  // visibility, flags
    vec4 radii;  // one for each layer of the map; 0 outside a penumbra
};

// The last cell pass's result, clamped to the edge.
vec2 loadCellState(ivec2 index);
vec4 loadCellRadii(ivec2 index);
// Its visibility, interpolated at a position that is in cells.
float sampleCellVisibility(vec2 position);

CONSTANT int cellPixels = 4;

CONSTANT uint cellHasShadow = 1u;
CONSTANT uint cellHasLight = 2u;
CONSTANT uint blockerFound = 4u;  // a search can miss either of these, so they count for the cells around too
CONSTANT uint openingFound = 8u;
CONSTANT uint cellFiltered = 16u;  // it lies in a wide penumbra, and took its taps
CONSTANT uint cellSmooth = 32u;    // one sample of visibility can stand for the cell and its surroundings
CONSTANT uint cellUnresolved = 64u;

// Pooling blurs visibility over 3x3 cells. As a disc, that blur has this radius in pixels, less a little
// because the step that it is multiplied by is the longest of any direction.
CONSTANT float poolingBlurPixels = 6.2;
// A penumbra narrower than this many pixels in radius would be over-blurred, so it is filtered at each pixel.
CONSTANT float widePenumbraPixels = 9.0;
// So is one whose blocker is within this many pixels' steps along the light, since its radius changes quickly.
CONSTANT float farBlockerSteps = 8.0;

float encodeFlags(uint flags) {
    return float(flags) / 255.0;
}

uint decodeFlags(float stored) {
    return uint(stored * 255.0 + 0.5);
}

// The square root keeps small radii precise in a half float, and gives them more weight in a mean.
vec4 encodeRadii(AdaptiveParameters parameters, vec4 radii) {
    return sqrt(radii / parameters.maxRadius);
}

vec4 decodeRadii(AdaptiveParameters parameters, vec4 stored) {
    return stored * stored * parameters.maxRadius;
}

// ---- 1. Search each cell

// Interleaved sampling (Keller and Heidrich, 2001): any 3x3 cells hold the same nine parts of one dense
// pattern, so their mean has no noise.
Receiver interleaved(Receiver receiver, ivec2 index) {
    ivec2 place = index % 3;
    // A magic square, so that each row and column is balanced too.
    float part = float(3 * ((place.x + place.y) % 3) + (place.x + 2 * place.y) % 3);
    float angle = 6.2831853 * part * (4.0 / 9.0);
    receiver.rotation = vec2(cos(angle), sin(angle));
    receiver.ringOffset = (part + 0.5) / 9.0;
    return receiver;
}

// How far light space moves for each pixel around the cell: across the light, and along it. Reaching into the
// neighbours makes a silhouette between two cells count as a huge step.
vec2 stepPerPixel(Receiver receiver) {
    vec3 longest = vec3(0.0, 0.0, 0.0);
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = receiver.pixel + cellPixels * (2 * ivec2(i & 1, i >> 1) - 1);
        vec3 position = lightSpacePosition(pixel, 1.0 / max(gatherInverseDistances(pixel).w, 0.1 / receiver.viewDistance));
        longest = max(longest, abs(position - receiver.position));
    }
    return vec2(max(longest.x, longest.y), longest.z) / float(cellPixels);
}

bool isWide(AdaptiveParameters parameters, float blockerDistance, vec2 pixelStep) {
    return parameters.spread * blockerDistance > widePenumbraPixels * pixelStep.x && blockerDistance > farBlockerSteps * pixelStep.y;
}

// The radii that, after pooling has blurred them, make penumbrae of the right width.
vec4 beforePooling(vec4 radii, vec2 pixelStep) {
    float blur = poolingBlurPixels * pixelStep.x;
    return sqrt(max(radii * radii - blur * blur, 0.25 * radii * radii));
}

uint classFlags(Cell cell) {
    return (cell.hasShadow ? cellHasShadow : 0u) | (cell.hasLight ? cellHasLight : 0u);
}

uint searchFlags(Cell cell, bool blocked, bool umbra, bool wide) {
    uint flags = classFlags(cell) | (blocked ? cellHasShadow | blockerFound : 0u) | (umbra ? 0u : cellHasLight | openingFound);
    bool penumbra = (flags & cellHasShadow) != 0u && (flags & cellHasLight) != 0u;
    if (penumbra && wide) flags |= cellFiltered;
    if ((wide || !penumbra) && !cell.terminator && !cell.silhouette) flags |= cellSmooth;
    return flags;
}

CellResult cellResult(AdaptiveParameters parameters, uint flags, vec4 radii) {
    CellResult result;
    result.state = vec2((flags & cellHasShadow) == 0u ? 1.0 : 0.0, encodeFlags(flags));
    // The umbra stores no radius, or it would widen the penumbrae in front of it.
    result.radii = encodeRadii(parameters, radii * ((flags & openingFound) != 0u ? 1.0 : 0.0));
    return result;
}

CellResult adaptiveSearch(AdaptiveParameters parameters, ivec2 index) {
    Cell cell = classifyCell(index, cellPixels);
    Receiver receiver = interleaved(cell.receiver, index);
    if (receiver.maxVisibility == 0.0) return cellResult(parameters, classFlags(cell), vec4(0.0, 0.0, 0.0, 0.0));

    BlockerSearch search = beginSearch(receiver, parameters.spread, receiver.maxBlockerDistance);
    for (int i = 0; i < parameters.searchTaps; ++i) {
        Tap tap = crowdedTap(receiver, i, parameters.searchTaps, search.radius);
        addInCone(search, receiver, tap, casterDepth(receiver, tap.offset), 1.0);
    }
    float blockerDistance = meanBlockerDistance(search);
    vec4 radii = vec4(parameters.spread * blockerDistance, 0.0, 0.0, 0.0);
    vec2 pixelStep = stepPerPixel(receiver);
    uint flags = searchFlags(cell, search.weight > 0.0, inUmbra(search, receiver, radii.x, parameters.searchTaps),
                             isWide(parameters, blockerDistance, pixelStep));

    CellResult result = cellResult(parameters, flags, radii);
    if ((flags & cellFiltered) != 0u) {
        result.state.x = filterDiscScaled(receiver, beforePooling(radii, pixelStep).x, 2 * parameters.filterTaps);
    }
    return result;
}

// ---- 2. Resolve each cell against its eight neighbours

CellResult resolveCell(ivec2 index) {
    vec2 own = vec2(0.0, 0.0);
    uint inAny = 0u;
    uint inAll = ~0u;
    float visibilitySum = 0.0;
    vec4 radiusSum = vec4(0.0, 0.0, 0.0, 0.0);
    vec4 weightSum = vec4(0.0, 0.0, 0.0, 0.0);
    for (int i = 0; i < 9; ++i) {
        ivec2 offset = ivec2(i % 3, i / 3) - 1;
        vec2 state = loadCellState(index + offset);
        vec4 radii = loadCellRadii(index + offset);
        if (i == 4) own = state;
        inAny |= decodeFlags(state.y);
        inAll &= decodeFlags(state.y);
        visibilitySum += state.x;
        vec4 weights = vec4(sign(radii)) / float(1 + abs(offset.x) + abs(offset.y));
        radiusSum += weights * radii;
        weightSum += weights;
    }
    uint flags = decodeFlags(own.y);
    // Inside a wide penumbra one cell's search may well see only light, or only shadow.
    bool interpolated = (inAll & cellSmooth) != 0u && (inAny & cellFiltered) != 0u;
    bool dark = (flags & cellHasLight) == 0u && (inAny & openingFound) == 0u;
    bool lit = (flags & cellHasShadow) == 0u && (inAny & blockerFound) == 0u;
    CellResult result;
    result.state = vec2(interpolated ? visibilitySum / 9.0 : own.x, encodeFlags(interpolated || dark || lit ? 0u : cellUnresolved));
    result.radii = radiusSum / max(weightSum, 1e-6);
    return result;
}

// ---- 3. Upsample

bool cellNeedsFilter(ivec2 index) {
    return loadCellState(index).y > 0.0;
}

float upsampleCells(ivec2 pixel) {
    float own = loadCellState(pixel / cellPixels).x;
    // A cell is sampled half a pixel past its centre.
    return own == 0.0 || own == 1.0 ? own : sampleCellVisibility(vec2(pixel) / float(cellPixels));
}

// ---- 4. Filter the pixels that are left: silhouettes and narrow penumbrae

// Taps this many pixels apart, times their number, begin to show as bands.
CONSTANT float bandingPixelsPerTap = 0.3;

// Noise that is fixed to the screen swims, so this is fixed to the light, in squares about a pixel wide.
// Where there are no bands to hide, there is no noise at all.
Receiver withStableNoise(AdaptiveParameters parameters, Receiver receiver, float radius) {
    float pixelSize = receiver.viewDistance * parameters.pixelAngle * max(-receiver.normal.z, 0.1);
    vec2 square = floor(receiver.position.xy / (parameters.maxRadius * exp2(round(log2(pixelSize / parameters.maxRadius)))));
    bool banded = radius > bandingPixelsPerTap * float(parameters.filterTaps) * pixelSize;
    float angle = banded ? 6.2831853 * fract(52.9829189 * fract(dot(square, vec2(0.06711056, 0.00583715)))) : 0.0;
    receiver.rotation = vec2(cos(angle), sin(angle));
    return receiver;
}

float adaptiveFilter(AdaptiveParameters parameters, Receiver receiver, out float radius) {
    radius = decodeRadii(parameters, loadCellRadii(receiver.pixel / cellPixels)).x;
    if (parameters.limitAtContacts) {
        radius = limitAtContact(receiver, radius, parameters.spread, casterDepth(receiver, vec2(0.0, 0.0)));
    }
    return filterDiscScaled(withStableNoise(parameters, receiver, radius), radius, parameters.filterTaps);
}
