// Wojciech Sterna's penumbra mask (2018): PCSS whose blocker search runs at a fraction of the resolution.
//
//   [searchPass]          a texel for each cell of pixels: radius, has shadow, has light, pixel size
//   [blurPass] x, then y  the same
//   [visibility]          each pixel --> mask
//
// Telling which cells are wholly lit or dark is our addition. Their pixels take classifiedVisibility() instead.
#include "parts/blocker_search.h"
#include "parts/cells.h"

// Sterna's blur is a 7x7 Gaussian with this sigma.
const int blurRadiusCells = 3;
const float blurSigma = 3.0;
// A surface a tenth nearer or farther keeps almost none of its weight, going by the log2 of its pixels' size.
const float blurDepthTolerance = 0.1375;
const float otherSurfaceWeight = 0.01;

// "Has shadow" and "has light". A sparse search can miss either, so what one finds counts for its neighbours too.
const float foundInCell = 0.25;
const float foundBySearch = 1.0;
// It counts one cell farther for each this many cells of its penumbra's radius.
const float wideCellsPerStep = 1.5;
// Tells a blocker at no distance from none.
const float minStoredRadius = 1e-4;

// The last pass's result, clamped to the edge.
vec4 loadPenumbraMask(ivec2 cell) {
    return LOAD(penumbraMask, clampedTo(screenSizeOver(CELL_PIXELS), cell));
}

#if SMALL_SEARCH_MAP
// The map at half its size takes one texel of each four, since a mean of depths lies on no surface.
// Alternating corners leave it unshifted as a whole.
vec4 smallMapPass(ivec2 texel) {
    vec2 uv = (vec2(2 * texel + (texel.yx & 1)) + 0.5) / frame.mapSize;
    return splat(readMap(uv, 0, 0.0));
}
#endif

float searchDepth(Receiver receiver, vec2 offset) {
#if SMALL_SEARCH_MAP
    // Its texels are twice as wide, so a receiver needs more bias against it.
    return depthFromStored(receiver, READ(smallSearchMap, mapUv(receiver, offset), 0.0).r) + receiver.bias;
#else
    return casterDepth(receiver, offset);
#endif
}

vec4 searchCell(ivec2 index) {
    vec4 result = vec4(0.0, 0.0, 0.0, 0.0);
    Receiver receiver = receiverAt(index * CELL_PIXELS + CELL_PIXELS / 2);
    float cellRadius = 0.0;
#if EARLY_OUT
    Cell cell = classifyCell(index, CELL_PIXELS, receiver);
    cellRadius = radiusOfCell(CELL_PIXELS, cell.pixelStep);
    result.gb = foundInCell * vec2(cell.hasShadow ? 1.0 : 0.0, cell.hasLight ? 1.0 : 0.0);
#endif
    result.a = log2(max(receiver.pixelSize, 1e-30));
    if (receiver.viewDistance == 0.0) return result;
#if EARLY_OUT
    if (receiver.maxVisibility == 0.0) return result;
#endif

    receiver.rotation = noiseRotation(receiver.pixel, receiver.viewDistance, index);
    receiver.lightCentre = vec2(0.0);  // the cell's other pixels may have other horizons
    float spread = kernelScale * frame.spread;
    BlockerSearch search = beginSearch(receiver, spread, receiver.maxBlockerDistance, cellRadius);
    for (int i = 0; i < SEARCH_TAPS; ++i) {
        search.radius = pacedSearchRadius(search, i);
#if CONE_SEARCH
        Tap tap = crowdedTap(receiver, i, SEARCH_TAPS, search.radius, 0.0);
        addInCone(search, receiver, tap, searchDepth(receiver, tap.offset), 1.0);
#else
        Tap tap = discTap(receiver, i, SEARCH_TAPS, search.radius);
        addEvenly(search, receiver, tap, searchDepth(receiver, tap.offset));
#endif
    }
    float radius = penumbraRadius(receiver, meanBlockerDistance(search));
    bool blocked = search.weight > 0.0, umbra = inUmbra(search, kernelScale * radius, SEARCH_TAPS);
    result.gb = max(result.gb, foundBySearch * vec2(blocked ? 1.0 : 0.0, umbra ? 0.0 : 1.0));
    result.r = radius / frame.maxRadius;
#if IGNORE_UNBLOCKED
    // The umbra has no weight either, or it would widen the penumbrae in front of it. A mean of roots
    // favours the narrow penumbrae, where a wrong radius shows most.
    result.r = blocked && !umbra ? max(sqrt(result.r), minStoredRadius) : 0.0;
#else
    result.r = blocked ? result.r : UNBLOCKED_RADIUS;
#endif
    return result;
}

// An interleaved mask searches one pixel of each 2x2 in a frame, the diagonal ones first.
ivec2 searchedPixel() {
    return ivec2(frame.phase & 1, (frame.phase ^ (frame.phase >> 1)) & 1);
}

vec4 searchPass(ivec2 texel) {
#if INTERLEAVED
    return searchCell(2 * texel + searchedPixel());
#else
    return searchCell(texel);
#endif
}

