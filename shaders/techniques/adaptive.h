// Adaptive: PCSS once for each 4x4 cell of pixels, and at each pixel only where that is not enough.
//
//   camera depth, shadow map
//   [adaptiveClassify]  1/4 x 1/4   takes one hard tap for each pixel, and notes the cell's shape
//   [adaptiveSearch]    1/4 x 1/4   searches each cell for blockers
//   [adaptiveSample]    1/4 x 1/4   pools the radii of 3x3 cells, and filters the cell if its penumbra is wide
//   [resolveCell]       1/4 x 1/4   pools their visibility, and decides which need work at each pixel
//   [upsampleCells], or where cellNeedsFilter is true [adaptiveFilter] and [fadeIntoCells], each pixel --> mask
#include "common.h"

struct AdaptiveParameters {
    float spread;
    float maxRadius;  // of any penumbra in the scene; radii are stored as fractions of it
    int searchTaps;
    int filterTaps;
    int searchBatch;  // of `layered`: tapsPerBatch, or half of it where registers are short
    bool marchCells;  // march the rays of wide penumbrae, as `marched` does, so that each blocker has its own distance
};

struct CellResult {
    vec2 state;  // visibility, flags
    vec4 radii;  // of the near and the far blockers, or in `layered` of each layer's; 0 outside a penumbra
};

// The last cell pass's results, clamped to the edge. Positions are in cells.
vec4 loadCellClass(ivec2 index);
vec2 loadCellState(ivec2 index);
vec4 loadCellRadii(ivec2 index);
vec4 gatherCellVisibility(vec2 position);
vec2 sampleCellState(vec2 position);
vec4 sampleCellRadii(vec2 position);
float inverseDistanceAt(ivec2 pixel);  // 0 for the sky
// The light's least width over that of the disc that it is taken for.
float narrowness(Receiver receiver);

CONSTANT int cellPixels = 4;
CONSTANT uint cellHasShadow = 1u, cellHasLight = 2u;
CONSTANT uint blockerFound = 4u, openingFound = 8u;  // a search can miss either, so they count for neighbours too
CONSTANT uint cellFiltered = 16u;  // it lies in a wide penumbra, and took its taps
CONSTANT uint cellSmooth = 32u;    // one sample of visibility can stand for the cell and its surroundings
CONSTANT uint cellBroken = 64u;    // it holds a silhouette or a terminator
CONSTANT uint cellGentle = 128u;   // its penumbra is wide enough for its four corners to stand for it
CONSTANT uint cellUnderFar = 256u; // of a class only: a far blocker hides each of its pixels, and any near one too

float encodeFlags(uint flags) { return float(flags) / 255.0; }
uint decodeFlags(float stored) { return uint(stored * 255.0 + 0.5); }
bool isFiltered(CellResult result) { return (decodeFlags(result.state.y) & cellFiltered) != 0u; }
// The square root keeps small radii precise in a half float, and gives them more weight in a mean.
vec4 encodeRadii(AdaptiveParameters parameters, vec4 radii) { return sqrt(radii / parameters.maxRadius); }
vec4 decodeRadii(AdaptiveParameters parameters, vec4 stored) { return stored * stored * parameters.maxRadius; }

// ---- 1. Classify each cell

