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
#define ivec4 int4
#define uvec4 uint4
#define mix lerp
#define fract frac
#define bitCount countbits
#define findLSB firstbitlow
#define findMSB firstbithigh
#define floatBitsToUint asuint
#define uintBitsToFloat asfloat
#endif

// The surface at one pixel, ready to be compared with the shadow map.
struct Receiver {
    ivec2 pixel;
    float viewDistance;        // 0 for the sky
    float pixelSize;           // its width there
    vec3 position;
    vec3 normal;               // the triangle's; -normal.z is N.L
    float maxVisibility;       // the fraction of the light that is above its horizon
    float maxBlockerDistance;  // no blocker is farther away
    float maxKernelRadius;     // no tap may lie farther out
    int cascade;
    float descent;             // how far the light has come down, by which a layered map is cut
    uint layers;               // a bit for each that holds casters near here, and four more for those in use
    vec2 servedDistances;      // the view distances whose casters that cascade holds
    vec2 texelSize;            // of the map, where this receiver reads it
    vec2 rotation;             // of the tap pattern, as a cosine and a sine
    vec4 kernelAxes;           // the host's, for a light that is no disc
    float ringOffset;          // from 0 to 1: where each tap lies within its ring of the pattern
    vec2 slope;                // the depth that its plane gains for each unit of x and y
    float bias, biasPerOffset; // taken off its depth at every tap, and for each unit from the kernel's centre
    vec3 mapPosition, mapPerUnit;  // its u, v and stored depth, and what those gain for each unit of x, y and z
};

struct Tap { vec2 offset; float radius; };  // the radius is the offset's length, were the light a disc

CONSTANT Tap centreTap = {vec2(0.0, 0.0), 0.0};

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
// Returns `value`. A host may make it wait for `sum`, which is never negative: value + min(sum, 0.0).
float waitFor(float sum, float value);

// ---- Filtering

float tapVisibility(Receiver receiver, Tap tap) {
    return compareDepth(receiver, tap.offset, receiverDepth(receiver, tap));
}

float bilinear(vec4 gather, vec2 at) { return mix(mix(gather.w, gather.z, at.x), mix(gather.x, gather.y, at.x), at.y); }

// A GPU waits for each read of a rolled loop, and runs out of registers if it starts all of an unrolled one's.
CONSTANT int tapsPerBatch = 4;

float pacedBy(float sum, int tap, float radius) { return tap % tapsPerBatch == 0 ? waitFor(sum, radius) : radius; }

// Percentage-closer filtering (Reeves, Salesin and Cook, 1987).
float filterDisc(Receiver receiver, float radius, int taps) {
    radius = min(radius, receiver.maxKernelRadius);
    float sum = 0.0;
    for (int i = 0; i < taps; ++i) {
        radius = pacedBy(sum, i, radius);
        sum += tapVisibility(receiver, discTap(receiver, i, taps, radius));
    }
    return sum / float(taps);
}

int tapsForRadius(Receiver receiver, float radius, int maxTaps) {
    const float tapsPerTexel = 4.0;  // of radius, at which bilinear taps leave no gaps; a search needs half
    float wanted = tapsPerTexel * radius / min(receiver.texelSize.x, receiver.texelSize.y);
    return min(int(wanted), maxTaps - 1) / tapsPerBatch * tapsPerBatch + tapsPerBatch;
}

// A wide filter would count a low railing far off to its side. So a tap may ignore what is nearer than this fraction
// of the distance that could hide any light, times the light that the inner taps see, or a room's walls would leak.
CONSTANT float nearBlockerFraction = 0.6;

// A disc filter with fewer taps for a small disc. `nearBias` is nearBlockerFraction / spread, or 0 to ignore nothing.
float filterDiscScaled(Receiver receiver, float radius, int maxTaps, float nearBias) {
    radius = min(radius, receiver.maxKernelRadius);
    int taps = tapsForRadius(receiver, radius, maxTaps), first = 0;
    float least = receiver.biasPerOffset, centre = nearBias > 0.0 ? tapVisibility(receiver, centreTap) : 0.0, sum = 0.0;
    do {
        receiver.biasPerOffset = max(least, nearBias * (first > 0 ? sum / float(first) : centre));
        for (int i = 0; i < tapsPerBatch; ++i) {
            sum += tapVisibility(receiver, discTap(receiver, first + i, taps, radius));
        }
    } while ((first += tapsPerBatch) < taps);
    return sum / float(taps);
}

// ---- Searching for blockers

struct BlockerSearch {
    float spread, radius;
    float slack;                     // the cone is this much wider: a texel, and the cell that shares the search
    float weight, weightedDistance;  // the sums so far
    float nearestOpening;            // the radius of the innermost tap that saw the light
};

BlockerSearch beginSearch(Receiver receiver, float spread, float maxDistance, float cellRadius) {
    BlockerSearch search = {spread, min(spread * maxDistance + cellRadius, receiver.maxKernelRadius),
                            max(receiver.texelSize.x, receiver.texelSize.y) + cellRadius, 0.0, 0.0, 1e30};
    return search;
}

