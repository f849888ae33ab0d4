// Sterna's first pass: the blocker search, for one pixel of each few.
#include "lib/cells.glsl"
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

uniform float kernelScale;

// The radius; whether there is shadow; whether there is light; the view distance.
layout(location = 0) out vec4 found;

void main() {
    ivec2 index = ivec2(gl_FragCoord.xy);
#if MASK_RESOLUTION_INTERLEAVED
    index = 2 * index + interleavedOffset();
#endif
    Cell cell = inspectCell(index);
    found = vec4(0.0, seenInCell * vec2(cell.turnedAway || cell.someShadowed, cell.sky || cell.someLit),
                 encodeDistance(cell.receiver.surface.viewDistance));
    if (!cell.faces) return;

    Receiver receiver = cell.receiver;
    Blockers blockers = searchBlockers(receiver, kernelScale);
    // Deep shadow has no say in the radius, or it would widen the penumbrae in front of it.
    bool inPenumbra = blockers.some && (!blockers.all || UNBLOCKED_IGNORE == 0);
    float radius = max(encodeRadius(penumbraRadius(receiver, blockers.distance)), 1.0 / 255.0);
    found.r = inPenumbra ? radius : float(UNBLOCKED_ONE);
    if (blockers.some) found.g = foundBySearch;
    if (!blockers.all) found.b = foundBySearch;
}
