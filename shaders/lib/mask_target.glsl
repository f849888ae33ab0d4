// Where the mask's passes write: every pixel, or half of them, packed.
#include "checkerboard.glsl"

#ifdef DRAW_CHECKERBOARD
layout(location = 0) out uint packedSample;

ivec2 shadedPixel() {
    ivec2 fragment = ivec2(gl_FragCoord.xy);
    return ivec2(2 * fragment.x + checkerParity(fragment.y), fragment.y);
}

void writeMask(float visibility) {
    packedSample = packSample(visibility, fetchClamped(cameraDepth, shadedPixel()).r);
}
#else
layout(location = 0) out float mask;

ivec2 shadedPixel() {
    return ivec2(gl_FragCoord.xy);
}

void writeMask(float visibility) {
    mask = visibility;
}
#endif

ivec2 noisePixel() {
#if defined(DRAW_CHECKERBOARD) && CHECKERBOARD_SPATIAL
    return shadedPixel() * ivec2(1, 4);  // Sterna's: keeps the noise even over every other pixel
#else
    return shadedPixel();
#endif
}
