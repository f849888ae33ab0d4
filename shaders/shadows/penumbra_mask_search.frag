// Sterna's first pass: the blocker search, for one pixel of each few.
#include "lib/shadow_map.glsl"
#include "penumbra_mask.glsl"

#if SMALL_SEARCH_MAP
uniform sampler2D searchMap;

// Its texels are twice as wide, so a receiver needs more bias against it.
float smallMapDepth(Receiver receiver, vec2 offset) {
    vec2 uv = receiver.uv + offset * receiver.uvPerUnit;
    return frame.depthRange * decodeDepth(textureLod(searchMap, uv, 0.0)) + receiver.bias;
}
#define SEARCH_DEPTH smallMapDepth
#endif

#include "lib/blocker_search.glsl"
#include "lib/penumbra.glsl"

uniform float kernelScale;

// The radius; whether anything blocks; whether anything is open; the radius's weight in the blur.
layout(location = 0) out vec4 found;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
#if MASK_RESOLUTION_INTERLEAVED
    Surface surface = surfaceAt(searchedPixel(2 * texel + interleavedOffset()));
    texel = surface.pixel;
#else
    Surface surface = surfaceAt(searchedPixel(texel));
#endif
    found = vec4(0.0);
    if (surface.viewDistance == 0.0 || shareAboveHorizon(surface) == 0.0) return;

    Receiver receiver = receiverAt(surface, texel);
    Blockers blockers = searchBlockers(receiver, kernelScale);
    bool blocked = blockers.share > 0.0;
    float radius = encodeRadius(penumbraRadius(receiver, blockers.distance));
    found = vec4(blocked ? radius : float(UNBLOCKED_ONE), blocked, blockers.covered < 1.0,
                 blocked || UNBLOCKED_IGNORE == 0);
}
