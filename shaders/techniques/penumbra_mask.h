// Wojciech Sterna's penumbra mask (2018): PCSS whose blocker search runs at a fraction of the resolution.
//
//   [maskSearch]          1/4 x 1/4, RGBA16F: radius, has shadow, has light, pixel size
//   [maskBlur] x, then y  the same
//   [maskVisibility]      each pixel --> mask
//
// `classify` is our addition: where maskNeedsFilter is false, a pixel takes maskClassifiedVisibility instead.
#include "common.h"

struct MaskParameters {
    float spread;
    float maxRadius;   // of any penumbra in the scene; radii are stored as fractions of it
    int cellPixels;    // 1, 2 or 4: a texel of the mask, in pixels
    int searchTaps;
    int filterTaps;
    float kernelScale;      // widens the search, so that a blurred penumbra does not end abruptly
    float unblockedRadius;  // stored where nothing blocks: 0 or 1
    bool ignoreUnblocked;   // give those cells no weight in the blur
    bool coneSearch;        // count only blockers in the cone toward the light; Sterna counts the whole disc
    bool classify;          // find the cells that are wholly lit or dark
    bool depthAwareBlur;
    bool blurByDistance;
    bool limitAtContacts;
};

// The tap pattern's rotation, for a texel of the mask.
vec2 cellRotation(Receiver receiver, ivec2 cell);
// casterDepth, or the same from a smaller copy of the map.
float searchDepth(Receiver receiver, vec2 offset);
// The last pass's result: one texel, clamped to the edge, and the bilinear value at a pixel.
vec4 loadPenumbraMask(ivec2 cell);
vec4 samplePenumbraMask(ivec2 pixel);

// Sterna's blur is a 7x7 Gaussian with this sigma.
CONSTANT int blurRadiusCells = 3;
CONSTANT float blurSigma = 3.0;
// A surface a tenth nearer or farther keeps almost none of its weight, going by the log2 of its pixels' size.
CONSTANT float blurDepthTolerance = 0.1375, otherSurfaceWeight = 0.01;

// "Has shadow" and "has light". A sparse search can miss either, so what one finds counts for its neighbours too.
CONSTANT float foundInCell = 0.25, foundBySearch = 1.0;
// It counts one cell farther for each this many cells of its penumbra's radius.
CONSTANT float wideCellsPerStep = 1.5;
// Tells a blocker at no distance from none.
CONSTANT float minStoredRadius = 1e-4;

vec4 maskSearch(MaskParameters parameters, ivec2 index) {
    vec4 result = vec4(0.0, 0.0, 0.0, 0.0);
    Receiver receiver = receiverAt(index * parameters.cellPixels + parameters.cellPixels / 2);
    float cellRadius = 0.0;
    if (parameters.classify) {
        Cell cell = classifyCell(index, parameters.cellPixels, receiver);
        cellRadius = radiusOfCell(parameters.cellPixels, cell.pixelStep.x);
        result.gb = foundInCell * vec2(cell.hasShadow ? 1.0 : 0.0, cell.hasLight ? 1.0 : 0.0);
    }
    result.a = log2(max(receiver.pixelSize, 1e-30));
    if (receiver.viewDistance == 0.0) return result;
    if (parameters.classify) {
        if (receiver.maxVisibility == 0.0) return result;
    }

    receiver.rotation = cellRotation(receiver, index);
    float spread = parameters.kernelScale * parameters.spread;
    BlockerSearch search = beginSearch(receiver, spread, receiver.maxBlockerDistance, cellRadius);
    for (int i = 0; i < parameters.searchTaps; ++i) {
        search.radius = pacedSearchRadius(search, i);
        if (parameters.coneSearch) {
            Tap tap = crowdedTap(receiver, i, parameters.searchTaps, search.radius, 0.0);
            addInCone(search, receiver, tap, searchDepth(receiver, tap.offset), 1.0);
        } else {
            Tap tap = discTap(receiver, i, parameters.searchTaps, search.radius);
            addEvenly(search, receiver, tap, searchDepth(receiver, tap.offset));
        }
    }
    float radius = penumbraRadius(receiver, meanBlockerDistance(search));
    bool blocked = search.weight > 0.0, umbra = inUmbra(search, parameters.kernelScale * radius, parameters.searchTaps);
    result.gb = max(result.gb, foundBySearch * vec2(blocked ? 1.0 : 0.0, umbra ? 0.0 : 1.0));
    result.r = radius / parameters.maxRadius;
    if (parameters.ignoreUnblocked) {
        // The umbra has no weight either, or it would widen the penumbrae in front of it. A mean of roots
        // favours the narrow penumbrae, where a wrong radius shows most.
        result.r = blocked && !umbra ? max(sqrt(result.r), minStoredRadius) : 0.0;
    } else {
        result.r = blocked ? result.r : parameters.unblockedRadius;
    }
    return result;
}

