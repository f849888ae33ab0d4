// Traced: shadow rays, and a filter as wide as the penumbra allows, in one frame with no history.
//
// One ray from each pixel finds where light and shadow mix, and how far away the blockers are there. That distance
// gives the penumbra's width. A wide penumbra changes slowly, so a filter can gather its neighbours' rays. A narrow one
// cannot be filtered, so its pixels cast more rays of their own. Either way, about as many rays decide each pixel.
//
//   camera depth, ray tree
//   [firstRayPass]               casts one ray from each pixel that faces the light
//   [sumPass]       1/4 x 1/4    adds up what the rays of each cell of 4x4 pixels found
//   [poolPass]      1/4 x 1/4    pools nearby cells: whether light and shadow mix, and how soft the shadow is
//   [planPass]                   counts the rays that a pixel's filter will lack
//   [probePass]                  casts a few of them, and drops the rest if those agree
//   [moreRaysPass]               casts the rest
//   [filterPass]                 filters along x, and then along y
//   [grainPass]                  takes out the grain that is left
//   [maskPass]                   smooths narrow penumbrae along their length --> mask
#include "parts/cell_grid.h"
#include "parts/light_rays.h"
#include "parts/along_edges.h"

// ---- 1. Cast one ray
// The passes that cast are compute shaders, and have files of their own. This says which rays they cast.

// What a pixel stores is its blocker's softness, which is over 0, or else one of these.
const float settledDark = 0.0;
const float settledLit = -1.0;
const float rayGotThrough = -2.0;
const float facesAway = -3.0;  // as the sky does

bool isLit(float found) {
    return found == settledLit || found == rayGotThrough;
}

bool castItsRay(float found) {
    return found > 0.0 || found == rayGotThrough;
}

// What is known of a pixel before any ray. One that needs a ray is taken to be lit until that is stopped.
float foundWithoutRays(ivec2 pixel) {
    bool faces = surfaceAt(onScreen(pixel)).aboveHorizon > 0.0;
    float found = faces ? rayGotThrough : facesAway;
#if MAP_SETTLES
    float settled = LOAD(cellFindings, onScreen(pixel) / cellPixels).r;  // grey where rays must decide
    if (faces && settled == 0.0) found = settledDark;
    if (faces && settled == 1.0) found = settledLit;
#endif
    return found;
}

float firstRayAt(ivec2 pixel) {
    return uintBitsToFloat(LOAD(firstRays, onScreen(pixel)).r);
}

// ---- 2. Sum each cell, and pool the sums

// The lit pixels, the blocked rays, and the sums of their softness and of its inverse.
vec4 sumPass(ivec2 index) {
    vec4 sums = vec4(0.0);
    for (int quad = 0; quad < 4; ++quad) {
        vec2 middle = vec2(index * cellPixels + 2 * gatherOffset(quad) + 1);
        vec4 found = uintBitsToFloat(GATHER_WORDS(firstRays, middle, frame.screenSize));
        for (int i = 0; i < 4; ++i) {
            sums.x += isLit(found[i]) ? 1.0 : 0.0;
            sums.yzw += found[i] > 0.0 ? vec3(1.0, found[i], 1.0 / found[i]) : vec3(0.0);
        }
    }
    return sums;
}

bool isMixed(vec4 sums) {
    return sums.x > 0.0 && sums.y > 0.0;
}

// Near blockers decide how much a shadow may be filtered, so that goes by the harmonic mean of the softness. Far ones
// decide how far it reaches, so that goes by the plain mean. Both are 0 where light and shadow do not mix in 3x3 cells.
// The faint rim of a wide penumbra stops too few rays to show in those, so the first then looks at 5x5.
vec4 poolPass(ivec2 index) {
    vec4 inner = vec4(0.0);
    vec4 outer = vec4(0.0);
    for (int y = -2; y < rolled(3); ++y) {
        for (int x = -2; x <= 2; ++x) {
            vec4 sums = LOAD(cellFindings, clampedTo(screenSizeOver(cellPixels), index + ivec2(x, y)));
            outer += sums;
            inner += max(abs(x), abs(y)) < 2 ? sums : vec4(0.0);
        }
    }
    if (isMixed(inner)) return vec4(inner.y / inner.w, inner.z / inner.y, 0.0, 0.0);
    return vec4(isMixed(outer) ? outer.y / outer.w : 0.0, 0.0, 0.0, 0.0);
}

struct Softness {
    float sharp;
    float broad;
};

Softness softnessAt(ivec2 pixel) {
    vec2 pooled = LOAD(cellSoftness, onScreen(pixel) / cellPixels).rg;
    Softness softness = {pooled.x, pooled.y};
    return softness;
}

// In light space, at this depth of it.
float penumbraRadiusOf(Softness softness, float depth) {
    return frame.spread * softness.sharp * (LAMP == 1 ? frame.lampUnit * magnificationAt(depth) : 1.0);
}

