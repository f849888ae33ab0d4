#include "geometry/material.glsl"

#if CUT_OUT
in vec2 surfaceUv;
in float vertexAlpha;
#endif
#if !DEPTH_MAP
layout(location = 0) out vec4 storedDepth;
#endif

vec4 encodeDepth(float depth) {
#if PACKED_MAP
    return unpackUnorm4x8(depth < 1.0 ? uint(depth * 4294967296.0) : 0xFFFFFFFFu);
#else
    return vec4(depth);
#endif
}

#if CUT_OUT
// Bayer's ordered dither. It repeats every four texels, and a cascade moves by four, so it holds still in the world.
float ditherThreshold() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    ivec2 bits = ivec2(texel.x ^ texel.y, texel.y);
    return (float(8 * (bits.x & 1) + 4 * (bits.y & 1) + (bits.x & 2) + (bits.y >> 1 & 1)) + 0.5) / 16.0;
}

// The map resolves a cut-out's features if they are wider than this, in its own texels.
const float resolvedWidth = 3.0;

// One sample of the finest level is best for holes that the map resolves. Finer ones would give moire, so there
// the texels are dithered to the coverage that the mips hold. A level that spans two texels leaves no pattern that
// could beat against the dither's.
bool isHole() {
    vec2 texel = surfaceUv * vec2(textureSize(materialTexture, 0));
    float footprint = max(length(dFdx(texel)), length(dFdy(texel)));
    if (material.featureWidth > resolvedWidth * footprint) {
        return isUnderCutoff(textureLod(materialTexture, surfaceUv, 0.0).a, vertexAlpha);
    }
    float coverage = textureLod(materialTexture, surfaceUv, log2(2.0 * footprint)).a;
    return coverage < ditherThreshold() || isUnderCutoff(1.0, vertexAlpha);
}
#endif

void main() {
#if CUT_OUT
    if (isHole()) discard;
#endif
#if !DEPTH_MAP
    storedDepth = encodeDepth(clamp(gl_FragCoord.z, 0.0, 1.0));
#endif
}
