// Adaptive: PCSS once for each 4x4 cell of pixels, and at each pixel only where that is not enough.
//
//   camera depth, shadow map
//   [classifyPass]  1/4 x 1/4   takes one hard tap for each pixel, and notes the cell's shape
//   [searchPass]    1/4 x 1/4   searches each cell for blockers
//   [samplePass]    1/4 x 1/4   pools the radii of 3x3 cells, and filters the cell if its penumbra is wide
//   [resolvePass]   1/4 x 1/4   pools their visibility, and decides which need work at each pixel
//   [classifiedVisibility], or where a pixel needs a filter [visibility] --> mask
#include "parts/cell_passes.h"
#include "parts/ray_march.h"

CellResult searchCell(ivec2 index) {
    CellClass cell = cellClass(index);
    Receiver receiver = cellReceiver(cell, index);
    if (receiver.maxVisibility == 0.0) return searchResult(cell.flags, true, vec4(0, 0, 0, 0), false);
    float cellRadius = radiusOfCell(cellPixels, cell.pixelStep), inverseSum = 1e-30, farthest = 0.0;
    BlockerSearch search = beginSearch(receiver, frame.spread, receiver.maxBlockerDistance, cellRadius);
    int taps = tapsForRadius(receiver, 0.5 * search.radius, cellSearchTaps);
    for (int first = 0; first < taps; first += tapsPerBatch) {
        for (int i = 0; i < tapsPerBatch; ++i) {
            Tap tap = crowdedTap(receiver, first + i, taps, search.radius, cellCrowding);
            float depth = casterDepth(receiver, tap.offset), weight = addInCone(search, receiver, tap, depth, 1.0);
            inverseSum += weight / max(receiver.position.z - depth, 1e-20);
            farthest = max(farthest, weight > 0.0 ? receiver.position.z - depth : 0.0);
        }
    }
    float mean = meanBlockerDistance(search), harmonicMean = search.weight / inverseSum;  // which favours the near
    vec4 radii = frame.spread * vec4(cell.underFar ? mean : harmonicMean, farthest, 0.0, 0.0);
    return searchResult(cell.flags, inUmbra(search, frame.spread * mean, taps), radii, mean > 0.0);
}

const int cellMarchSteps = 3;

float marchCell(float spread, Receiver receiver, float radius, float pooledStep, int rays) {
    float seen = radius / spread, farthest = max(receiver.maxBlockerDistance, seen), open = 0.0;
    spread = min(beforeBlur(receiver, radius, pooledStep) / seen, receiver.maxKernelRadius / farthest);
    for (int ray = 0; ray < rolled(rays); ++ray) {
        Tap direction = discTap(receiver, ray, rays, spread);
        open += rayIsBlocked(receiver, direction, vec2(0.0, 0.0), farthest, cellMarchSteps, seen) ? 0.0 : 1.0;
    }
    return open / float(rays);
}

CellResult sampleCell(ivec2 index) {
    CellClass cell = cellClass(index);
    CellResult result = poolRadii(cell, index, true);
    if (!isFiltered(result)) return result;
    Receiver receiver = cellReceiver(cell, index);
    float radius = sampledRadii(result, index).x, spread = max(frame.spread, 1e-6);
#if MARCH_CELLS
    result.state.x = marchCell(spread, receiver, radius, cell.pixelStep, 2 * FILTER_TAPS);
#else
    radius = beforeBlur(receiver, radius, cell.pixelStep);
    result.state.x = filterDiscScaled(receiver, radius, 2 * FILTER_TAPS, nearBlockerFraction / spread);
#endif
    return result;
}

void searchPass(ivec2 index, out vec4 state, out vec4 radii) {
    storeResult(searchCell(index), state, radii);
}

void samplePass(ivec2 index, out vec4 state, out vec4 radii) {
    storeResult(sampleCell(index), state, radii);
}

float visibility(Receiver receiver) {
    receiver.rotation = vec2(1.0, 0.0);
    vec4 radii = radiiAtPixel(receiver.pixel);
    float nearRadius = correctedRadius(receiver, radii.x, casterDepth(receiver, vec2(0.0)));
    shownPenumbra = nearRadius;

    // A narrow filter cuts a bright halo out of a wide penumbra, so one of this many times its radius is filtered too.
    const float farRadiusRatio = 1.15;
    int filters = radii.y > max(farRadiusRatio * nearRadius, widePenumbraPixels * receiver.pixelSize) ? 2 : 1;
    float nearBias = nearBlockerFraction / max(frame.spread, 1e-6);
    float lit = 1.0;
    for (int i = 0; i < filters && lit > 0.0; ++i) {
        bool isNear = i == 0;
        float radius = isNear ? beforeBlur(receiver, nearRadius, 0.0) : radii.y;
        int taps = tapsOnScreen(receiver, radius) / (isNear ? 1 : 2);
        lit = min(lit, filterDiscScaled(receiver, radius, taps, isNear ? nearBias : 0.0));
        receiver.bias = max(receiver.bias, nearBias * radii.y);
    }
#if CLASSIFIED
    return fadeIntoCells(receiver.pixel, lit);
#else
    return lit;
#endif
}
