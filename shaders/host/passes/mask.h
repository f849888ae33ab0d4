// The last pass. It asks the technique's visibility() at each pixel, and adds what every technique needs: the
// horizon, the seams between cascades, and contact shadows.

#if BLEND_CASCADES
// A technique with no noise of its own would show a dithered seam, so both cascades are evaluated there.
float blendedVisibility(Surface surface, ivec2 noiseTexel) {
    vec4 weights = cascadeWeights(surface.viewDistance);
    float sum = 0.0;
    for (float taken = 0.0; taken < 1.0;) {
        int cascade = cascadeByWeight(weights, taken);
        float weight = cascade == maxCascades - 1 ? 1.0 : weights[cascade];
        sum += (weight - taken) * visibility(receiverIn(cascade, surface, noiseTexel));
        taken = weight;
    }
    return sum;
}
#endif

#if CONTACT_TRACE
// Tracing after the technique saves that work in shadow, but holds its inputs in registers. A cube map leaves none to
// spare, and a technique that classifies is seldom asked about the umbra.
const bool tracesWallFirst = CUBE_MAP == 1 || CLASSIFIED == 1;
#endif

// The most of the light above its horizon that a receiver can have, whatever the technique finds.
float visibilityLimit(Receiver receiver) {
    float limit = receiver.maxVisibility > 0.0 ? 1.0 : 0.0;
#if TERMINATOR_DITHER
    const float ditheredCosine = 0.2;  // visibility fades out under this N.L
    float fade = smoothstep(0.0, ditheredCosine, -receiver.normal.z);
    limit *= smoothstep(0.25 + 0.25 * receiver.rotation.x, 1.0, fade);
#endif
#if CONTACT_TRACE
    if (tracesWallFirst && hiddenByWall(receiver)) limit = 0.0;
    limit = min(limit, openUnderBias(receiver));
#endif
    return limit;
}

// From 0 in shadow to 1 in the light and on the sky.
float shadePixel(ivec2 pixel, ivec2 noiseTexel) {
    Surface surface = surfaceAt(pixel);
    if (surface.viewDistance == 0.0) return 1.0;
    Receiver receiver = receiverIn(chooseCascade(surface, noiseTexel), surface, noiseTexel);
    if (!receiver.inMap) return receiver.maxVisibility;
    float limit = visibilityLimit(receiver);
#if EARLY_OUT
    if (limit == 0.0) return 0.0;
#endif

#if BLEND_CASCADES
    float lit = PN_CASCADES_BY_DISTANCE == 1 ? blendedVisibility(surface, noiseTexel) : visibility(receiver);
#else
    float lit = visibility(receiver);
#endif
    if (!(lit > 0.0)) return 0.0;  // which also catches a NaN
#if CONTACT_TRACE
    if (!tracesWallFirst && hiddenByWall(receiver)) return 0.0;
#endif
    return min(lit, limit) * receiver.maxVisibility;
}

// Where the technique's earlier passes have found the answer, it is not asked again.
float maskValue(ivec2 pixel, ivec2 noiseTexel) {
#if CLASSIFIED
    if (!pixelNeedsFilter(pixel)) return classifiedVisibility(pixel);
#endif
    return shadePixel(pixel, noiseTexel);
}

vec4 maskPass(ivec2 pixel) {
#if PN_SHOW_PENUMBRA
    shadePixel(pixel, pixel);
    float value = shownPenumbra / frame.maxRadius;
#else
    float value = maskValue(pixel, pixel);
#endif
    return vec4(value, value, value, 1.0);
}

// The same for every other pixel.
uvec4 checkerboardPass(ivec2 texel) {
    ivec2 pixel = pixelOfChecker(texel);
    return packChecker(pixel, maskValue(pixel, checkerNoiseTexel(pixel)));
}

#if TILE_LIST
// With a tile list, this fills the whole target from the technique's cells, and the listed tiles are drawn over it.
#if CHECKERBOARD
uvec4 classifiedPass(ivec2 texel) {
    ivec2 pixel = pixelOfChecker(texel);
    return packChecker(pixel, classifiedVisibility(pixel));
}
#else
vec4 classifiedPass(ivec2 pixel) {
    return vec4(classifiedVisibility(pixel), 0.0, 0.0, 1.0);
}
#endif
#endif
