// A full-resolution mask from this frame's quarter of the pixels and what the last frame had.
#include "lib/reprojection.glsl"
#include "penumbra_mask.glsl"

uniform sampler2D searched;
uniform sampler2D previousMask;
uniform sampler2D previousDistances;

layout(location = 0) out vec4 found;
layout(location = 1) out float viewDistance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    viewDistance = viewDistanceAt(pixel);
    found = texelFetch(searched, pixel / 2, 0);

    ivec2 was;
    float distanceBefore;
    if ((pixel & 1) != interleavedOffset() && reproject(pixel, viewDistance, was, distanceBefore) &&
        sameDistance(distanceBefore, texelFetch(previousDistances, was, 0).r)) {
        found = texelFetch(previousMask, was, 0);
    }
}