float pacedSearchRadius(BlockerSearch search, int tap) {
    return pacedBy(min(min(search.weight, search.weightedDistance), search.nearestOpening), tap, search.radius);
}

// Near blockers have small penumbrae, so taps crowd toward the centre, and more so with an `extra` of up to 1.
Tap crowdedTap(Receiver receiver, int index, int count, float radius, float extra) {
    radius *= mix(1.0, float(index + 1) / float(count), extra) * sqrt((float(index) + 0.5) / float(count));
    return discTap(receiver, index, count, index == 0 ? 0.0 : radius);
}

// Fernando's search: every blocker in the disc counts alike.
void addEvenly(inout BlockerSearch search, Receiver receiver, Tap tap, float depth) {
    float weight = depth < receiverDepth(receiver, tap) ? 1.0 : 0.0;
    search.weight += weight;
    search.weightedDistance += weight * (receiver.position.z - depth);
    search.nearestOpening = 0.0;  // an even disc has too few taps near its centre to rule an opening out
}

// Only a blocker in the cone toward the light can hide any of it. One within `tolerance` cones is a last resort.
float addInCone(inout BlockerSearch search, Receiver receiver, Tap tap, float depth, float tolerance) {
    bool blocked = depth < receiverDepth(receiver, tap);
    float blockerDistance = receiver.position.z - depth, cone = search.spread * blockerDistance + search.slack;
    const float core = 0.03;  // of the search; what is found so near the centre may be near the receiver
    float weight = search.slack / (tap.radius + core * search.radius + 0.01 * search.slack);
    weight = !blocked || tap.radius > tolerance * cone ? 0.0 : tap.radius > cone ? 1e-4 * weight : weight;
    search.weight += weight;
    search.weightedDistance += weight * blockerDistance;
    search.nearestOpening = blocked ? search.nearestOpening : min(search.nearestOpening, tap.radius);
    return weight;
}

float meanBlockerDistance(BlockerSearch search) { return search.weightedDistance / max(search.weight, 1e-20); }

// Whether the blockers hide all of the light, allowing for an opening that begins between two taps.
bool inUmbra(BlockerSearch search, float radius, int taps) {
    const float umbraMargin = 1.2;  // a mean distance can be this far under that of the blocker with the nearest edge
    float tapSpacing = 2.0 * search.radius / float(taps) + search.slack;
    return search.weight > 0.0 && search.nearestOpening > umbraMargin * radius + tapSpacing;
}

// A cell's radius can be too wide at a contact, or missing under a wire. The pixel's own blocker corrects both.
float correctedRadius(Receiver receiver, float radius, float spread, float depthAtCentre) {
    const float contactMargin = 1.1;  // that blocker may have this many times its own penumbra, and no more
    float blockerDistance = receiver.position.z - depthAtCentre, own = spread * blockerDistance;
    return blockerDistance <= receiver.bias ? radius : radius > 0.0 ? min(radius, contactMargin * own) : own;
}

// ---- Marching

// Marches from the light's end, in stretches that shorten toward the receiver. A ray is blocked in the stretch
// where it crosses a surface. `direction` is for a unit of distance, and `seen` is the last blocker met.
bool rayIsBlocked(Receiver receiver, Tap direction, vec2 origin, float farthest, int steps, inout float seen) {
    bool blocked = false;
    float surface = 0.0;
    for (int stretch = steps; stretch > 0; --stretch) {
        vec2 ends = vec2(stretch - 1, stretch) * vec2(stretch - 1, stretch) * (farthest / float(steps * steps));
        // Blockers come in sheets, so the likeliest place to meet one is at the distance of the last.
        float travelled = seen > ends.x && seen <= ends.y ? seen : mix(ends.x, ends.y, 0.5);
        Tap tap = {origin + direction.offset * travelled, direction.radius * travelled};
        float depth = casterDepth(receiver, tap.offset);
        float found = depth < receiverDepth(receiver, tap) ? receiver.position.z - depth : 0.0;
        // Under a higher blocker the map is blind, and the surface that was last in sight is taken to go on.
        surface = found <= ends.y || stretch == steps ? found : surface;
        seen = found > 0.0 && found <= ends.y ? found : seen;
        blocked = blocked || surface > ends.x;
    }
    return blocked;
}

// ---- Cells: squares of pixels that share one blocker search

// 1 / view distance of the 2x2 pixels from this one, in the order of a gather; 0 for the sky.
vec4 gatherInverseDistances(ivec2 pixel);
vec3 lightSpacePosition(Receiver receiver, ivec2 pixel, float viewDistance);
// casterDepth at four offsets.
vec4 casterDepths(Receiver receiver, vec4 x, vec4 y);
// Whether a blocker that is too near for the map hides the receiver. A host may simply say no.
bool hiddenAtContact(Receiver receiver);
// Whether the receiver's cascade holds the casters of this other point too.
bool cascadeServes(Receiver receiver, vec3 position, float viewDistance);
// Returns the count. A host may hide it from its compiler, so that the loop stays rolled and saves registers.
int rolled(int count);

