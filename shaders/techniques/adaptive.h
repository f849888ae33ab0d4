// Adaptive: PCSS once for each 4x4 cell of pixels, and at each pixel only where that is not enough.
//
//   camera depth, shadow map
//        |
//   [adaptiveClassify]  1/4 x 1/4   one hard tap for each pixel, and the cell's shape; RGBA32F
//        |
//   [adaptiveSearch]    1/4 x 1/4   searches each cell for blockers
//        |
//   [adaptiveSample]    1/4 x 1/4   pools the radii of 3x3 cells, and filters the cell if its penumbra is wide
//        |
//   [resolveCell]       1/4 x 1/4   pools their visibility, and decides which need work at each pixel; RG8
//        |
//   [upsampleCells]     each pixel --> mask
//   [adaptiveFilter]    only the pixels of cells for which cellNeedsFilter is true --> mask
//
// The search and the sampling each write a state (RG8) and radii (R16F; for `layered`, RGBA16F). Nothing is kept between frames.
#include "common.h"

struct AdaptiveParameters {
    float spread;
    float maxRadius;   // of any penumbra in the scene; radii are stored as fractions of it
    int searchTaps;
    int filterTaps;
    int searchBatch;  // of `layered`: tapsPerBatch, or half of it where registers are short
};

struct CellResult {
    vec2 state;  // visibility, flags
    vec4 radii;  // one for each layer of the map; 0 outside a penumbra
};

// The last cell pass's result, clamped to the edge.
vec4 loadCellClass(ivec2 index);
vec2 loadCellState(ivec2 index);
vec4 loadCellRadii(ivec2 index);
float inverseDistanceAt(ivec2 pixel);  // 0 for the sky
// Its visibility and its radii, interpolated at a position that is in cells.
float sampleCellVisibility(vec2 position);
vec4 sampleCellRadii(vec2 position);

CONSTANT int cellPixels = 4;

CONSTANT uint cellHasShadow = 1u;
CONSTANT uint cellHasLight = 2u;
CONSTANT uint blockerFound = 4u;  // a search can miss either of these, so they count for the cells around too
CONSTANT uint openingFound = 8u;
CONSTANT uint cellFiltered = 16u;  // it lies in a wide penumbra, and took its taps
CONSTANT uint cellSmooth = 32u;    // one sample of visibility can stand for the cell and its surroundings
CONSTANT uint cellBroken = 64u;    // it holds a silhouette or a terminator

// Pooling blurs visibility over 3x3 cells. As a disc, that blur has this radius in pixels, less a little
// because the step that it is multiplied by is the longest of any direction.
CONSTANT float poolingBlurPixels = 6.2;
// Bilinear comparison blurs by 0.8 of a texel, and some of that is needed to hide the texels.
CONSTANT float bilinearBlurTexels = 0.6;
// A penumbra narrower than this many pixels in radius would be over-blurred, so it is filtered at each pixel.
CONSTANT float widePenumbraPixels = 9.0;
// So is one whose blocker is within this many pixels' steps along the light, since its radius changes quickly.
CONSTANT float farBlockerSteps = 8.0;

// A surface that strays from a plane by this fraction of its distance is not one surface.
CONSTANT float maxBend = 0.01;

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

// ---- 1. Classify each cell

// A silhouette between two cells is in neither, so this looks at the pixels beyond the cell's corners.
bool besideSilhouette(Receiver receiver) {
    vec4 around;
    for (int i = 0; i < 4; ++i) around[i] = inverseDistanceAt(receiver.pixel + cellPixels * (2 * gatherOffset(i) - 1));
    // Inverse distance is linear across a plane, however steep.
    vec2 bends = abs((around.xy + around.zw) * receiver.viewDistance - 2.0);
    return max(bends.x, bends.y) > maxBend;
}

// The flags, the pixel to search, the cell's step, and the least radius that makes a wide penumbra.
vec4 adaptiveClassify(AdaptiveParameters parameters, ivec2 index) {
    Receiver centre = receiverAt(index * cellPixels + cellPixels / 2);
    Cell cell = classifyCell(index, cellPixels, centre);
    uint flags = (cell.hasShadow ? cellHasShadow : 0u) | (cell.hasLight ? cellHasLight : 0u) | (cell.terminator || cell.silhouette ? cellBroken : cellSmooth);
    float wideRadius = max(widePenumbraPixels * cell.pixelStep.x / max(centre.narrowness, 1e-6), parameters.spread * farBlockerSteps * cell.pixelStep.y);
    if (parameters.spread * cell.nearestBlocker <= wideRadius || besideSilhouette(centre)) wideRadius = 1e30;
    return vec4(float(flags), float(cell.searched.x + cellPixels * cell.searched.y), cell.pixelStep.x, wideRadius);
}

// ---- 2. Search each cell

struct CellClass {
    uint flags;
    ivec2 searched;
    float pixelStep;
    float wideRadius;
};

CellClass cellClass(ivec2 index) {
    vec4 stored = loadCellClass(index);
    CellClass cell;
    cell.flags = uint(stored.x);
    cell.searched = ivec2(int(stored.y) & 3, int(stored.y) >> 2);
    cell.pixelStep = stored.z;
    cell.wideRadius = stored.w;
    return cell;
}

