// Step 1. Sums up each tile of the camera's depth, and gathers the receivers of each bin of view distance.
#include "depth_tiles.glsl"

layout(binding = CAMERA_DEPTH_UNIT) uniform sampler2D cameraDepth;

// A work group adds up its own tiles first, so that few atomics meet in memory.
shared DistanceBin groupBins[DISTANCE_BINS];
shared uint groupRange[2];  // its last bin, and DISTANCE_BINS less its first

DepthTile readTile(out float lowestHeight) {
    vec4 nearest = vec4(huge);
    vec4 farthest = vec4(0.0);
    vec4 lowest = vec4(huge);
    uvec4 bins = uvec4(0u);
    const uint quads = DEPTH_TILE_PIXELS / 2;
    // The hidden zero keeps the loop rolled. Unrolled, it takes twice the registers.
    for (int i = frame.zero; i < quads * quads; ++i) {
        vec2 corner = vec2(gl_GlobalInvocationID.xy * DEPTH_TILE_PIXELS) + vec2(2u * uvec2(uint(i) % quads, uint(i) / quads) + 1u);
        vec4 depths = textureGather(cameraDepth, corner / frame.screenSize);
        bvec4 sky = equal(depths, vec4(0.0));
        vec4 distances = frame.nearDistance / max(depths, 1e-30);
        vec4 x = min(corner.x + vec4(-0.5, 0.5, 0.5, -0.5), frame.screenSize.x - 0.5);
        vec4 y = min(corner.y + vec4(0.5, 0.5, -0.5, -0.5), frame.screenSize.y - 0.5);
        vec4 rises = frame.worldFromPixel[0].y * x + frame.worldFromPixel[1].y * y + frame.worldFromPixel[2].y;
        nearest = min(nearest, mix(distances, nearest, sky));
        farthest = max(farthest, mix(distances, farthest, sky));
        lowest = min(lowest, mix(rises * distances, lowest, sky));
        for (int j = 0; j < 4; ++j) bins[j] |= sky[j] ? 0u : 1u << (binOf(distances[j]) & 31);
    }
    lowestHeight = frame.worldFromPixel[3].y + min(min(lowest.x, lowest.y), min(lowest.z, lowest.w));
    return DepthTile(min(min(nearest.x, nearest.y), min(nearest.z, nearest.w)),
                     max(max(farthest.x, farthest.y), max(farthest.z, farthest.w)), bins.x | bins.y | bins.z | bins.w);
}

void main() {
    const int invocations = TILE_GROUP * TILE_GROUP;
    const uint zeros[4] = uint[](0u, 0u, 0u, 0u);
    int lane = int(gl_LocalInvocationIndex);
    float lowestHeight;
    DepthTile tile = readTile(lowestHeight);
    if (any(greaterThanEqual(vec2(gl_GlobalInvocationID.xy * DEPTH_TILE_PIXELS), frame.screenSize))) tile.bins = 0u;
    depthTiles[tileIndex()] = tile;
    ivec2 bins = tile.bins == 0u ? ivec2(DISTANCE_BINS, 0) : ivec2(binOf(tile.nearest), binOf(tile.farthest));

    if (lane < 2) groupRange[lane] = 0u;
    barrier();
    RAISE(groupRange[0], uint(bins.y));
    RAISE(groupRange[1], uint(DISTANCE_BINS - bins.x));
    barrier();
    ivec2 range = ivec2(DISTANCE_BINS - groupRange[1], groupRange[0]);
    for (int bin = range.x + lane; bin <= range.y; bin += invocations) groupBins[bin] = DistanceBin(AtomicBox(zeros, zeros), 0u, 0u);
    barrier();
    for (int bin = bins.x; bin <= bins.y; ++bin) {
        Box box = receiversIn(tile, bin);
        if (isEmpty(box)) continue;
        RAISE_BOX(groupBins[bin].receivers, box);
        RAISE(groupBins[bin].lowestHeight, ordered(-lowestHeight));
        atomicAdd(groupBins[bin].tiles, 1u);
    }
    barrier();
    for (int bin = range.x + lane; bin <= range.y; bin += invocations) {
        if (groupBins[bin].tiles == 0u) continue;
        Box box = unordered(groupBins[bin].receivers);
        RAISE_BOX(work.bins[bin].receivers, box);
        RAISE(work.bins[bin].lowestHeight, groupBins[bin].lowestHeight);
        atomicAdd(work.bins[bin].tiles, groupBins[bin].tiles);
    }
}