struct Cell {
    ivec2 searched;        // the pixel to search, from the cell's corner
    bool silhouette;       // the cell holds surfaces at different distances, or sky
    bool terminator;       // some of it has part of the light below its horizon
    bool hasShadow, hasLight;
    float nearestBlocker;  // the least distance from a pixel to what is right before it; 0 if that is unknown
    vec2 pixelStep;        // the most that one pixel moves across the light, and along it; 0 at a silhouette
};

ivec2 gatherOffset(int component) { return ivec2(component == 1 || component == 2 ? 1 : 0, component < 2 ? 1 : 0); }

// A sparse search can step over a thin wire or a narrow slit, so every pixel of a cell takes one hard tap.
// This adds the 2x2 pixels from `corner`. `facing` carries their orientation from one call to the next.
void addQuad(inout Cell cell, inout float facing, Receiver centre, ivec2 corner, vec4 inverseDistances) {
    vec3 at[4];
    bool served = centre.viewDistance > 0.0;
    for (int i = 0; i < 4; ++i) {
        float viewDistance = inverseDistances[i] > 0.0 ? 1.0 / inverseDistances[i] : centre.viewDistance;
        at[i] = lightSpacePosition(centre, corner + gatherOffset(i), viewDistance);
        served = served && cascadeServes(centre, at[i], viewDistance);
    }
    // Hard taps cannot tell where a surface turns from the light, but there its outline folds back.
    vec3 right = at[2] - at[3], up = at[0] - at[3], diagonal = abs(right) + abs(up);
    float area = right.x * up.y - right.y * up.x;
    cell.terminator = cell.terminator || area * facing < 0.0;
    facing = area;
    cell.pixelStep = max(cell.pixelStep, vec2(max(diagonal.x, diagonal.y), diagonal.z));
    vec4 depths = casterDepths(centre, vec4(at[0].x, at[1].x, at[2].x, at[3].x) - centre.position.x,
                               vec4(at[0].y, at[1].y, at[2].y, at[3].y) - centre.position.y);
    for (int j = 0; j < 4; ++j) {
        bool shadowed = at[j].z - depths[j] > centre.bias;
        cell.hasShadow = cell.hasShadow || shadowed || !served;
        cell.hasLight = cell.hasLight || !shadowed || !served;
        cell.nearestBlocker = min(cell.nearestBlocker, !served ? 0.0 : shadowed ? at[j].z - depths[j] : 1e30);
    }
}

// `size` is 1, 2 or 4. The centre is searched, but along a silhouette cells take the near and the far side in turn.
Cell classifyCell(ivec2 index, int size, Receiver centre) {
    bool hidden = hiddenAtContact(centre), away = centre.maxVisibility == 0.0, partly = centre.maxVisibility < 1.0;
    Cell cell = {ivec2(size, size) / 2, false, false, hidden, false, hidden ? 0.0 : 1e30, vec2(0.0, 0.0)};
    float facing = 0.0;
    bool sky = false;
    // Each value carries its pixel in its low four bits. Taking 16 off wraps the sky out of the minimum.
    uint nearest = 0u, farthest = ~0u;
    int quad = 0;
    do {
        ivec2 corner = 2 * ivec2(quad & 1, quad >> 1);
        vec4 inverseDistances = gatherInverseDistances(index * size + corner);
        for (int i = 0; i < 4; ++i) {
            ivec2 pixel = corner + gatherOffset(i);
            uint tagged = (floatBitsToUint(inverseDistances[i]) & ~15u) | uint(pixel.x + 4 * pixel.y);
            nearest = max(nearest, tagged);
            farthest = min(farthest, tagged - 16u);
            sky = sky || tagged < 16u;
        }
        addQuad(cell, facing, centre, index * size + corner, inverseDistances);
    } while (++quad < rolled(size * size / 4));
    const float silhouetteRatio = 0.95;  // distances that differ by more are taken for two surfaces
    cell.silhouette = sky || uintBitsToFloat(farthest) < silhouetteRatio * uintBitsToFloat(nearest);
    int side = int(((index.x ^ index.y) & 1) == 0 ? nearest : farthest);
    if (cell.silhouette && size > 1) cell.searched = ivec2(side & 3, (side >> 2) & 3);
    if (cell.silhouette) cell.pixelStep = vec2(0.0, 0.0);
    // On a surface that faces away, a hard tap sees light only by its bias.
    cell.hasLight = sky || (cell.hasLight && (!away || cell.terminator || cell.silhouette));
    cell.terminator = cell.terminator || partly;
    cell.hasShadow = nearest >= 16u && (cell.hasShadow || cell.terminator);
    return cell;
}

// How far the cell's pixels lie from the one that is searched, in light space.
float radiusOfCell(int size, float pixelStep) { return 0.5 * float(size - 1) * pixelStep; }

#endif
