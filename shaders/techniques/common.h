// What every technique shares: the receiver, the hooks that a host defines, and a disc filter.
//
// The techniques are written in the subset that GLSL and HLSL have in common, with GLSL's names.
//
// Lengths are in light space: x and y run across the light, z runs along it, and a blocker at distance d
// casts a penumbra of radius spread * d. For a sun that is the world, rotated, and spread is
// tan(diameter / 2).
#ifndef PENUMBRA_COMMON_H
#define PENUMBRA_COMMON_H

// glslang defines the first of these for HLSL too, where its version is 500.
#if defined(GL_core_profile) && __VERSION__ != 500
#define CONSTANT const
#else
#define CONSTANT static const
#define vec2 float2
#define vec3 float3
#define vec4 float4
#define ivec2 int2
#define mix lerp
#define fract frac
#define bitCount countbits
#define floatBitsToUint asuint
#define uintBitsToFloat asfloat
#endif

// The surface at one pixel, ready to be compared with the shadow map.
struct Receiver {
    ivec2 pixel;
    float viewDistance;  // 0 for the sky
    vec3 position;
    vec3 normal;               // the triangle's; -normal.z is N.L
    float maxVisibility;       // the fraction of the light that is above its horizon
    float maxBlockerDistance;  // no blocker is farther away
    float maxKernelRadius;     // no tap may lie farther out
    vec2 texelSize;            // of the map, where this receiver reads it
    vec2 rotation;             // of the tap pattern, as a cosine and a sine
    float ringOffset;          // from 0 to 1: where each tap lies within its ring of the pattern
    vec2 slope;                // the depth that its plane gains for each unit of x and y
    float bias;                // what the host takes off its depth at every tap
    float biasPerOffset;       // and this much more for each unit from the kernel's centre
    vec3 mapPosition;          // its u, v and stored depth
    vec3 mapPerUnit;           // what those gain for each unit of x, y and z
};

struct Tap {
    vec2 offset;
    float radius;  // the offset's length
};

// ---- Hooks

Receiver receiverAt(ivec2 pixel);
// The depth of what the light meets first, at an offset from the receiver.
float casterDepth(Receiver receiver, vec2 offset);
// The bilinear fraction of the four texels there that are no nearer the light than `depth`.
float compareDepth(Receiver receiver, vec2 offset, float depth);
// The receiver's biased depth under a tap: whatever is nearer the light is a blocker.
float receiverDepth(Receiver receiver, Tap tap);
// One of `count` taps that cover a disc evenly, from its centre outward. They are asked for in order.
Tap discTap(Receiver receiver, int index, int count, float radius);
// spread * blockerDistance, unless the host prefers another curve.
float penumbraRadius(Receiver receiver, float blockerDistance);

// ---- Filtering

Tap makeTap(vec2 offset, float radius) {
    Tap tap;
    tap.offset = offset;
    tap.radius = radius;
    return tap;
}

Tap centreTap() {
    return makeTap(vec2(0.0, 0.0), 0.0);
}

float tapVisibility(Receiver receiver, Tap tap) {
    return compareDepth(receiver, tap.offset, receiverDepth(receiver, tap));
}

// Percentage-closer filtering (Reeves, Salesin and Cook, 1987).
float filterDisc(Receiver receiver, float radius, int taps) {
    radius = min(radius, receiver.maxKernelRadius);
    float sum = 0.0;
    for (int i = 0; i < taps; ++i) sum += tapVisibility(receiver, discTap(receiver, i, taps, radius));
    return sum / float(taps);
}

// A GPU waits for each read of a loop whose count varies, so such loops take this many at a time.
CONSTANT int tapsPerBatch = 4;
// A bilinear tap covers about a texel, so this many for each texel of radius leave no gaps in a small disc.
CONSTANT float tapsPerTexel = 6.0;

int tapsForRadius(Receiver receiver, float radius, int maxTaps) {
    float wanted = tapsPerTexel * radius / min(receiver.texelSize.x, receiver.texelSize.y);
    return min(int(wanted), maxTaps - 1) / tapsPerBatch * tapsPerBatch + tapsPerBatch;
}