float decodeMaskRadius(MaskParameters parameters, float stored) {
    if (parameters.ignoreUnblocked) {
        stored *= stored;
    }
    return stored * parameters.maxRadius;
}

// One direction of the blur. With `maximum` it is Sterna's max filter, which only ever widens a penumbra.
vec4 maskBlur(MaskParameters parameters, ivec2 index, ivec2 direction, bool maximum) {
    vec4 centre = loadPenumbraMask(index), result = centre;
    float cellWidth = exp2(result.a) * float(parameters.cellPixels), stride = 1.0;
    if (parameters.blurByDistance) {
        // Far away the blur narrows, so that it spans no more of the world than the widest penumbra does.
        stride = clamp(parameters.maxRadius / cellWidth, 1.0, float(blurRadiusCells)) / float(blurRadiusCells);
    }
    float sum = 0.0, largest = 0.0, weights = 0.0;
    for (int i = -blurRadiusCells; i <= blurRadiusCells; ++i) {
        int cells = abs(i) == 1 ? i : int(round(float(i) * stride));
        vec4 neighbour = i == 0 ? centre : loadPenumbraMask(index + direction * cells);
        float weight = exp(-float(i * i) / (2.0 * blurSigma * blurSigma));
        if (parameters.ignoreUnblocked) {
            weight = neighbour.r > 0.0 ? weight : 0.0;
        }
        if (parameters.depthAwareBlur) {
            weight *= abs(neighbour.a - centre.a) < blurDepthTolerance ? 1.0 : otherSurfaceWeight;
        }
        sum += weight * neighbour.r;
        weights += weight;
        largest = max(largest, neighbour.r);
        // The wider a penumbra, the more of it a search can miss.
        float radiusCells = decodeMaskRadius(parameters, neighbour.r) / cellWidth;
        bool near = abs(i) == 1 || radiusCells > wideCellsPerStep * float(abs(i));
        if (i != 0 && near) result.gb = max(result.gb, step(foundBySearch, neighbour.gb));
    }
    result.r = maximum ? largest : sum / max(weights, 1e-6);
    return result;
}

bool maskNeedsFilter(ivec2 index) {
    vec4 cell = loadPenumbraMask(index);
    return cell.g > 0.0 && cell.b > 0.0;
}

float maskClassifiedVisibility(MaskParameters parameters, ivec2 pixel) {
    return loadPenumbraMask(pixel / parameters.cellPixels).b > 0.0 ? 1.0 : 0.0;
}

// With one radius, ignoring near blockers from the first tap on leaves halos, so a lit centre counts for half.
float maskVisibility(MaskParameters parameters, Receiver receiver, out float radius) {
    radius = decodeMaskRadius(parameters, samplePenumbraMask(receiver.pixel).r);
    float nearBias = 0.0, least = receiver.biasPerOffset, sum = 0.0, centre = 0.0;
    if (parameters.limitAtContacts) {
        radius = correctedRadius(receiver, radius, parameters.spread, casterDepth(receiver, vec2(0.0, 0.0)));
        centre = 0.5 * step(receiver.position.z - receiver.bias, casterDepth(receiver, vec2(0.0, 0.0)));
        nearBias = nearBlockerFraction / max(parameters.spread, 1e-6);
    }
    float reach = min(radius, receiver.maxKernelRadius);
    for (int i = 0; i < parameters.filterTaps; ++i) {
        if (i % tapsPerBatch == 0) receiver.biasPerOffset = max(least, nearBias * (i > 0 ? sum / float(i) : centre));
        reach = pacedBy(sum, i, reach);
        sum += tapVisibility(receiver, discTap(receiver, i, parameters.filterTaps, reach));
    }
    return sum / float(parameters.filterTaps);
}
