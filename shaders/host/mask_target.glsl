// What a texel of the mask pass's target holds: a pixel's visibility, or with CHECKERBOARD every other
// pixel's, packed with its depth.
#include "checkerboard.glsl"

ivec2 texelOfPixel(ivec2 pixel) {
    return ivec2(pixel.x >> CHECKERBOARD, pixel.y);
}

#if CHECKERBOARD
#define MaskTexel uvec4

ivec2 pixelOfTexel(ivec2 texel) {
    return ivec2(2 * texel.x + checkerParity(texel.y), texel.y);
}

MaskTexel encodeMask(ivec2 pixel, float visibility) {
    return uvec4(packSample(visibility, textureLod(cameraDepth, screenUv(pixel), 0.0).r));
}
#else
#define MaskTexel vec4

ivec2 pixelOfTexel(ivec2 texel) {
    return texel;
}

MaskTexel encodeMask(ivec2 pixel, float visibility) {
    return vec4(visibility);
}
#endif
