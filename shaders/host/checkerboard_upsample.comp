// Fills each skipped pixel from its four neighbours on the same surface, or from the last frame, which
// shaded it. One invocation serves a pair of pixels, so the shaded half costs nothing.
#include "checkerboard.glsl"
#include "reprojection.glsl"

uniform usampler2D packedMask;
uniform usampler2D previousPackedMask;

layout(local_size_x = TILE_GROUP, local_size_y = TILE_GROUP) in;
layout(binding = OUTPUT_IMAGE_UNIT, r8) writeonly uniform image2D mask;

// Neighbours within this fraction of the depth are always on the same surface.
const float depthTolerance = 0.002;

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
    return step(error, vec4(max(min(least.x, least.y), depthTolerance * depth)));
}

#if TEMPORAL_CHECKERBOARD
const float movedShadowLevels = 16.0;  // of 255: about the noise of a filter

float withHistory(ivec2 pixel, float depth, float spatial, vec4 neighbours) {
    ivec2 was;
    float distanceBefore;
    if (!reproject(pixel, frame.nearDistance / depth, was, distanceBefore)) return spatial;
    if ((was.x & 1) == checkerParity(was.y)) return spatial;  // the last frame skipped that one

    uvec4 old = texelFetch(previousPackedMask, ivec2(was.x >> 1, was.y), 0).xxxx;
    if (frame.viewIsStill != 0) return unpackVisibility(old).x;
    if (!sameDistance(unpackDepth(old).x, frame.nearDistance / distanceBefore)) return spatial;
    // Depth cannot tell that a caster has moved.
    if (frame.objectsMoved != 0 && abs(unpackVisibility(old).x - spatial) > movedShadowLevels) return spatial;
    // It was shaded up to half a pixel away, so it must agree with its new neighbours.
    vec2 low = min(neighbours.xy, neighbours.zw);
    vec2 high = max(neighbours.xy, neighbours.zw);
    return clamp(unpackVisibility(old).x, min(low.x, low.y), max(high.x, high.y));
}
#endif

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(texel, textureSize(packedMask, 0)))) return;
    bool oddIsShaded = checkerParity(texel.y) == 1;
    ivec2 pixel = ivec2(2 * texel.x + (oddIsShaded ? 0 : 1), texel.y);
    uvec4 samples = gatherNeighbours(pixel);
    vec4 neighbours = unpackVisibility(samples);
    float depth = textureLod(cameraDepth, screenUv(pixel), 0.0).r;

    vec4 weights = sameSurfaceWeights(unpackDepth(samples), depth);
    float filled = dot(neighbours, weights) / dot(weights, vec4(1.0));
#if TEMPORAL_CHECKERBOARD
    if (depth > 0.0) filled = withHistory(pixel, depth, filled, neighbours);
#endif
    filled = depth > 0.0 ? filled : 255.0;
    imageStore(mask, pixel, vec4(filled / 255.0));
    imageStore(mask, ivec2(pixel.x ^ 1, pixel.y), vec4((oddIsShaded ? neighbours.y : neighbours.x) / 255.0));
}
