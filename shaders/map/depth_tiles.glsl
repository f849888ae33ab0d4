// What the camera sees in each square of the screen.
#include "builder.glsl"

struct DepthTile {
    float nearest;  // view distances; both are 0 for nothing but sky
    float farthest;
    uint bins;  // a bit for each bin that holds a pixel, modulo 32
};

layout(std430, binding = DEPTH_TILES_BINDING) buffer DepthTiles {
    DepthTile depthTiles[];
};

layout(local_size_x = TILE_GROUP, local_size_y = TILE_GROUP) in;

uint tileIndex() {
    return gl_GlobalInvocationID.y * gl_NumWorkGroups.x * TILE_GROUP + gl_GlobalInvocationID.x;
}

vec2 firstPixelOfTile() {
    return vec2(ivec2(gl_GlobalInvocationID.xy) * builder.tilePixels);
}

bool holdsBin(DepthTile tile, int bin) {
    return (tile.bins >> (bin & 31) & 1u) != 0u && bin >= binOf(tile.nearest) && bin <= binOf(tile.farthest);
}

// The affine box of the part of this invocation's tile that lies in one bin.
Box receiversIn(DepthTile tile, int bin) {
    vec2 distances = clamp(vec2(binStart(bin), binStart(bin + 1)), tile.nearest, tile.farthest);
    vec2 first = firstPixelOfTile() + 0.5;
    vec2 last = min(first + (builder.tilePixels - 1), frame.screenSize - 0.5);
    // Affine coordinates are linear along a view ray, and across the tile.
    vec4 middle = builder.affineFromPixel * vec4(0.5 * (first + last), 1.0, 0.0);
    vec4 radius = 0.5 * (abs(builder.affineFromPixel[0]) * (last.x - first.x) + abs(builder.affineFromPixel[1]) * (last.y - first.y));
    Box box = Box(builder.affineFromPixel[3] + min((middle - radius) * distances.x, (middle - radius) * distances.y),
                  builder.affineFromPixel[3] + max((middle + radius) * distances.x, (middle + radius) * distances.y));
    return holdsBin(tile, bin) ? box : emptyBox;
}

// What the light reaches of such a box, in light space.
Box litPart(Box affine, int face) {
    Box box = projected(boxInFace(affine, face, 0.0));
#if LAMP
    box.low.xy = max(box.low.xy, -frame.coneRadius);
    box.high.xy = min(box.high.xy, frame.coneRadius);
#endif
    return box;
}

// A bit for each face that may see some of it.
uint facesOver(Box affine) {
    if (CUBE_MAP == 0) return 1u;
    vec3 gaps = gapsOf(affine);
    float least = max(max(gaps.x, gaps.y), gaps.z) * frame.lampUnit / frame.coneRadius;
    float bits = dot(step(least, affine.high.zxy), vec3(1.0, 2.0, 8.0)) + dot(step(least, -affine.low.xyz), vec3(4.0, 16.0, 32.0));
    return uint(bits) & ((1u << faceCount) - 1u);
}
