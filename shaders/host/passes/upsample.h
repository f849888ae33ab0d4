// Fills each pixel that the checkerboard skipped, from its four neighbours on the same surface, or from the last
// frame, which shaded it. One invocation serves a pair of pixels, so the shaded half costs nothing.

// Neighbours within this fraction of the distance are always on the same surface.
const float depthTolerance = 0.002;

ivec2 checkerSize() {
    return ivec2(screenSizeOver(2).x, screenSizeOver(1).y);
}

// Left, right, in the row before and in the row after.
uvec4 gatherNeighbours(ivec2 pixel) {
    vec2 corner = vec2((pixel.x + 1) >> 1, pixel.y);
    uvec4 square = GATHER_WORDS(checkerboard, corner, checkerSize());
    uint after = LOAD(checkerboard, clampedTo(checkerSize(), ivec2(pixel.x >> 1, pixel.y + 1))).r;
    return uvec4(square.x, square.y, (pixel.x & 1) == 1 ? square.w : square.z, after);
}

// It is 1 for the neighbours on the pixel's surface, or where there is none, for the closest.
vec4 sameSurfaceWeights(vec4 inverseDistances, float inverseDistance) {
    // Opposite neighbours on one plane average to the middle, however steep the plane is.
    vec2 bends = abs(inverseDistances.xz + inverseDistances.yw - 2.0 * inverseDistance);
    vec4 errors = min(abs(inverseDistances - inverseDistance), bends.xxyy);
    float least = min(min(errors.x, errors.y), min(errors.z, errors.w));
    return step(errors, splat(max(least, depthTolerance * inverseDistance)));
}

#if TEMPORAL_CHECKERBOARD
// A greater change than this is a shadow that has moved, and not a filter's noise.
const float filterNoise = 16.0 / 255.0;

float withHistory(ivec2 pixel, float viewDistance, float spatial, vec4 neighbours) {
    ivec2 before;
    float distanceBefore;
    if (!reproject(pixel, viewDistance, before, distanceBefore)) return spatial;
    if ((before.x & 1) == checkerParity(before.y)) return spatial;  // the last frame skipped that one

    uvec4 stored = LOAD(lastCheckerboard, ivec2(before.x >> 1, before.y));
    float old = unpackVisibilities(stored).x;
    if (frame.viewIsStill != 0) return old;
    if (!sameDistance(unpackInverseDistances(stored).x, 1.0 / distanceBefore)) return spatial;
    if (frame.objectsMoved != 0 && abs(old - spatial) > filterNoise) return spatial;

    // It was shaded up to half a pixel away, so it must agree with its new neighbours.
    vec2 low = min(neighbours.xy, neighbours.zw);
    vec2 high = max(neighbours.xy, neighbours.zw);
    return clamp(old, min(low.x, low.y), max(high.x, high.y));
}
#endif

void upsamplePass(ivec2 texel) {
    if (any(greaterThanEqual(texel, checkerSize()))) return;
    ivec2 shaded = pixelOfChecker(texel);
    ivec2 skipped = ivec2(shaded.x ^ 1, shaded.y);
    uvec4 samples = gatherNeighbours(skipped);
    vec4 neighbours = unpackVisibilities(samples);
    STORE(maskImage, shaded, vec4(shaded.x > skipped.x ? neighbours.y : neighbours.x, 0.0, 0.0, 1.0));

    float inverseDistance = inverseDistanceAt(skipped);
    float filled = 1.0;
    if (inverseDistance > 0.0) {
        vec4 weights = sameSurfaceWeights(unpackInverseDistances(samples), inverseDistance);
        filled = dot(neighbours, weights) / dot(weights, vec4(1.0));
#if TEMPORAL_CHECKERBOARD
        filled = withHistory(skipped, 1.0 / inverseDistance, filled, neighbours);
#endif
    }
    STORE(maskImage, skipped, vec4(filled, 0.0, 0.0, 1.0));
}
