// `layered`, first pass: a blocker search in each layer, once for each 4x4 pixels.
#include "layers.glsl"
#define NEAREST_STORED nearestOfLayers
#include "adaptive_cells.glsl"

uniform int searchTaps;
uniform int filterTaps;

layout(location = 0) out vec2 state;  // visibility, flags
layout(location = 1) out vec4 radii;

struct LayerBlockers {
    vec4 distances;  // 0 where a layer has none
    bool all;        // one layer hides the whole light
};

LayerBlockers searchLayers(Receiver receiver, int taps) {
    vec4 reaches = clamp(dot(frame.layerPlane, vec4(receiver.position, 1.0)) - frame.layerStarts, 0.0, receiver.reach);
    vec4 searchRadii = min(frame.spread * reaches, receiver.room);
    float spread = frame.spread;
    float texel = max(receiver.texel.x, receiver.texel.y);
    vec4 gapSums = vec4(0.0);
    vec4 counts = vec4(0.0);
    vec4 widestGaps = vec4(0.0);
    vec4 nearestOpenings = vec4(1e30);
    vec2 direction = receiver.turn;
    for (int i = 0; i < taps; ++i) {
        for (int layer = 0; layer < MAP_LAYERS; ++layer) {
            float away = (float(i) + receiver.ringShift) / float(taps) * searchRadii[layer];
            float depth = layerDepth(receiver, layer, direction * away);
            float gap = receiver.position.z - depth;
            bool covered = depth < receiverDepth(receiver, direction * away, away);
            float weight = covered && away <= spread * gap + texel ? 1.0 : 0.0;
            gapSums[layer] += weight * gap;
            counts[layer] += weight;
            widestGaps[layer] = max(widestGaps[layer], gap);
            if (!covered) nearestOpenings[layer] = min(nearestOpenings[layer], away);
        }
        direction = turned(direction, goldenTurn);
    }
    vec4 closed = step(1.25 * spread * widestGaps + 0.125 * searchRadii + texel, nearestOpenings);
    return LayerBlockers(gapSums / max(counts, 1e-20), dot(closed, counts) > 0.0);
}

void main() {
    ivec2 index = ivec2(gl_FragCoord.xy);
    Cell cell = inspectCell(index);
    uint flags = flagsOf(cell);
    float lit = (flags & hasShadow) == 0u ? 1.0 : 0.0;
    radii = vec4(0.0);

    if (cell.faces) {
        Receiver receiver = interleaved(cell.receiver, index);
        LayerBlockers blockers = searchLayers(receiver, (searchTaps + 1) / 2);
        bool some = blockers.distances != vec4(0.0);
        flags |= flagsOfSearch(some, blockers.all);

        vec2 pixelStep = stepPerPixel(receiver.surface);
        bool wide = some;
        vec4 narrowed;
        for (int layer = 0; layer < MAP_LAYERS; ++layer) {
            float gap = blockers.distances[layer];
            radii[layer] = gap > 0.0 ? max(encodeRadius(frame.spread * gap), 1.0 / 255.0) : 0.0;
            wide = wide && (gap == 0.0 || spansCells(gap, pixelStep));
            narrowed[layer] = beforeBlur(frame.spread * gap, pixelStep);
        }
        if (inPenumbra(flags) && wide) {
            lit = filterLayers(receiver, narrowed, 2 * filterTaps);
            flags |= isFiltered;
        }
        if ((wide || !inPenumbra(flags)) && !cell.turnedAway && !cell.straddles) flags |= isSmooth;
    }
    state = vec2(lit, encodeFlags(flags));
}
