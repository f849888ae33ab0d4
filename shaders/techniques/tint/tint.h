// Tint: turns any technique's mask into a coloured one, by casting rays through a tree that holds the glass alone.
//
// Such a tree is small, so most rays end at its first few boxes. Tints multiply in any order, so nothing is sorted, and a
// ray meets only the panes between its surface and the light. As in `traced`, the nearest pane's distance sizes a filter.
//
//   camera depth, a technique's mask, tree of glass
//   [surveyPass]  1/4 x 1/4   casts a ray from every other pixel that has any light
//   [poolPass]    1/4 x 1/4   pools 3x3 cells: whether there is glass, and whether its tint varies
//   [castPass]                casts one ray under even glass, and more where the filter will be narrow
//   [filterPass]              filters along x
//   [maskPass]                filters along y, and tints the technique's mask --> mask
#include "../parts/cell_grid.h"
#include "../parts/light_rays.h"
#include "panes.h"

// The technique's visibility, which is 0 for the sky here.
float lightAt(ivec2 pixel) {
    return inverseDistanceAt(pixel) > 0.0 ? LOAD(visibilities, onScreen(pixel)).r : 0.0;
}

// A translucent surface may have its light from behind.
Passage passageFrom(ivec2 pixel, uint index) {
    return castThroughGlass(rayFromSide(pixel, sideTowardLight(pixel), index));
}

// ---- 1. Find the glass

// One number that differs between most tints, and between any tint and no glass.
float signatureOf(Passage passage) {
    return passage.nearestPane == noHit ? 2.0 : dot(passage.tint, vec3(0.17, 0.29, 0.54));
}

// The least and the greatest signature, the rays that met glass, and the sum of the inverse of their softness.
const vec4 emptySurvey = vec4(3.0, 0.0, 0.0, 0.0);

vec4 joinedSurveys(vec4 first, vec4 second) {
    return vec4(min(first.x, second.x), max(first.y, second.y), first.zw + second.zw);
}

vec4 surveyPass(ivec2 index) {
    vec4 survey = emptySurvey;
    for (int pair = 0; pair < rolled(8); ++pair) {
        // A checkerboard, but a sliver of light is never passed over for the dark pixel beside it.
        int row = pair >> 1;
        ivec2 pixel = onScreen(index * cellPixels + ivec2(2 * (pair & 1) + (row & 1), row));
        if (lightAt(pixel) == 0.0) pixel = onScreen(ivec2(pixel.x ^ 1, pixel.y));
        if (lightAt(pixel) > 0.0) {
            Passage passage = passageFrom(pixel, 0u);
            vec2 met = passage.nearestPane == noHit ? vec2(0.0) : vec2(1.0, 1.0 / softnessOf(passage.nearestPane));
            survey = joinedSurveys(survey, vec4(signatureOf(passage), signatureOf(passage), met));
        }
    }
    return survey;
}

// A cell stores the harmonic mean of its panes' softness, which is over 0, or else one of these.
const float noGlass = -1.0;
const float evenGlass = 0.0;

vec4 poolPass(ivec2 index) {
    const float evenSignatures = 0.002;
    vec4 survey = emptySurvey;
    for (int i = 0; i < 9; ++i) {
        survey = joinedSurveys(survey, LOAD(cellSurveys, clampedTo(screenSizeOver(cellPixels), index + ivec2(i % 3, i / 3) - 1)));
    }
    return splat(survey.z == 0.0 ? noGlass : survey.y - survey.x < evenSignatures ? evenGlass : survey.z / survey.w);
}

float softnessAt(ivec2 pixel) {
    return LOAD(cellSoftness, pixel / cellPixels).r;
}

// ---- 2. Cast

// About this many rays decide each pixel where the tint varies. A pattern needs more than a plain edge does.
const float raysPerFilter = 160.0;
const float mostOwnRays = 16.0;
// A filter of this fraction of the penumbra's radius changes a plain edge by about 1%.
const float filterScale = 0.4;
const float maxFilterPixels = 12.0;

float filterRadius(Slope slope, float softness) {
    return min(filterScale * softness * slope.penumbraPixels, maxFilterPixels);
}

uint raysFor(ivec2 pixel, float softness) {
    const float pixelsPerRadius = 1.4;        // that a filter averages
    const float raysPerPenumbraPixel = 16.0;  // an edge that is sharper than a pixel needs few
    Slope alongX = slopeAlong(pixel, ivec2(1, 0));
    Slope alongY = slopeAlong(pixel, ivec2(0, 1));
    vec2 averaged = max(pixelsPerRadius * vec2(filterRadius(alongX, softness), filterRadius(alongY, softness)), 1.0);
    float rays = min(raysPerFilter / (averaged.x * averaged.y),
                     raysPerPenumbraPixel * softness * max(alongX.penumbraPixels, alongY.penumbraPixels));
    return uint(clamp(rays + 0.5, 1.0, mostOwnRays));
}

// The light that glass takes from each channel, and the fraction of the rays that meet any. That is -1 in the dark.
vec4 castPass(ivec2 pixel) {
    if (lightAt(pixel) == 0.0) return vec4(0.0, 0.0, 0.0, -1.0);
    float softness = softnessAt(pixel);
    if (softness == noGlass) return vec4(0.0);
    uint wanted = softness == evenGlass ? 1u : raysFor(pixel, softness);
    vec4 sums = vec4(0.0);
    uint rays = 0u;
    do {
        Passage passage = passageFrom(pixel, rays);
        sums += vec4(1.0 - passage.tint, passage.nearestPane == noHit ? 0.0 : 1.0);
    } while (++rays < wanted && mayCastMore());
    return sums / float(rays);
}

// ---- 3. Filter

vec4 filterPass(ivec2 pixel, ivec2 axis) {
    vec4 own = LOAD(absorbed, pixel);
    float softness = softnessAt(pixel);
    if (own.a < 0.0 || softness <= evenGlass) return own;
    Slope slope = slopeAlong(pixel, axis);
    float radius = filterRadius(slope, softness);
    vec4 sums = own;
    float total = 1.0;
    for (int i = 1; float(i) < radius; ++i) {
        float falloff = 1.0 - float(i * i) / (radius * radius);
        for (int side = -1; side <= 1; side += 2) {
            ivec2 beside = onScreen(pixel + side * i * axis);
            vec4 found = LOAD(absorbed, beside);
            float weight = found.a >= 0.0 && isOnSlope(slope, side * i, inverseDistanceAt(beside)) ? falloff * falloff : 0.0;
            sums += weight * found;
            total += weight;
        }
    }
    return sums / total;
}

// ---- 4. Tint the mask

// The rays know nothing of what is solid. Glass usually fills an opening, so as much of the visible light as can have
// come through glass is taken to have. A plain product would give every window a white rim.
vec4 maskPass(ivec2 pixel) {
    vec4 taken = filterPass(pixel, ivec2(0, 1));
    float visibility = LOAD(visibilities, pixel).r;
    vec3 transmittance = vec3(visibility, visibility, visibility);
    if (taken.a > 0.0) {
        float throughGlass = taken.a * sideOfSurfaceAt(pixel, sideTowardLight(pixel)).aboveHorizon;
        transmittance -= min(throughGlass, visibility) * min(taken.rgb / taken.a, 1.0);
    }
    return vec4(transmittance, 1.0);
}