// Pooling would over-blur a penumbra of a smaller radius in pixels, or with a blocker fewer pixels' steps away.
CONSTANT float widePenumbraPixels = 9.0, farBlockerSteps = 8.0;
CONSTANT float gentleFraction = 0.35;  // of those, over which a penumbra is nearly linear across one cell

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
vec4 adaptiveClassify(AdaptiveParameters parameters, ivec2 index) {
    Receiver centre = receiverAt(index * cellPixels + cellPixels / 2);
    Cell cell = classifyCell(index, cellPixels, centre);
    uint flags = (cell.hasShadow ? cellHasShadow : 0u) | (cell.hasLight ? cellHasLight : 0u) |
                 (cell.terminator || cell.silhouette ? cellBroken : cellSmooth);
    float wideRadius = max(widePenumbraPixels * cell.pixelStep.x / narrowness(centre),
                           parameters.spread * farBlockerSteps * cell.pixelStep.y);
    float nearest = parameters.spread * cell.nearestBlocker, narrowest = (flags & cellSmooth) != 0u ? nearest : 0.0;
    if (!cell.hasLight && nearest > max(wideRadius, widePenumbraPixels * centre.pixelSize)) flags |= cellUnderFar;
    if (narrowest > gentleFraction * wideRadius) flags |= cellGentle;
    if (narrowest > wideRadius && !besideSilhouette(centre)) flags |= cellFiltered;
    return vec4(float(flags), float(cell.searched.x + cellPixels * cell.searched.y), cell.pixelStep.x, wideRadius);
}

struct CellClass { uint flags; bool underFar; ivec2 searched; float pixelStep, wideRadius; };

