// What surrounds a technique at each pixel: the horizon, the seams between cascades and the contact trace.
#include "hooks.glsl"
#include "mask_target.glsl"

// The technique's, from 0 (dark) to 1 (lit).
float visibility(Receiver receiver);

// --terminator-dither fades visibility out below this N.L.
const float ditheredCosine = 0.2;

// A technique with noise of its own hides a dithered seam. With BLEND_CASCADES, both sides are evaluated.
float acrossCascades(Receiver dithered, Surface surface, ivec2 noiseTexel) {
#if BLEND_CASCADES
    vec4 weights = cascadeWeights(surface.viewDistance);
    float sum = 0.0;
    float taken = 0.0;
    do {
        int cascade = chooseCascade(weights, taken);
        float weight = cascade == MAX_CASCADES - 1 ? 1.0 : weights[cascade];
        sum += (weight - taken) * visibility(receiverIn(surface, weights, cascade, noiseTexel));
        taken = weight;
    } while (taken < 1.0);
    return sum;
#else
    return visibility(dithered);
#endif
}

float shadePixel(ivec2 pixel) {
    Surface surface = surfaceAt(pixel);
    if (surface.viewDistance == 0.0) return SHOW_PENUMBRA == 1 ? 0.0 : 1.0;
    // Sterna's stretch keeps the noise even over every other pixel.
    ivec2 noiseTexel = CHECKERBOARD == 1 && TEMPORAL_CHECKERBOARD == 0 ? pixel * ivec2(1, 4) : pixel;
    Receiver receiver = receiverOn(surface, noiseTexel);
    float limit = receiver.maxVisibility;
#if TERMINATOR_DITHER
    limit *= smoothstep(0.25 + 0.25 * receiver.rotation.x, 1.0, smoothstep(0.0, ditheredCosine, -surface.normal.z));
#endif
    // Afterward the trace need only run where there is light, but its inputs then hold registers, and a cube
    // map leaves none to spare.
    if (CUBE_MAP == 1 && hiddenByWall(receiver)) limit = 0.0;
    if (CONTACT_TRACE == 1) limit = min(limit, openUnderBias(receiver));
    if (EARLY_OUT == 1 && limit == 0.0) return 0.0;

    float lit = acrossCascades(receiver, surface, noiseTexel);
#if SHOW_PENUMBRA
    return shownPenumbra / frame.maxRadius;
#endif
    return lit > 0.0 && (CUBE_MAP == 1 || !hiddenByWall(receiver)) ? min(lit, limit) : 0.0;  // 0 for a NaN too
}