// The radius on the screen of the penumbra that the far blockers give.
float broadPixels(Softness softness, Slope alongX, Slope alongY) {
    return max(softness.broad, softness.sharp) * sqrt(alongX.penumbraPixels * alongY.penumbraPixels);
}

// ---- 3. Cast more rays

// The filter's radius is this fraction of the penumbra's, over the root of raysPerFilter: with fewer rays, more blur is
// worth the noise that it saves. At 32 rays it is a quarter, which changes a plain edge by under 1%.
// A map takes away some noise too, which leaves less for the filter to do.
const float filterScale = MAP_SETTLES == 1 ? 1.0 : 1.4;
const float maxFilterPixels = 20.0;
// A filter averages as many pixels as this times its radius.
const float pixelsPerRadius = 1.4;
// A pixel casts at most this fraction of raysPerFilter itself.
const float ownRaysFraction = 0.5;

float filterRadius(Slope slope, Softness softness) {
    return min(filterScale * inversesqrt(raysPerFilter) * softness.sharp * slope.penumbraPixels, maxFilterPixels);
}

// How many pixels the filter will average along one axis. A leaf or a wire has no neighbours to draw on.
float filteredPixels(ivec2 pixel, ivec2 axis, Slope slope, Softness softness) {
    float radius = filterRadius(slope, softness);
    int probe = int(0.5 * radius + 0.5);
    float sides = (isOnSlope(slope, probe, inverseDistanceAt(pixel + probe * axis)) ? 0.5 : 0.0) +
                  (isOnSlope(slope, -probe, inverseDistanceAt(pixel - probe * axis)) ? 0.5 : 0.0);
    return max(sides * pixelsPerRadius * radius, 1.0);
}

// A narrow penumbra fills little of the 12x12 pixels that were pooled. A pixel is in it only if a first ray nearby
// found the opposite of its own.
bool isNearEdge(ivec2 pixel, bool lit, float penumbraPixels) {
    const int widestReach = 2;
    int reach = int(penumbraPixels + 1.5);
    bool near = reach > widestReach;
    int side = 2 * reach + 1;
    for (int i = 0; i < side * side && !near; ++i) {
        float found = firstRayAt(pixel + ivec2(i % side, i / side) - reach);
        near = found != facesAway && isLit(found) != lit;
    }
    return near;
}

uint moreRaysFor(ivec2 pixel, float found) {
    Softness softness = softnessAt(pixel);
    if (!castItsRay(found) || softness.broad == 0.0 || frame.spread == 0.0) return 0u;
    Slope alongX = slopeAlong(pixel, ivec2(1, 0));
    Slope alongY = slopeAlong(pixel, ivec2(0, 1));
    float pixels = filteredPixels(pixel, ivec2(1, 0), alongX, softness) * filteredPixels(pixel, ivec2(0, 1), alongY, softness);
    uint rays = uint(max(raysPerFilter * min(1.0 / pixels, ownRaysFraction) - 0.5, 0.0));
    return rays > 0u && isNearEdge(pixel, isLit(found), broadPixels(softness, alongX, alongY)) ? rays : 0u;
}

// A pixel's rays, so far and to come.
struct RayPlan {
    uint lit;
    uint rays;  // 0 if it faces away
    uint wanted;
};

uvec4 packPlan(RayPlan plan) {
    return uvec4(plan.lit | plan.rays << 8 | plan.wanted << 16, 0u, 0u, 0u);
}

RayPlan planAt(ivec2 pixel) {
    uint stored = LOAD(rayPlans, onScreen(pixel)).r;
    RayPlan plan = {stored & 255u, stored >> 8 & 255u, stored >> 16};
    return plan;
}

// The passes that cast have no registers to spare, so this is one of its own.
uvec4 planPass(ivec2 pixel) {
    float found = firstRayAt(pixel);
    RayPlan plan = {isLit(found) ? 1u : 0u, found == facesAway ? 0u : 1u, moreRaysFor(pixel, found)};
    return packPlan(plan);
}

// Most pixels beside an edge are wholly lit or wholly dark. So each first casts this fraction of raysPerFilter, and
// goes on only if its rays disagree. Fewer than leastProbes would too often agree by chance.
const float probeFraction = 0.25;
const float leastProbes = 7.0;

uint probeCount() {
    return uint(max(probeFraction * raysPerFilter, leastProbes));
}

// ---- 4. Filter

float visibilityOf(uint stored) {
    return unpackVisibilities(uvec4(stored, 0u, 0u, 0u)).x;
}

// It is 0 off the screen, as for a pixel that faces away.
uint sampleAt(ivec2 pixel) {
    uint stored = LOAD(raySamples, onScreen(pixel)).r;
    return all(equal(pixel, onScreen(pixel))) ? stored : 0u;
}

