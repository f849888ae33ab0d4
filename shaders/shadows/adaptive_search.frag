// `adaptive`, first pass: PCSS once for each 4x4 pixels.
#include "adaptive_cells.glsl"
#include "lib/blocker_search.glsl"
#include "lib/disc_filter.glsl"

layout(location = 0) out vec2 state;  // visibility, flags
layout(location = 1) out vec4 radii;

void main() {
    ivec2 index = ivec2(gl_FragCoord.xy);
    Cell cell = inspectCell(index);
    uint flags = flagsOf(cell);
    float lit = (flags & hasShadow) == 0u ? 1.0 : 0.0;
    radii = vec4(0.0);

    if (cell.faces) {
        Receiver receiver = interleaved(cell.receiver, index);
        Blockers blockers = searchBlockers(receiver, 1.0);
        float radius = frame.spread * blockers.distance;
        flags |= flagsOfSearch(blockers.some, blockers.all);
        // Deep shadow has no say in the radius, or it would widen the penumbrae in front of it.
        radii.r = blockers.some && !blockers.all ? max(encodeRadius(radius), 1.0 / 255.0) : 0.0;

        vec2 pixelStep = stepPerPixel(receiver.surface);
        bool wide = spansCells(blockers.distance, pixelStep);
        if (inPenumbra(flags) && wide) {
            lit = filterVogel(receiver, beforeBlur(radius, pixelStep), 2 * filterTaps);
            flags |= isFiltered;
        }
        if ((wide || !inPenumbra(flags)) && !cell.turnedAway && !cell.straddles) flags |= isSmooth;
    }
    state = vec2(lit, encodeFlags(flags));
}
