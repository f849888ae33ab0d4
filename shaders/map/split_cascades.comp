// Step 2. Divides the bins among the cascades so that the mean texel, in pixels, is least; with a shared atlas,
// so that a given mean takes the fewest texels. It is dynamic programming, with one invocation for each bin at
// which a cascade could end.
#include "describe_cascade.glsl"

layout(local_size_x = DISTANCE_BINS) in;

// The last frame's splits stay until they cost this much more than the best.
const float splitHysteresis = 1.1;
// Far pixels hold more edges than near ones, so their texels count for more than their size in pixels.
const float distanceExponent = 0.75;
// Culling and drawing the casters once more weighs as much as this many tiles.
const float tilesPerCascade = 0.25;

shared vec4 rectangles[DISTANCE_BINS];
shared float weights[DISTANCE_BINS];
// The height of the view at each bin's distance, summed with those weights.
shared float weightedHeight;
// Of serving every bin up to this one with one cascade, with two, and so on.
shared float leastCosts[MAX_CASCADES][DISTANCE_BINS];
shared int lastStarts[MAX_CASCADES][DISTANCE_BINS];
shared int firstUsed;
shared int lastUsed;

// A cascade's extent, times its weight. `rectangle` and `weight` are of the bins from `start` on.
vec2 coarseness(vec4 rectangle, float weight, int start) {
    for (int bin = max(start - builder.overlapBins, 0); bin < start; ++bin) {
        rectangle = unitedRectangles(rectangle, rectangles[bin]);
        weight += SHARED_ATLAS == 1 ? 0.5 * weights[bin] : 0.0;  // or the seam could fade into a tiny tile
    }
    return weight > 0.0 ? weight / weightedHeight * (rectangle.zw - rectangle.xy) : vec2(0.0);
}

float cost(vec2 coarseness) {
    float sum = coarseness.x + coarseness.y;
    return SHARED_ATLAS == 1 && sum > 0.0 ? tilesWanted(coarseness) + tilesPerCascade : sum;
}

void findBestStart(int cascade, int last) {
    vec4 rectangle = vec4(huge, huge, -huge, -huge);
    float weight = 0.0;
    float least = huge;
    int best = firstUsed;
    for (int start = last; start >= firstUsed; --start) {
        rectangle = unitedRectangles(rectangle, rectangles[start]);
        weight += weights[start];
        float before = start == firstUsed ? 0.0 : cascade == 0 ? huge : leastCosts[max(cascade - 1, 0)][start - 1];
        float total = before + cost(coarseness(rectangle, weight, start));
        best = total < least ? start : best;
        least = min(least, total);
    }
    leastCosts[cascade][last] = least;
    lastStarts[cascade][last] = best;
}

vec2 coarsenessOf(int cascade, ivec4 ends) {
    vec4 rectangle = vec4(huge, huge, -huge, -huge);
    float weight = 0.0;
    int start = cascade == 0 ? firstUsed : ends[cascade - 1];
    for (int bin = start; bin < min(ends[cascade], lastUsed + 1); ++bin) {
        rectangle = unitedRectangles(rectangle, rectangles[bin]);
        weight += weights[bin];
    }
    return coarseness(rectangle, weight, start);
}

float costOf(ivec4 ends) {
    float total = 0.0;
    for (int cascade = 0; cascade < frame.cascadeCount; ++cascade) total += cost(coarsenessOf(cascade, ends));
    return total;
}

ivec4 chooseEnds() {
    ivec4 ends = ivec4(DISTANCE_BINS);
    int end = lastUsed + 1;
    for (int cascade = frame.cascadeCount - 1; cascade > 0 && end > firstUsed; --cascade) {
        end = lastStarts[cascade][end - 1];
        if (end > firstUsed) ends = ivec4(end, ends.xyz);
    }
    ivec4 previous;
    for (int i = 0; i < MAX_CASCADES; ++i) previous[i] = fitted.splits[i] < 0.5 * huge ? binOf(1.01 * fitted.splits[i]) : DISTANCE_BINS;
    return builder.hasHistory != 0 && costOf(previous) < splitHysteresis * costOf(ends) ? previous : ends;
}

Room roomOf(int cascade, ivec4 ends) {
    vec4 tiles;
    vec4 aspects;
    for (int i = 0; i < MAX_CASCADES; ++i) {
        vec2 own = coarsenessOf(i, ends);
        tiles[i] = i > 0 && ends[i - 1] == DISTANCE_BINS ? 0.0 : tilesWanted(own);
        aspects[i] = clamp((own.x + 1e-20) / (own.y + 1e-20), 1.0 / maxAspect, maxAspect);
    }
    return SHARED_ATLAS == 1 ? sharedRoom(cascade, tiles, aspects) : equalRoom(cascade);
}

shared ivec4 chosenEnds;

void main() {
    int bin = int(gl_LocalInvocationIndex);
    Box box = unordered(work.bins[bin].receivers);
    rectangles[bin] = vec4(box.low.xy, box.high.xy);
    weights[bin] = float(work.bins[bin].weight) * exp2(-distanceExponent * float(bin) / binsPerOctave);
    if (bin == 0) {
        firstUsed = DISTANCE_BINS;
        lastUsed = -1;
    }
    barrier();
    if (weights[bin] > 0.0) {
        atomicMin(firstUsed, bin);
        atomicMax(lastUsed, bin);
    }
    barrier();
    if (bin == 0) {
        float sum = 0.0;
        for (int i = firstUsed; i <= lastUsed; ++i) sum += weights[i] * binStart(i);
        weightedHeight = sum * frame.pixelAngle * frame.screenSize.y;
    }
    barrier();
    for (int cascade = 0; cascade < frame.cascadeCount; ++cascade) {
        if (bin <= lastUsed) findBestStart(cascade, bin);
        barrier();
    }
    if (bin == 0) chosenEnds = chooseEnds();
    barrier();
    int inUse = 1 + int(dot(vec4(lessThan(chosenEnds, ivec4(DISTANCE_BINS))), vec4(1.0)));
    if (bin == 0) work.cascadesInUse = inUse;
    if (bin < NODE_DISPATCHES) work.dispatches[bin].cascades = uint(inUse);
    if (bin < MAX_CASCADES) {
        int start = bin == 0 ? 0 : chosenEnds[bin - 1];
        int firstBin = start == DISTANCE_BINS ? start : max(start - builder.overlapBins, 0);
        describeCascade(bin, firstBin, chosenEnds[bin], ivec2(firstUsed, lastUsed), roomOf(bin, chosenEnds));
        // A little short, so that rounding sends no pixel of the next bin here.
        fitted.splits[bin] = 0.999 * binStart(chosenEnds[bin]);
        fitted.cascades[bin].servedDistances = vec2(binStart(firstBin), binStart(chosenEnds[bin]));
    }
}