#if INTERLEAVED
// A mask of the screen's size, from this frame's quarter of the pixels and what the last frame had.
void interleavePass(ivec2 pixel, out vec4 penumbra, out vec4 distances) {
    float viewDistance = viewDistanceAt(pixel);
    distances = splat(viewDistance);
    vec4 fresh = LOAD(searchedMask, pixel / 2);
    penumbra = fresh;

    ivec2 before;
    float distanceBefore;
    if (all(equal(pixel & 1, searchedPixel()))) return;
    if (!reproject(pixel, viewDistance, before, distanceBefore)) return;
    if (!sameDistance(distanceBefore, LOAD(lastDistances, before).r)) return;
    penumbra = LOAD(lastMask, before);

    // Depth cannot tell that a caster has moved, but the pixel that was searched beside this one can.
    const float sameRadius = 0.1;
    if (frame.objectsMoved != 0) {
        penumbra.r = abs(penumbra.r - fresh.r) < sameRadius * fresh.r ? penumbra.r : fresh.r;
        penumbra.gb = max(penumbra.gb, fresh.gb);
    }
}
#endif

float decodeMaskRadius(float stored) {
#if IGNORE_UNBLOCKED
    stored *= stored;
#endif
    return stored * frame.maxRadius;
}

// One direction of the blur. With `maximum` it is Sterna's max filter, which only ever widens a penumbra.
vec4 blurPass(ivec2 index, ivec2 direction, bool maximum) {
    vec4 centre = loadPenumbraMask(index), result = centre;
    float cellWidth = exp2(result.a) * float(CELL_PIXELS), stride = 1.0;
#if BLUR_BY_DISTANCE
    // Far away the blur narrows, so that it spans no more of the world than the widest penumbra does.
    stride = clamp(frame.maxRadius / cellWidth, 1.0, float(blurRadiusCells)) / float(blurRadiusCells);
#endif
    float sum = 0.0, largest = 0.0, weights = 0.0;
    for (int i = -blurRadiusCells; i <= blurRadiusCells; ++i) {
        int cells = abs(i) == 1 ? i : int(round(float(i) * stride));
        vec4 neighbour = i == 0 ? centre : loadPenumbraMask(index + direction * cells);
        float weight = exp(-float(i * i) / (2.0 * blurSigma * blurSigma));
#if IGNORE_UNBLOCKED
        weight = neighbour.r > 0.0 ? weight : 0.0;
#endif
#if DEPTH_AWARE_BLUR
        weight *= abs(neighbour.a - centre.a) < blurDepthTolerance ? 1.0 : otherSurfaceWeight;
#endif
        sum += weight * neighbour.r;
        weights += weight;
        largest = max(largest, neighbour.r);
        // The wider a penumbra, the more of it a search can miss.
        float radiusCells = decodeMaskRadius(neighbour.r) / cellWidth;
        bool near = abs(i) == 1 || radiusCells > wideCellsPerStep * float(abs(i));
        if (i != 0 && near) result.gb = max(result.gb, step(foundBySearch, neighbour.gb));
    }
    result.r = maximum ? largest : sum / max(weights, 1e-6);
    return result;
}

bool pixelNeedsFilter(ivec2 pixel) {
    vec4 cell = loadPenumbraMask(pixel / CELL_PIXELS);
    return cell.g > 0.0 && cell.b > 0.0;
}

float classifiedVisibility(ivec2 pixel) {
    return loadPenumbraMask(pixel / CELL_PIXELS).b > 0.0 ? 1.0 : 0.0;
}

// A tile is 4x4 pixels.
bool tileNeedsFilter(ivec2 tile) {
    bool needed = false;
    for (int y = 0; y < 4; y += CELL_PIXELS) {
        for (int x = 0; x < 4; x += CELL_PIXELS) {
            needed = needed || pixelNeedsFilter(4 * tile + ivec2(x, y));
        }
    }
    return needed;
}

// Its noise would smear if a tile's corners stood for the rest.
bool cornersSuffice(ivec2 tile) {
    return false;
}

// A wide filter would count a low railing far off to its side, although that hides none of the light. So a tap may
// ignore what is nearer than this fraction of the distance at which a blocker there would begin to hide some.
// That is scaled by the light that the inner taps see, or the walls of a room would leak.
const float nearBlockerFraction = 0.6;

float visibility(Receiver receiver) {
    vec2 uv = (vec2(receiver.pixel) + 0.5) / vec2(CELL_PIXELS * screenSizeOver(CELL_PIXELS));
    float radius = decodeMaskRadius(FILTER(penumbraMask, uv, 0.0).r);
#if CONTACT_TRACE
    float depthAtCentre = casterDepth(receiver, vec2(0.0));
    radius = correctedRadius(receiver, radius, depthAtCentre);
    shownPenumbra = radius;

    // This is filterDisc(), but it ignores low blockers off to the side; see nearBlockerFraction. With one radius,
    // ignoring them from the first tap on leaves halos, so a lit centre counts for half.
    float nearBias = nearBlockerFraction / max(frame.spread, 1e-6);
    float leastBias = receiver.biasPerOffset;
    float litAtCentre = 0.5 * step(receiver.position.z - receiver.bias, depthAtCentre);
    radius = min(radius, receiver.maxKernelRadius);
    float sum = 0.0;
    for (int i = 0; i < FILTER_TAPS; ++i) {
        if (i % tapsPerBatch == 0) {
            receiver.biasPerOffset = max(leastBias, nearBias * (i > 0 ? sum / float(i) : litAtCentre));
        }
        radius = pacedBy(sum, i, radius);
        sum += tapVisibility(receiver, discTap(receiver, i, FILTER_TAPS, radius));
    }
    return sum / float(FILTER_TAPS);
#else
    shownPenumbra = radius;
    return filterDisc(receiver, radius, FILTER_TAPS);
#endif
}
