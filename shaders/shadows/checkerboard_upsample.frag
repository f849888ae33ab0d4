// Fills each skipped pixel from its four neighbours on the same surface, or from the last frame, which
// shaded it. One fragment serves a pair of pixels, so the shaded half costs nothing.
#include "lib/checkerboard.glsl"
#include "lib/reprojection.glsl"

uniform usampler2D packedMask;
uniform usampler2D previousPackedMask;

layout(location = 0) out vec2 pair;  // the even pixel, then the odd one

// Left, right, below and above.
uvec4 gatherNeighbours(ivec2 pixel) {
    vec2 uvPerTexel = 1.0 / vec2(textureSize(packedMask, 0));
    vec2 corner = vec2((pixel.x + 1) >> 1, pixel.y);
    uvec4 lower = textureGather(packedMask, corner * uvPerTexel);
    uint above = textureLod(packedMask, (vec2(pixel.x >> 1, pixel.y + 1) + 0.5) * uvPerTexel, 0.0).r;
    return uvec4(lower.x, lower.y, (pixel.x & 1) == 1 ? lower.w : lower.z, above);
}

// 1 for the neighbours on the pixel's surface; where there is none, for the closest.
vec4 sameSurfaceWeights(vec4 depths, float depth) {
    // Stored depth is linear across a plane however steep, so opposite neighbours on one average to the middle.
    vec2 bend = abs(depths.xz + depths.yw - 2.0 * depth);
    vec4 error = min(abs(depths - depth), bend.xxyy);
    vec2 least = min(error.xy, error.zw);
    return step(error, vec4(max(min(least.x, least.y), 0.002 * depth)));
}

#if CHECKERBOARD_TEMPORAL
float withHistory(ivec2 pixel, float depth, float spatial, vec4 neighbours) {
    ivec2 was;
    float distanceBefore;
    if (!reproject(pixel, frame.nearDistance / depth, was, distanceBefore)) return spatial;
    if ((was.x & 1) == checkerParity(was.y)) return spatial;  // the last frame skipped that one

    uvec4 old = texelFetch(previousPackedMask, ivec2(was.x >> 1, was.y), 0).xxxx;
    if (frame.viewIsStill != 0) return unpackVisibility(old).x;
    if (!sameDistance(unpackDepth(old).x, frame.nearDistance / distanceBefore)) return spatial;
    // It was shaded up to half a pixel away, so it must agree with its new neighbours.
    vec2 low = min(neighbours.xy, neighbours.zw);
    vec2 high = max(neighbours.xy, neighbours.zw);
    return clamp(unpackVisibility(old).x, min(low.x, low.y), max(high.x, high.y));
}
#endif

void main() {
    ivec2 fragment = ivec2(gl_FragCoord.xy);
    bool oddIsShaded = checkerParity(fragment.y) == 1;
    ivec2 pixel = ivec2(2 * fragment.x + (oddIsShaded ? 0 : 1), fragment.y);
    uvec4 samples = gatherNeighbours(pixel);
    vec4 neighbours = unpackVisibility(samples);
    float depth = fetchClamped(cameraDepth, pixel).r;

    vec4 weights = sameSurfaceWeights(unpackDepth(samples), depth);
    float filled = dot(neighbours, weights) / dot(weights, vec4(1.0));
#if CHECKERBOARD_TEMPORAL
    if (depth > 0.0) filled = withHistory(pixel, depth, filled, neighbours);
#endif
    filled = depth > 0.0 ? filled : 255.0;
    pair = (oddIsShaded ? vec2(filled, neighbours.y) : vec2(neighbours.x, filled)) / 255.0;
}
