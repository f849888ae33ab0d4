// A full-resolution penumbra mask, from this frame's quarter of the pixels and what the last frame had.
#include "reprojection.glsl"

uniform sampler2D searched;
uniform sampler2D previousMask;
uniform sampler2D previousDistances;
uniform ivec2 searchedPixel;  // of each 2x2

layout(location = 0) out vec4 penumbra;
layout(location = 1) out float viewDistance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    viewDistance = viewDistanceAt(pixel);
    ivec2 before;
    float distanceBefore;
    bool kept = (pixel & 1) != searchedPixel && reproject(pixel, viewDistance, before, distanceBefore) &&
                sameDistance(distanceBefore, texelFetch(previousDistances, before, 0).r);
    penumbra = kept ? texelFetch(previousMask, before, 0) : texelFetch(searched, pixel / 2, 0);
}
