// A full-resolution penumbra mask, from this frame's quarter of the pixels and what the last frame had.
#include "reprojection.glsl"

uniform sampler2D searched;
uniform sampler2D previousMask;
uniform sampler2D previousDistances;
uniform ivec2 searchedPixel;  // of each 2x2

layout(location = 0) out vec4 penumbra;
layout(location = 1) out float viewDistance;

const float sameRadius = 0.1;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    viewDistance = viewDistanceAt(pixel);
    ivec2 before;
    float distanceBefore;
    bool kept = (pixel & 1) != searchedPixel && reproject(pixel, viewDistance, before, distanceBefore) &&
                sameDistance(distanceBefore, texelFetch(previousDistances, before, 0).r);
    vec4 fresh = texelFetch(searched, pixel / 2, 0);
    penumbra = kept ? texelFetch(previousMask, before, 0) : fresh;
    // Depth cannot tell that a caster has moved, but the pixel that was searched beside this one can.
    if (frame.objectsMoved != 0) {
        penumbra.r = abs(penumbra.r - fresh.r) < sameRadius * fresh.r ? penumbra.r : fresh.r;
        penumbra.gb = max(penumbra.gb, fresh.gb);
    }
}
