// Step 2, for a lamp. Each face is one cascade. A lamp's texels grow with distance from the lamp and not from the
// camera, so the cascades that are left are close-ups: each takes the nearest receivers from one that is too coarse.
// The splits are chosen greedily, with one invocation for each bin at which a close-up could end.
#include "describe_cascade.glsl"

layout(local_size_x = DISTANCE_BINS) in;

// A close-up draws casters once more, so it must make the view's mean texel finer by this many pixels.
const float leastGainPixels = 0.1;
// The gain of a split that the last frame had counts this many times.
const float splitHysteresis = 1.5;

shared vec4 rectangles[DISTANCE_BINS];
// The pixels that a unit of light space spans in each bin, times the bin's fraction of the view.
shared float weights[DISTANCE_BINS];
shared uint totalWeight;
// Each cascade's first bin, and one past its last.
shared ivec2 spans[MAX_LAMP_CASCADES];
// The bits of the greatest gain, with its bin in the lowest byte.
shared uint bestSplits[MAX_LAMP_CASCADES];

// The view distance at which a face's bin begins. Those before its first and after its last are 0 and endless.
float distanceOfBin(int bin, int face) {
    int place = bin - face * binsPerFace;
    return place <= 0 ? 0.0 : binStart(place * CUBE_FACES);
}

// What one cascade for these bins adds to the view's mean texel, in pixels.
float coarseness(int first, int end) {
    vec4 rectangle = vec4(huge, huge, -huge, -huge);
    float weight = 0.0;
    for (int bin = first; bin < end; ++bin) {
        rectangle = unitedRectangles(rectangle, rectangles[bin]);
        weight += weights[bin];
    }
    return weight > 0.0 ? weight * dot(rectangle.zw - rectangle.xy, vec2(0.5 / builder.tileSize)) : 0.0;
}

int cascadeHolding(int bin, int cascades) {
    int holder = -1;
    for (int i = 0; i < cascades; ++i) holder = bin >= spans[i].x && bin < spans[i].y ? i : holder;
    return holder;
}

bool wasSplitAt(int bin) {
    int face = bin / binsPerFace;
    bool found = false;
    for (int i = faceCount; i < frame.cascadeCount; ++i) {
        bool sameEnd = abs(fitted.cascades[i].servedDistances.y - distanceOfBin(bin, face)) < 0.01 * distanceOfBin(bin, face);
        found = found || (sameEnd && int(fitted.cascades[i].face) == face);
    }
    return found && builder.hasHistory != 0;
}

// Of ending one more close-up at this bin.
float gainOfSplit(int bin, int cascades) {
    int holder = cascadeHolding(bin, cascades);
    if (holder < 0 || bin == spans[holder].x) return 0.0;
    ivec2 span = spans[holder];
    return coarseness(span.x, span.y) - coarseness(span.x, bin) - coarseness(bin, span.y);
}

void main() {
    int bin = int(gl_LocalInvocationIndex);
    if (bin == 0) totalWeight = 0u;
    if (bin < MAX_LAMP_CASCADES) {
        spans[bin] = bin < faceCount ? ivec2(bin, bin + 1) * binsPerFace : ivec2(0);
        bestSplits[bin] = 0u;
    }
    barrier();
    atomicAdd(totalWeight, work.bins[bin].weight);
    barrier();
    Box box = unordered(work.bins[bin].receivers);
    float viewDistance = binStart(bin % binsPerFace * CUBE_FACES + CUBE_FACES / 2);
    float pixelSize = viewDistance * frame.pixelAngle * magnificationAt(box.high.z);
    rectangles[bin] = vec4(box.low.xy, box.high.xy);
    weights[bin] = work.bins[bin].weight == 0u ? 0.0 : float(work.bins[bin].weight) / float(totalWeight) / pixelSize;
    float hysteresis = wasSplitAt(bin) ? splitHysteresis : 1.0;
    barrier();

    for (int closeUp = faceCount; closeUp < frame.cascadeCount; ++closeUp) {
        float gain = hysteresis * gainOfSplit(bin, closeUp);
        if (gain > leastGainPixels) atomicMax(bestSplits[closeUp], floatBitsToUint(gain) & ~255u | uint(bin));
        barrier();
        if (bin == 0 && bestSplits[closeUp] != 0u) {
            int split = int(bestSplits[closeUp] & 255u);
            int holder = cascadeHolding(split, closeUp);
            spans[closeUp] = ivec2(spans[holder].x, split);
            spans[holder].x = split;
        }
        barrier();
    }

    if (bin < MAX_LAMP_CASCADES) {
        ivec2 span = spans[bin];
        int face = span.x / binsPerFace;
        int first = max(span.x - 1, face * binsPerFace);  // it serves the seam too
        describeCascade(bin, first, span.y, ivec2(0, DISTANCE_BINS - 1), equalRoom(bin));
        fitted.cascades[bin].face = float(face);
        fitted.cascades[bin].servedDistances = vec2(distanceOfBin(first, face), distanceOfBin(span.y, face));
    }
    if (bin == 0) fitted.splits = vec4(huge);
    if (bin < NODE_DISPATCHES) {
        int inUse = faceCount;
        while (inUse < frame.cascadeCount && spans[inUse].y > 0) ++inUse;
        work.dispatches[bin].cascades = uint(inUse);
    }
}