// Interleaved sampling (Keller and Heidrich, 2001): any 3x3 cells hold the same nine parts of one dense
// pattern, so their mean has no noise.
Receiver cellReceiver(CellClass cell, ivec2 index) {
    Receiver receiver = receiverAt(index * cellPixels + cell.searched);
    ivec2 place = index % 3;
    // A magic square, so that each row and column is balanced too.
    float part = float(3 * ((place.x + place.y) % 3) + (place.x + 2 * place.y) % 3);
    float angle = 6.2831853 * part * (4.0 / 9.0);
    receiver.rotation = vec2(cos(angle), sin(angle));
    receiver.ringOffset = (part + 0.5) / 9.0;
    return receiver;
}

CellResult searchResult(AdaptiveParameters parameters, uint flags, bool umbra, vec4 radii, bool blocked) {
    flags |= (blocked ? cellHasShadow | blockerFound : 0u) | (umbra ? 0u : cellHasLight | openingFound);
    CellResult result;
    result.state = vec2(0.0, encodeFlags(flags));
    // The umbra stores no radius, or it would widen the penumbrae in front of it.
    result.radii = encodeRadii(parameters, radii * (umbra ? 0.0 : 1.0));
    return result;
}

// Nine searches are pooled, so each takes half of the taps that PCSS would, and can spare more for the centre.
CONSTANT float cellCrowding = 0.7;

CellResult adaptiveSearch(AdaptiveParameters parameters, ivec2 index) {
    CellClass cell = cellClass(index);
    Receiver receiver = cellReceiver(cell, index);
    if (receiver.maxVisibility == 0.0) return searchResult(parameters, cell.flags, true, vec4(0.0, 0.0, 0.0, 0.0), false);

    BlockerSearch search = beginSearch(receiver, parameters.spread, receiver.maxBlockerDistance, radiusOfCell(cellPixels, cell.pixelStep));
    int taps = tapsForSearch(receiver, search, (parameters.searchTaps + 1) / 2);
    for (int first = 0; first < taps; first += tapsPerBatch) {
        for (int i = 0; i < tapsPerBatch; ++i) {
            Tap tap = crowdedTap(receiver, first + i, taps, search.radius, cellCrowding);
            addInCone(search, receiver, tap, casterDepth(receiver, tap.offset), 1.0);
        }
    }
    float radius = parameters.spread * meanBlockerDistance(search);
    return searchResult(parameters, cell.flags, inUmbra(search, radius, taps), vec4(radius, 0.0, 0.0, 0.0), search.weight > 0.0);
}

// ---- 3. Sample each cell that lies in a wide penumbra

// The mean radii of the nine cells, and the cell's flags with cellFiltered or without cellSmooth.
CellResult poolRadii(AdaptiveParameters parameters, CellClass cell, ivec2 index) {
    vec4 sum = vec4(0.0, 0.0, 0.0, 0.0);
    vec4 weightSum = vec4(0.0, 0.0, 0.0, 0.0);
    for (int i = 0; i < 9; ++i) {
        ivec2 offset = ivec2(i % 3, i / 3) - 1;
        vec4 radii = loadCellRadii(index + offset);
        vec4 weights = vec4(sign(radii)) / float(1 + abs(offset.x) + abs(offset.y));
        sum += weights * radii;
        weightSum += weights;
    }
    CellResult result;
    result.radii = sum / max(weightSum, 1e-6);
    vec4 radii = decodeRadii(parameters, result.radii);
    bool blocked = dot(radii, radii) > 0.0;
    bool wide = blocked && dot(vec4(sign(radii)), step(radii, vec4(1.0, 1.0, 1.0, 1.0) * cell.wideRadius)) == 0.0;

    uint flags = decodeFlags(loadCellState(index).y);
    if (wide && (flags & cellSmooth) != 0u) {
        flags |= cellFiltered;
    } else if ((flags & cellHasShadow) != 0u && (flags & cellHasLight) != 0u) {
        flags &= ~cellSmooth;
    }
    result.state = vec2((flags & cellHasShadow) == 0u ? 1.0 : 0.0, encodeFlags(flags));
    return result;
}

bool isFiltered(CellResult result) {
    return (decodeFlags(result.state.y) & cellFiltered) != 0u;
}

// Nine radii make a mixture of penumbrae, which is nearer the truth than their mean is. That mean stands in
// where the cell's own search missed.
vec4 sampledRadii(AdaptiveParameters parameters, CellResult pooled, ivec2 index) {
    vec4 own = loadCellRadii(index);
    return decodeRadii(parameters, mix(pooled.radii, own, vec4(sign(own))));
}

// The radius that, after bilinear taps and pooling have blurred it, makes a penumbra of the right width.
float beforeBlur(Receiver receiver, float radius, float pooledStep) {
    vec2 blurs = vec2(poolingBlurPixels * pooledStep, bilinearBlurTexels * min(receiver.texelSize.x, receiver.texelSize.y));
    return min(sqrt(max(radius * radius - dot(blurs, blurs), 0.25 * radius * radius)), receiver.maxKernelRadius);
}

