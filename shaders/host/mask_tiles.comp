// A technique's last pass, over the listed quads. The file that follows defines visibility() and
// fadeIntoClassified().
#include "shade_pixel.glsl"
#include "tile_list.glsl"

layout(local_size_x = 4 * quadsPerGroup) in;

#if CHECKERBOARD
layout(binding = OUTPUT_IMAGE_UNIT, r32ui) writeonly uniform uimage2D mask;
#else
layout(binding = OUTPUT_IMAGE_UNIT, r8) writeonly uniform image2D mask;
#endif

// Not a vector, of which a driver may write more than one component.
shared float shaded[4 * quadsPerGroup];
// Here they hold no registers through the filter.
shared uint groupQuads[4 * quadsPerGroup];

// A filtered value, drawn toward what the tiles beside it were given without a filter.
float fadeIntoClassified(ivec2 pixel, float lit);

uint ownQuad() {
    uint slot = (gl_WorkGroupID.y * TILE_DISPATCH_WIDTH + gl_WorkGroupID.x) * quadsPerGroup + gl_LocalInvocationIndex / 4u;
    return slot < quadCount ? quads[slot] : noQuad;
}

ivec2 ownSide() {
    return ivec2(gl_LocalInvocationIndex, gl_LocalInvocationIndex >> 1) & 1;
}

ivec2 ownPixel(uint quad) {
    return isCorners(quad) ? originOf(quad) + ownSide() * (TILE_PIXELS - 1) : pixelOfTexel(originOf(quad) + ownSide());
}

// A corner writes its own quarter of the tile, interpolated.
void store(uint quad) {
    uint first = gl_LocalInvocationIndex & ~3u;
    vec4 values = vec4(shaded[first], shaded[first + 1u], shaded[first + 2u], shaded[first + 3u]);
    int i = 0;
    do {
        ivec2 inward = ivec2(i & 1, i >> 1);
        vec2 weights = abs(vec2(ownSide()) - vec2(inward) / float(TILE_PIXELS - 1));
        vec2 rows = mix(values.xz, values.yw, weights.x);
        ivec2 pixel = ownPixel(quad) ^ inward;
        ivec2 texel = texelOfPixel(pixel);
        if (pixelOfTexel(texel) == pixel) imageStore(mask, texel, encodeMask(pixel, mix(rows.x, rows.y, weights.y)));
    } while (isCorners(quad) && ++i < 4);
}

void main() {
    uint quad = ownQuad();
    groupQuads[gl_LocalInvocationIndex] = quad;
#ifdef COUNTS_COMPUTE_SHADER
    countedTexel = texelOfPixel(ownPixel(quad));
#endif
    float lit = quad != noQuad ? shadePixel(ownPixel(quad)) : 0.0;
    memoryBarrierShared();  // or the quad would stay in a register after all
    quad = groupQuads[gl_LocalInvocationIndex];
    // What the horizon or a contact check made black stays so.
    shaded[gl_LocalInvocationIndex] = lit > 0.0 ? fadeIntoClassified(ownPixel(quad), lit) : 0.0;
    barrier();
    if (quad != noQuad) store(quad);
}
