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
    float lit = cell.someLit || (cell.sky && !cell.faces) ? 1.0 : 0.0;
    radii = vec4(0.0);

    if (cell.faces) {
        Receiver receiver = receiverAt(surfaceAt(cell.representative), index);
        Blockers blockers = searchBlockers(receiver, 1.0);
        float radius = frame.spread * blockers.distance;
        flags |= (blockers.some ? hasShadow : 0u) | (blockers.all ? 0u : hasLight);
        radii.r = blockers.some ? max(encodeRadius(radius), 1.0 / 255.0) : 0.0;

        bool inPenumbra = (flags & (hasShadow | hasLight)) == (hasShadow | hasLight);
        vec2 pixelStep = stepPerPixel(cell, index, receiver.surface);
        bool wide = spansCells(blockers.distance, pixelStep);
        if (inPenumbra && wide) lit = filterVogel(receiver, beforeBlur(radius, pixelStep), filterTaps);
        if ((wide || !inPenumbra) && !cell.turnedAway && !cell.sky) flags |= isSmooth;
    }
    state = vec2(lit, encodeFlags(flags));
}
