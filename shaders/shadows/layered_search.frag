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

// As searchBlockers, in each layer that begins before the receiver, until one hides the whole light.
LayerBlockers searchLayers(Receiver receiver) {
    vec4 reaches = clamp(dot(frame.layerPlane, vec4(receiver.position, 1.0)) - frame.layerStarts, 0.0, receiver.reach);
    float texel = max(receiver.texel.x, receiver.texel.y);
    LayerBlockers blockers = LayerBlockers(vec4(0.0), false);
    for (int layer = 0; layer < MAP_LAYERS; ++layer) {
        float radius = min(frame.spread * reaches[layer], receiver.room);
        // A small disc needs few taps.
        int taps = reaches[layer] > 0.0 && !blockers.all ? min(searchTaps, 4 + int(2.0 * radius / texel)) : 0;
        float stride = radius / float(max(taps, 1));
        float away = receiver.ringShift * stride;
        vec2 direction = receiver.turn;
        float gapSum = 0.0;
        float weights = 0.0;
        float nearestOpening = 1e30;
        for (int i = 0; i < taps; ++i, away += stride) {
            float depth = layerDepth(receiver, layer, direction * away);
            float gap = receiver.position.z - depth;
            bool covered = depth < receiverDepth(receiver, direction * away, away);
            float weight = covered && away <= frame.spread * gap + texel ? 1.0 / (away + 2.0 * stride + texel) : 0.0;
            gapSum += weight * gap;
            weights += weight;
            nearestOpening = covered ? nearestOpening : min(nearestOpening, away);
            direction = turned(direction, goldenTurn);
        }
        float meanGap = weights > 0.0 ? gapSum / weights : 0.0;
        blockers.distances[layer] = meanGap;
        bool closed = nearestOpening > 1.2 * frame.spread * meanGap + 2.0 * stride + texel;
        blockers.all = blockers.all || (weights > 0.0 && closed);
    }
    return blockers;
}

void main() {
    ivec2 index = ivec2(gl_FragCoord.xy);
    Cell cell = inspectCell(index);
    uint flags = flagsOf(cell);
    float lit = (flags & hasShadow) == 0u ? 1.0 : 0.0;
    radii = vec4(0.0);

    if (cell.faces) {
        Receiver receiver = interleaved(cell.receiver, index);
        LayerBlockers blockers = searchLayers(receiver);
        bool some = blockers.distances != vec4(0.0);
        flags |= flagsOfSearch(some, blockers.all);

        vec2 pixelStep = stepPerPixel(receiver.surface);
        bool wide = some;
        vec4 narrowed;
        for (int layer = 0; layer < MAP_LAYERS; ++layer) {
            float gap = blockers.distances[layer];
            radii[layer] = gap > 0.0 && !blockers.all ? max(encodeRadius(frame.spread * gap), 1.0 / 255.0) : 0.0;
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