// The same filter, with fewer taps for a small disc.
float filterDiscScaled(Receiver receiver, float radius, int maxTaps) {
    radius = min(radius, receiver.maxKernelRadius);
    int taps = tapsForRadius(receiver, radius, maxTaps);
    float sum = 0.0;
    for (int first = 0; first < taps; first += tapsPerBatch) {
        for (int i = 0; i < tapsPerBatch; ++i) {
            sum += tapVisibility(receiver, discTap(receiver, first + i, taps, radius));
        }
    }
    return sum / float(taps);
}

// ---- Searching for blockers

// The sums of a blocker search so far.
struct BlockerSearch {
    float spread;
    float radius;
    float weight;
    float weightedDistance;
    float nearestOpening;  // the radius of the innermost tap that saw the light
};

// A tap's weight falls as 1 / (its radius + this fraction of the search's), since what is found near the
// centre may be near the receiver, where it shapes the shadow most.
CONSTANT float searchCoreFraction = 0.06;
// A mean distance can be this far under that of the blocker whose edge is nearest.
CONSTANT float umbraMargin = 1.2;

BlockerSearch beginSearch(Receiver receiver, float spread, float maxDistance) {
    BlockerSearch search;
    search.spread = spread;
    search.radius = min(spread * maxDistance, receiver.maxKernelRadius);
    search.weight = 0.0;
    search.weightedDistance = 0.0;
    search.nearestOpening = 1e30;
    return search;
}

// Near blockers have small penumbrae, so these taps crowd toward the centre to find them.
Tap crowdedTap(Receiver receiver, int index, int count, float radius) {
    return discTap(receiver, index, count, index == 0 ? 0.0 : radius * sqrt((float(index) + 0.5) / float(count)));
}

// Fernando's search: every blocker in the disc counts alike.
void addEvenly(inout BlockerSearch search, Receiver receiver, Tap tap, float depth) {
    float weight = depth < receiverDepth(receiver, tap) ? 1.0 : 0.0;
    search.weight += weight;
    search.weightedDistance += weight * (receiver.position.z - depth);
    search.nearestOpening = 0.0;  // an even disc has too few taps near its centre to rule an opening out
}

// Only a blocker within the cone from the receiver to the light can hide any of it. One that lies within
// `tolerance` times the cone counts if nothing better is found.
void addInCone(inout BlockerSearch search, Receiver receiver, Tap tap, float depth, float tolerance) {
    bool blocked = depth < receiverDepth(receiver, tap);
    float blockerDistance = receiver.position.z - depth;
    float coneRadius = search.spread * blockerDistance + max(receiver.texelSize.x, receiver.texelSize.y);
    float weight = (search.radius + 1e-30) / (tap.radius + searchCoreFraction * search.radius + 1e-30);
    weight = !blocked || tap.radius > tolerance * coneRadius ? 0.0 : tap.radius > coneRadius ? 1e-4 : weight;
    search.weight += weight;
    search.weightedDistance += weight * blockerDistance;
    search.nearestOpening = blocked ? search.nearestOpening : min(search.nearestOpening, tap.radius);
}

// 0 if there is no blocker.
float meanBlockerDistance(BlockerSearch search) {
    return search.weightedDistance / max(search.weight, 1e-9);
}

// Whether the blockers hide all of the light, allowing for an opening that begins between two taps.
bool inUmbra(BlockerSearch search, Receiver receiver, float radius, int taps) {
    float tapSpacing = 2.0 * search.radius / float(taps) + max(receiver.texelSize.x, receiver.texelSize.y);
    return search.weight > 0.0 && search.nearestOpening > umbraMargin * radius + tapSpacing;
}

// A blocker right before the receiver may have this many times its own penumbra, and no more.
CONSTANT float contactMargin = 1.5;

// A radius borrowed from neighbouring pixels can be too wide at a contact, and lift the shadow off its foot.
float limitAtContact(Receiver receiver, float radius, float spread, float depthAtCentre) {
    float blockerDistance = receiver.position.z - depthAtCentre;
    return blockerDistance > receiver.bias ? min(radius, contactMargin * spread * blockerDistance) : radius;
}

// ---- Cells: squares of pixels that share one blocker search