// A wide filter must stop short of a sharper shadow nearby, or it would spread that too.
float radiusShortOfSharper(ivec2 pixel, ivec2 axis, Slope slope, Softness softness) {
    float radius = filterRadius(slope, softness);
    ivec2 inCell = (pixel & (cellPixels - 1)) * axis;
    float pastMiddle = float(inCell.x + inCell.y) - 0.5 * float(cellPixels - 1);
    for (int pixels = cellPixels; float(pixels) - abs(pastMiddle) < radius; pixels += cellPixels) {
        for (int side = -1; side <= 1; side += 2) {
            Softness other = softnessAt(pixel + side * pixels * axis);
            float reach = float(pixels) - float(side) * pastMiddle + filterRadius(slope, other);
            radius = other.sharp > 0.0 ? min(radius, reach) : radius;
        }
    }
    return radius;
}

uvec4 filterPass(ivec2 pixel, ivec2 axis) {
    uint own = LOAD(raySamples, pixel).r;
    Softness softness = softnessAt(pixel);
    if (own == 0u || softness.sharp == 0.0) return uvec4(own, 0u, 0u, 0u);
    Slope slope = slopeAlong(pixel, axis);
    float radius = radiusShortOfSharper(pixel, axis, slope, softness);
    vec2 sums = vec2(visibilityOf(own), 1.0);
    for (int i = 1; float(i) < radius; ++i) {
        float falloff = 1.0 - float(i * i) / (radius * radius);
        for (int side = -1; side <= 1; side += 2) {
            uint stored = sampleAt(pixel + side * i * axis);
            bool counts = isOnSlope(slope, side * i, uintBitsToFloat(stored));
            sums += counts ? falloff * falloff * vec2(visibilityOf(stored), 1.0) : vec2(0.0);
        }
    }
    return uvec4(packVisibility(own, sums.x / sums.y), 0u, 0u, 0u);
}

// ---- 5. Take out the grain

// The mean of n rays has a variance of v (1 - v) / n. Two pixels whose squared difference is under this many times that
// may differ by chance alone, so they can be averaged even where the penumbra is too narrow for the filter.
const float chanceVariances = 24.0;
// Where a penumbra's radius is under this many pixels, one that is wholly lit or dark is the likelier to be right.
const float steepPenumbraPixels = 8.0;
// The taps lie this many of the filter's radii away, where their noise is not the pixel's own.
const float grainStride = MAP_SETTLES == 1 ? 0.35 : 0.7;

float withoutGrain(ivec2 pixel) {
    uint filtered = LOAD(raySamples, pixel).r;
    float own = visibilityOf(filtered);
    Softness softness = softnessAt(pixel);
    if (filtered == 0u || softness.sharp == 0.0) return own;
    Slope alongX = slopeAlong(pixel, ivec2(1, 0));
    Slope alongY = slopeAlong(pixel, ivec2(0, 1));
    float chance = chanceVariances;
    if (own == 0.0 || own == 1.0) chance *= min(broadPixels(softness, alongX, alongY) / steepPenumbraPixels, 1.0);
    ivec2 stride = max(ivec2(grainStride * vec2(filterRadius(alongX, softness), filterRadius(alongY, softness)) + 0.5), 1);
    vec2 sums = vec2(own, 1.0);
    for (int i = 0; i < 9; ++i) {
        if (i == 4) continue;
        ivec2 offset = stride * (ivec2(i % 3, i / 3) - 1);
        uint stored = sampleAt(pixel + offset);
        float mean = 0.5 * (visibilityOf(stored) + own);
        float difference = visibilityOf(stored) - own;
        float weight = max(1.0 - difference * difference * raysPerFilter / (chance * mean * (1.0 - mean) + 1e-9), 0.0);
        bool counts = isInPlane(alongX, float(offset.x) * alongX.growth + float(offset.y) * alongY.growth,
                                length(vec2(offset)), uintBitsToFloat(stored));
        sums += counts ? 0.5 * weight * weight * vec2(visibilityOf(stored), 1.0) : vec2(0.0);
    }
    return sums.x / sums.y;
}

// Rays go only to the part of the light that is above the horizon, so that part's size multiplies them.
vec4 roughMaskOf(ivec2 pixel, float lit) {
    Surface surface = surfaceAt(pixel);
    return splat(surface.viewDistance == 0.0 ? 1.0 : lit * surface.aboveHorizon);
}

vec4 grainPass(ivec2 pixel) {
    return roughMaskOf(pixel, withoutGrain(pixel));
}

// ---- 6. Smooth along edges

vec4 maskPass(ivec2 pixel) {
#if PN_SHOW_PENUMBRA
    Surface surface = surfaceAt(pixel);
    float value = surface.aboveHorizon > 0.0 ? penumbraRadiusOf(softnessAt(pixel), surface.position.z) / frame.maxRadius : 0.0;
#else
    float value = smoothedAlongEdge(pixel, inversesqrt(raysPerFilter));
#endif
    return vec4(value, value, value, 1.0);
}