// A wide filter would count a low railing far off to its side, which hides none of the light. So a tap
// ignores what is nearer than this fraction of the distance at which a blocker there could hide any.
CONSTANT float nearBlockerFraction = 0.2;

// filterDiscScaled, but for that. The less light the inner taps see, the less is ignored, or a room would leak
// through its own walls.
float filterPastNearBlockers(AdaptiveParameters parameters, Receiver receiver, float radius, float pooledStep, int maxTaps) {
    radius = beforeBlur(receiver, radius, pooledStep);
    int taps = tapsForRadius(receiver, radius, maxTaps);
    float leastBias = receiver.biasPerOffset;
    float sum = 0.0;
    for (int first = 0; first < taps; first += tapsPerBatch) {
        float lit = sum / float(max(first, 1));
        receiver.biasPerOffset = max(leastBias, lit * nearBlockerFraction / max(parameters.spread, 1e-6));
        for (int i = 0; i < tapsPerBatch; ++i) sum += tapVisibility(receiver, discTap(receiver, first + i, taps, radius));
    }
    return sum / float(taps);
}

CellResult adaptiveSample(AdaptiveParameters parameters, ivec2 index) {
    CellClass cell = cellClass(index);
    CellResult result = poolRadii(parameters, cell, index);
    if (isFiltered(result)) {
        float radius = sampledRadii(parameters, result, index).x;
        result.state.x = filterPastNearBlockers(parameters, cellReceiver(cell, index), radius, cell.pixelStep, 2 * parameters.filterTaps);
    }
    return result;
}

// ---- 4. Resolve each cell against its eight neighbours

// Its visibility, and what its pixels need: no filter (0), a rough one (0.5) or a smooth one (1).
vec2 resolveCell(ivec2 index) {
    vec2 own = vec2(0.0, 0.0);
    uint inAny = 0u;
    uint inAll = ~0u;
    float visibilitySum = 0.0;
    for (int i = 0; i < 9; ++i) {
        vec2 state = loadCellState(index + ivec2(i % 3, i / 3) - 1);
        if (i == 4) own = state;
        inAny |= decodeFlags(state.y);
        inAll &= decodeFlags(state.y);
        visibilitySum += state.x;
    }
    uint flags = decodeFlags(own.y);
    bool interpolated = (inAll & cellSmooth) != 0u && (inAny & cellFiltered) != 0u;
    bool dark = (flags & cellHasLight) == 0u && (inAny & openingFound) == 0u;
    bool lit = (flags & cellHasShadow) == 0u && (inAny & blockerFound) == 0u;
    bool cluttered = (flags & cellBroken) != 0u && (inAny & cellFiltered) == 0u;
    return vec2(interpolated ? visibilitySum / 9.0 : own.x, interpolated || dark || lit ? 0.0 : cluttered ? 0.5 : 1.0);
}

// ---- 5. Upsample

bool cellNeedsFilter(ivec2 index) {
    return loadCellState(index).y > 0.0;
}

// A cell is sampled half a pixel past its centre.
vec2 positionInCells(ivec2 pixel) {
    return vec2(pixel) / float(cellPixels);
}

float upsampleCells(ivec2 pixel) {
    float own = loadCellState(pixel / cellPixels).x;
    return own == 0.0 || own == 1.0 ? own : sampleCellVisibility(positionInCells(pixel));
}

// ---- 6. Filter the pixels that are left: silhouettes and narrow penumbrae

// There is no noise to hide banding in, so the taps must lie closer than pixels do: this many for each pixel of
// radius, up to four times the setting. Among leaves and bars no band is long enough to be seen.
CONSTANT float tapsPerPixel = 2.5;

int tapsOnScreen(AdaptiveParameters parameters, Receiver receiver, float radius) {
    float pixelSize = receiver.pixelSize * max(-receiver.normal.z, 0.5);
    float wanted = loadCellState(receiver.pixel / cellPixels).y < 1.0 ? 0.0 : min(tapsPerPixel * radius / pixelSize, 1e4);
    return clamp(int(wanted), 5 * parameters.filterTaps / 4, 4 * parameters.filterTaps);
}

// Interpolated, but not toward the 0 of a cell outside the penumbra, which would harden a faint wire's shadow.
vec4 radiiAtPixel(AdaptiveParameters parameters, ivec2 pixel) {
    vec4 own = loadCellRadii(pixel / cellPixels);
    return decodeRadii(parameters, clamp(sampleCellRadii(positionInCells(pixel)), 0.7 * own, 2.0 * own));
}

float adaptiveFilter(AdaptiveParameters parameters, Receiver receiver, out float radius) {
    receiver.rotation = vec2(1.0, 0.0);
    radius = radiiAtPixel(parameters, receiver.pixel).x;
    radius = correctedRadius(receiver, radius, parameters.spread, casterDepth(receiver, vec2(0.0, 0.0)));
    return filterPastNearBlockers(parameters, receiver, radius, 0.0, tapsOnScreen(parameters, receiver, radius));
}
