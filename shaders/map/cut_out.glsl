// Which texels of a map a cut-out leaves open.
#include "geometry/material.glsl"

in vec2 surfaceUv;
in float vertexAlpha;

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
