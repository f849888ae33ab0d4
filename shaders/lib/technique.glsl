// The mask pass. A technique includes this and defines visibility(), from 0 (dark) to 1 (lit).
//
// Seams between cascades are dithered. A technique without noise of its own defines SMOOTH_SEAMS first,
// and is then called for both cascades there.
#include "checkerboard.glsl"
#include "shadow_map.glsl"

float visibility(Receiver receiver);

// Set this, to a radius, for --show penumbra.
float shownPenumbra = 0.0;

float acrossCascades(Surface surface, ivec2 noisePixel) {
#ifdef SMOOTH_SEAMS
    vec4 weights = cascadeWeights(surface.position);
    vec2 turn = patternTurn(surface, noisePixel);
    float sum = 0.0;
    for (float left = 1.0, threshold = 0.0; left > 0.0;) {
        int cascade = chooseCascade(weights, threshold);
        float weight = cascade == cascadeCount - 1 ? 1.0 : componentOf(weights, cascade);
        sum += (weight - threshold) * visibility(receiverIn(surface, weights, cascade, turn));
        threshold = weight;
        left = 1.0 - weight;
    }
    return sum;
#else
    return visibility(receiverAt(surface, noisePixel));
#endif
}

float shadePixel(ivec2 pixel, ivec2 noisePixel) {
    Surface surface = surfaceAt(pixel);
    if (surface.viewDistance == 0.0) return 1.0;
    float most = shareAboveHorizon(surface);
#if TERMINATOR_DITHER
    float grain = 0.25 + 0.25 * patternTurn(surface, noisePixel).x;
    most *= smoothstep(grain, 1.0, smoothstep(0.0, 0.2, -surface.normal.z));
#endif
    if (most == 0.0) return 0.0;
    float lit = acrossCascades(surface, noisePixel);
    return lit > 0.0 ? min(lit, most) : 0.0;  // also turns a NaN into 0
}

#if defined(DRAW_CHECKERBOARD)
layout(location = 0) out uint packedSample;

void main() {
    ivec2 fragment = ivec2(gl_FragCoord.xy);
    ivec2 pixel = onScreen(ivec2(2 * fragment.x + checkerParity(fragment.y), fragment.y));
#if CHECKERBOARD_TEMPORAL
    ivec2 noisePixel = pixel;  // so that two frames make the full mask
#else
    ivec2 noisePixel = pixel * ivec2(1, 4);  // Sterna's: keeps the noise even over every other pixel
#endif
    packedSample = packSample(shadePixel(pixel, noisePixel), texelFetch(cameraDepth, pixel, 0).r);
}
#else
layout(location = 0) out float mask;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    mask = shadePixel(pixel, pixel);
#ifdef DRAW_PENUMBRA
    mask = shownPenumbra / max(frame.spread * frame.maxReach, 1e-30);
#endif
}
#endif