CellClass cellClass(ivec2 index) {
    vec4 stored = loadCellClass(index);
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
CellResult searchResult(AdaptiveParameters parameters, uint flags, bool umbra, vec4 radii, bool blocked) {
    flags |= (blocked ? cellHasShadow | blockerFound : 0u) | (umbra ? 0u : cellHasLight | openingFound);
    CellResult result = {vec2(0.0, encodeFlags(flags)), encodeRadii(parameters, radii * (umbra ? 0.0 : 1.0))};
    return result;
}

// Nine searches are pooled, so each takes half of the taps that PCSS would, and can spare more for the centre.
CONSTANT float cellCrowding = 0.7;

CellResult adaptiveSearch(AdaptiveParameters parameters, ivec2 index) {
    CellClass cell = cellClass(index);
    Receiver receiver = cellReceiver(cell, index);
    if (receiver.maxVisibility == 0.0) return searchResult(parameters, cell.flags, true, vec4(0, 0, 0, 0), false);
    float cellRadius = radiusOfCell(cellPixels, cell.pixelStep), inverseSum = 1e-30, farthest = 0.0;
    BlockerSearch search = beginSearch(receiver, parameters.spread, receiver.maxBlockerDistance, cellRadius);
    int taps = tapsForRadius(receiver, 0.5 * search.radius, (parameters.searchTaps + 1) / 2), first = 0;
    do {
        for (int i = 0; i < tapsPerBatch; ++i) {
            Tap tap = crowdedTap(receiver, first + i, taps, search.radius, cellCrowding);
            float depth = casterDepth(receiver, tap.offset), weight = addInCone(search, receiver, tap, depth, 1.0);
            inverseSum += weight / max(receiver.position.z - depth, 1e-20);
            farthest = max(farthest, weight > 0.0 ? receiver.position.z - depth : 0.0);
        }
    } while ((first += tapsPerBatch) < taps);
    float mean = meanBlockerDistance(search), harmonicMean = search.weight / inverseSum;  // which favours the near
    vec4 radii = parameters.spread * vec4(cell.underFar ? mean : harmonicMean, farthest, 0.0, 0.0);
    return searchResult(parameters, cell.flags, inUmbra(search, parameters.spread * mean, taps), radii, mean > 0.0);
}

// ---- 3. Sample each cell that lies in a wide penumbra

// The mean radii of the nine cells, and the cell's flags less those that the radii rule out.
CellResult poolRadii(AdaptiveParameters parameters, CellClass cell, ivec2 index, bool nearAndFar) {
    vec4 sum = vec4(0, 0, 0, 0), weightSum = sum;
    float tiny = cell.pixelStep > 0.0 && !cell.underFar ? 0.3 * cell.wideRadius / parameters.maxRadius : 1.0;
    for (int i = 0; i < 9; ++i) {
        ivec2 offset = ivec2(i % 3, i / 3) - 1;
        vec4 own = loadCellRadii(index + offset), weights = vec4(sign(own)) / float(1 + abs(offset.x) + abs(offset.y));
        vec2 sizes = own.xy * own.xy + vec2(tiny, 0.0), squares = sizes * sizes + 1e-20;
        if (nearAndFar) weights.xy *= vec2(1.0 / squares.x, squares.y);  // keeps the two apart, unless they are tiny
        sum += weights * own;
        weightSum += weights;
    }
    vec4 mean = sum / max(weightSum, 1e-30), radii = decodeRadii(parameters, mean);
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
vec4 sampledRadii(AdaptiveParameters parameters, CellResult pooled, ivec2 index) {
    return decodeRadii(parameters, mix(pooled.radii, loadCellRadii(index), vec4(sign(loadCellRadii(index)))));
}

// Pooling and bilinear taps blur as discs of these radii do, less a little that is needed to hide steps.
CONSTANT float poolingBlurPixels = 6.2, bilinearBlurTexels = 0.6;

// The radius that, after they have blurred it, makes a penumbra of the right width.
float beforeBlur(Receiver receiver, float radius, float pooledStep) {
    float texel = min(receiver.texelSize.x, receiver.texelSize.y);
    vec2 blurs = vec2(poolingBlurPixels * pooledStep, bilinearBlurTexels * texel);
    return min(sqrt(max(radius * radius - dot(blurs, blurs), 0.25 * radius * radius)), receiver.maxKernelRadius);
}

CONSTANT int cellMarchSteps = 3;

float marchCell(float spread, Receiver receiver, float radius, float pooledStep, int rays) {
    float seen = radius / spread, farthest = max(receiver.maxBlockerDistance, seen), open = 0.0;
    spread = min(beforeBlur(receiver, radius, pooledStep) / seen, receiver.maxKernelRadius / farthest);
    for (int ray = 0; ray < rolled(rays); ++ray) {
        Tap direction = discTap(receiver, ray, rays, spread);
        open += rayIsBlocked(receiver, direction, vec2(0.0, 0.0), farthest, cellMarchSteps, seen) ? 0.0 : 1.0;
    }
    return open / float(rays);
}

CellResult adaptiveSample(AdaptiveParameters parameters, ivec2 index) {
    CellClass cell = cellClass(index);
    CellResult result = poolRadii(parameters, cell, index, true);
    if (!isFiltered(result)) return result;
    Receiver receiver = cellReceiver(cell, index);
    float radius = sampledRadii(parameters, result, index).x, spread = max(parameters.spread, 1e-6);
    if (parameters.marchCells) {
        result.state.x = marchCell(spread, receiver, radius, cell.pixelStep, 2 * parameters.filterTaps);
    } else {
        radius = beforeBlur(receiver, radius, cell.pixelStep);
        result.state.x = filterDiscScaled(receiver, radius, 2 * parameters.filterTaps, nearBlockerFraction / spread);
    }
    return result;
}

// ---- 4. Resolve each cell against its eight neighbours

// Its visibility, and its need: no filter (0), a rough one (0.3), a smooth one (0.99), or that at its corners (1).
vec2 resolveCell(ivec2 index) {
    vec2 own = loadCellState(index);
    uint flags = decodeFlags(own.y), inAny = 0u, inAll = ~0u;
    float visibilitySum = 0.0;
    for (int i = 0; i < 9; ++i) {
        vec2 state = i == 4 ? own : loadCellState(index + ivec2(i % 3, i / 3) - 1);
        inAny |= decodeFlags(state.y);
        inAll &= decodeFlags(state.y);
        visibilitySum += state.x;
    }
    if ((inAll & cellSmooth) != 0u && (inAny & cellFiltered) != 0u) return vec2(visibilitySum / 9.0, 0.0);
    bool dark = (flags & cellHasLight) == 0u && (inAny & openingFound) == 0u;
    bool lit = (flags & cellHasShadow) == 0u && (inAny & blockerFound) == 0u;
    bool cluttered = (flags & cellBroken) != 0u && (inAny & cellFiltered) == 0u;
    return vec2(own.x, dark || lit ? 0.0 : cluttered ? 0.3 : (flags & cellGentle) != 0u ? 1.0 : 0.99);
}

// ---- 5. Upsample, or filter each pixel at a silhouette or in a narrow penumbra

bool cellNeedsFilter(ivec2 index) { return loadCellState(index).y > 0.0; }
// A host that lists the cells for a compute pass may then filter four pixels and interpolate the other twelve.
bool cellCornersSuffice(ivec2 index) { return loadCellState(index).y == 1.0; }
// A cell is sampled half a pixel past its centre.
vec2 positionInCells(ivec2 pixel) { return vec2(pixel) / float(cellPixels); }
bool litOrDark(float visibility) { return abs(visibility - 0.5) > 0.499; }

float upsampleCells(ivec2 pixel) {
    vec2 position = positionInCells(pixel) + 0.5;
    vec4 around = gatherCellVisibility(floor(position));
    float own = bilinear(around, step(0.5, fract(position)));
    return litOrDark(own) ? own : bilinear(around, fract(position));
}

int tapsOnScreen(AdaptiveParameters parameters, Receiver receiver, float radius) {
    const float tapsPerPixel = 2.5;  // of radius, since no noise hides banding; leaves and bars hide it well enough
    float wanted = min(tapsPerPixel * radius / (receiver.pixelSize * max(-receiver.normal.z, 0.5)), 1e4);
    bool cluttered = loadCellState(receiver.pixel / cellPixels).y < 0.5;
    return clamp(cluttered ? 0 : int(wanted), 5 * parameters.filterTaps / 4, 4 * parameters.filterTaps);
}

// Interpolated, but not toward the 0 of a cell outside the penumbra, which would harden a faint wire's shadow.
vec4 radiiAtPixel(AdaptiveParameters parameters, ivec2 pixel) {
    vec4 own = loadCellRadii(pixel / cellPixels);
    return decodeRadii(parameters, clamp(sampleCellRadii(positionInCells(pixel)), 0.7 * own, 8.0 * own));
}

float adaptiveFilter(AdaptiveParameters parameters, Receiver receiver, out float radius) {
    receiver.rotation = vec2(1.0, 0.0);
    vec4 radii = radiiAtPixel(parameters, receiver.pixel);
    radius = correctedRadius(receiver, radii.x, parameters.spread, casterDepth(receiver, vec2(0.0, 0.0)));
    // A narrow filter cuts a bright halo out of a wide penumbra, so one of this many times its radius is filtered too.
    const float farRadiusRatio = 1.15;
    int filters = radii.y > max(farRadiusRatio * radius, widePenumbraPixels * receiver.pixelSize) ? 2 : 1, far = 0;
    float lit = 1.0, nearBias = nearBlockerFraction / max(parameters.spread, 1e-6);
    do {
        float reach = far == 0 ? beforeBlur(receiver, radius, 0.0) : radii.y;
        int taps = tapsOnScreen(parameters, receiver, reach) >> far;
        lit = min(lit, filterDiscScaled(receiver, reach, taps, far == 0 ? nearBias : 0.0));
        receiver.bias = max(receiver.bias, nearBias * radii.y);
    } while (++far < filters && lit > 0.0);
    return lit;
}

// Where blockers overlap, pixels and cells can disagree. So a cell in a wide penumbra fades into those that need no
// filter, or the border would show as steps. Its neighbours' needs are 0 or nearly 1, so their mean is the weight.
float fadeIntoCells(ivec2 pixel, float lit) {
    vec2 around = sampleCellState(positionInCells(pixel));
    return litOrDark(loadCellState(pixel / cellPixels).x) ? lit : mix(lit, around.x, min(2.0 - 2.0 * around.y, 1.0));
}
