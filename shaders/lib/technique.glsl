// The mask pass. A technique includes this and defines visibility(), from 0 (dark) to 1 (lit).
//
// Seams between cascades are dithered. A technique without noise of its own defines SMOOTH_SEAMS first,
// and is then called for both cascades there.
#include "contact_trace.glsl"
#include "mask_target.glsl"
#include "shadow_map.glsl"

float visibility(Receiver receiver);

// Set this, to a radius, for --show penumbra.
float shownPenumbra = 0.0;

float acrossCascades(Surface surface) {
#ifdef SMOOTH_SEAMS
    vec4 weights = cascadeWeights(surface.position);
    vec2 turn = patternTurn(surface, noisePixel());
    float sum = 0.0;
    float taken = 0.0;
    do {
        int cascade = chooseCascade(weights, taken);
        float weight = cascade == cascadeCount - 1 ? 1.0 : componentOf(weights, cascade);
        sum += (weight - taken) * visibility(receiverIn(surface, weights, cascade, turn));
        taken = weight;
    } while (taken < 1.0);
    return sum;
#else
    return visibility(receiverAt(surface, noisePixel()));
#endif
}

void main() {
    Surface surface = surfaceAt(shadedPixel());
    float most = shareAboveHorizon(surface);
#if TERMINATOR_DITHER
    float grain = 0.25 + 0.25 * patternTurn(surface, noisePixel()).x;
    most *= smoothstep(grain, 1.0, smoothstep(0.0, 0.2, -surface.normal.z));
#endif
    float lit = surface.viewDistance > 0.0 ? 0.0 : 1.0;
    if (surface.viewDistance > 0.0 && (most > 0.0 || EARLY_OUT == 0)) {
        lit = acrossCascades(surface);
        lit = lit > 0.0 ? min(lit, most) : 0.0;  // also turns a NaN into 0
#if CONTACT_TRACE
        if (lit > 0.0 && hiddenAtContact(receiverAt(surface, noisePixel()))) lit = 0.0;
#endif
    }
#ifdef DRAW_PENUMBRA
    lit = shownPenumbra / max(frame.spread * frame.maxReach, 1e-30);
#endif
    writeMask(lit);
}