// 1 / view distance of the 2x2 pixels from this one, in the order of a gather; 0 for the sky.
vec4 gatherInverseDistances(ivec2 pixel);
vec3 lightSpacePosition(ivec2 pixel, float viewDistance);

struct Cell {
    Receiver receiver;  // the pixel that is searched
    bool silhouette;    // the cell holds surfaces at different distances, or sky
    bool terminator;    // some of it has part of the light below its horizon
    bool hasShadow;
    bool hasLight;
};

// Distances that differ by more than this ratio within a cell are taken for two surfaces.
CONSTANT float silhouetteRatio = 0.95;

ivec2 gatherOffset(int component) {
    return ivec2(component == 1 || component == 2 ? 1 : 0, component < 2 ? 1 : 0);
}

// A sparse search can step over a thin wire or a narrow slit, so every pixel of the cell also takes one hard
// tap. `size` is 1, 2 or 4 pixels. At a silhouette, neighbouring cells search the near and the far side in turn.
Cell classifyCell(ivec2 index, int size) {
    ivec2 origin = index * size;
    int quads = size == 4 ? 4 : 1;
    int pixelsPerQuad = size == 1 ? 1 : 4;
    vec4 inverseDistances[4];
    // Each value carries its pixel in its low four bits. Taking 16 off wraps the sky out of the minimum.
    uint nearest = 0u;
    uint farthest = ~0u;
    bool sky = false;
    for (int quad = 0; quad < quads; ++quad) {
        inverseDistances[quad] = gatherInverseDistances(origin + 2 * ivec2(quad & 1, quad >> 1));
        for (int i = 4 - pixelsPerQuad; i < 4; ++i) {
            ivec2 pixel = 2 * ivec2(quad & 1, quad >> 1) + gatherOffset(i);
            uint tagged = (floatBitsToUint(inverseDistances[quad][i]) & ~15u) | uint(pixel.x + 4 * pixel.y);
            nearest = max(nearest, tagged);
            farthest = min(farthest, tagged - 16u);
            sky = sky || tagged < 16u;
        }
    }
    Cell cell;
    cell.silhouette = sky || uintBitsToFloat(farthest) < silhouetteRatio * uintBitsToFloat(nearest);
    int side = int(((index.x ^ index.y) & 1) == 0 ? nearest : farthest);
    cell.receiver = receiverAt(origin + (cell.silhouette ? ivec2(side & 3, (side >> 2) & 3) : ivec2(size / 2, size / 2)));
    Receiver receiver = cell.receiver;

    cell.hasShadow = false;
    cell.hasLight = sky;
    vec2 areaRange = vec2(0.0, 0.0);
    for (int quad = 0; quad < quads; ++quad) {
        vec2 offsets[4];
        for (int i = 4 - pixelsPerQuad; i < 4; ++i) {
            ivec2 pixel = origin + 2 * ivec2(quad & 1, quad >> 1) + gatherOffset(i);
            float inverseDistance = inverseDistances[quad][i];
            vec3 position = lightSpacePosition(pixel, inverseDistance > 0.0 ? 1.0 / inverseDistance : receiver.viewDistance);
            offsets[i] = position.xy - receiver.position.xy;
            bool shadowed = casterDepth(receiver, offsets[i]) < position.z - receiver.bias;
            // The far side of a silhouette may lie outside the part of the map that this receiver can read.
            bool known = max(abs(offsets[i].x), abs(offsets[i].y)) <= receiver.maxKernelRadius;
            cell.hasShadow = cell.hasShadow || shadowed || !known;
            cell.hasLight = cell.hasLight || !shadowed || !known;
        }
        if (size > 1) {
            // Hard taps cannot tell where a surface turns from the light, but there its outline folds back.
            vec2 right = offsets[2] - offsets[3];
            vec2 up = offsets[0] - offsets[3];
            float area = right.x * up.y - right.y * up.x;
            areaRange = vec2(min(areaRange.x, area), max(areaRange.y, area));
        }
    }
    cell.terminator = receiver.maxVisibility < 1.0 || (areaRange.x < 0.0 && areaRange.y > 0.0);
    cell.hasShadow = receiver.viewDistance > 0.0 && (cell.hasShadow || cell.terminator);
    return cell;
}

#endif
