// Gives a cascade the receivers of some bins.
#include "builder.glsl"
#include "share_atlas.glsl"

// No cascade is more than this many times as wide as it is high, or the reverse.
const float maxAspect = 16.0;
// Receivers that differ in height blur the meaning of "close above them" by this fraction of their range.
const float receiverHeightWeight = 0.45;
// Blockers whose penumbrae are under this many texels are all as good as hard.
const float hardPenumbraTexels = 2.0;

void describeCascade(int cascade, int firstBin, int endBin, ivec2 usedBins, Room room) {
    Box box = emptyBox;
    float lowest = huge;
    for (int bin = max(firstBin, usedBins.x); bin < min(endBin, usedBins.y + 1); ++bin) {
        box = united(box, unordered(work.bins[bin].receivers));
        lowest = min(lowest, -unordered(work.bins[bin].lowestHeight));
    }
    if (isEmpty(box)) {
        endBin = firstBin;
        box = Box(vec4(0.0), vec4(builder.nearDistance));
    }
    float smallest = max(max(extentOf(box).x, extentOf(box).y) / maxAspect, 1e-4 * length(box.low.xy) + builder.nearDistance * frame.pixelAngle);
    vec2 growth = 0.5 * max(smallest - extentOf(box), 0.0);
    box.low.xy -= growth;
    box.high.xy += growth;
    work.cascades[cascade].receivers = box;
    work.cascades[cascade].room = room;
    work.cascades[cascade].firstBin = firstBin;
    work.cascades[cascade].endBin = endBin;
    work.cascades[cascade].lowestHeight = lowest;
    work.cascades[cascade].layerScale = receiverHeightWeight * (box.high.w - box.low.w) +
                                        hardPenumbraTexels * expectedTexel(cascade) / max(frame.spread, 1e-3);
}
