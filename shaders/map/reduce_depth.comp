// Step 1. Sums up each tile of the camera's depth, and gathers the receivers of each bin of view distance.
// Under a lamp, each face has bins of its own.
#include "depth_tiles.glsl"
#include "moving_boxes.glsl"

layout(binding = CAMERA_DEPTH_UNIT) uniform sampler2D cameraDepth;
// Of the still surfaces alone. It is bound only if there are moving boxes.
layout(binding = STILL_DEPTH_UNIT) uniform sampler2D stillDepth;

// A work group adds up its own tiles first, so that few atomics meet in memory.
shared DistanceBin groupBins[DISTANCE_BINS];
shared uint groupRange[2];  // its last bin, and DISTANCE_BINS less its first

// Whether the plane through these 2x2 depths, around this corner, has the light on its visible side.
bool facesLight(vec4 depths, vec2 corner) {
    vec2 gradient = 0.5 * vec2(depths.y + depths.z - depths.x - depths.w, depths.x + depths.y - depths.z - depths.w);
    vec3 plane = vec3(gradient, dot(depths, vec4(0.25)) - dot(gradient, corner));
    return dot(plane, frame.lightInPixels.xyz) < builder.nearDistance * frame.lightInPixels.w;
}

// Texels are of use where shadows have sharp edges. Those are likeliest where small things shade each other, and
// there are none on what turns from the light.
const float plainWeight = 200.0;
const float creasedWeight = 2000.0;

const uint turnedAwayWeight = 16u;
// What may yet come into view must be in some cascade, but takes no texels from what is there.
const uint reservedWeight = 1u;

uint weightOfTile(uint facing, uint creases) {
    vec2 fractions = 4.0 * vec2(facing, creases) / float(builder.tilePixels * builder.tilePixels);
    return turnedAwayWeight + uint(fractions.x * mix(plainWeight, creasedWeight, fractions.y));
}

DepthTile readTile(sampler2D depth, out float lowestHeight, out bool hasSky, out uint creases, out uint facing) {
    hasSky = false;
    creases = 0u;
    facing = 0u;
    vec4 nearest = vec4(huge);
    vec4 farthest = vec4(0.0);
    vec4 lowest = vec4(huge);
    uvec4 bins = uvec4(0u);
    vec2 first = firstPixelOfTile();
    int quads = builder.tilePixels / 2;
    for (int i = 0; i < quads * quads; ++i) {
        vec2 corner = first + vec2(2 * ivec2(i & (quads - 1), i >> findLSB(quads)) + 1);
        vec4 depths = textureGather(depth, corner / frame.screenSize);
        bvec4 sky = equal(depths, vec4(0.0));
        hasSky = hasSky || any(sky);
        // Depth is linear across a plane, so this is a twist of more than a pixel's width.
        creases += abs(depths.x + depths.z - depths.y - depths.w) > frame.pixelAngle * depths.x ? 1u : 0u;
        facing += facesLight(depths, corner) ? 1u : 0u;
        vec4 distances = builder.nearDistance / max(depths, 1e-30);
        vec4 x = min(corner.x + vec4(-0.5, 0.5, 0.5, -0.5), frame.screenSize.x - 0.5);
        vec4 y = min(corner.y + vec4(0.5, 0.5, -0.5, -0.5), frame.screenSize.y - 0.5);
        vec4 rises = builder.worldFromPixel[0].y * x + builder.worldFromPixel[1].y * y + builder.worldFromPixel[2].y;
        nearest = min(nearest, mix(distances, nearest, sky));
        farthest = max(farthest, mix(distances, farthest, sky));
        lowest = min(lowest, mix(rises * distances, lowest, sky));
        for (int j = 0; j < 4; ++j) bins[j] |= sky[j] ? 0u : 1u << (binOf(distances[j]) & 31);
    }
    lowestHeight = builder.worldFromPixel[3].y + min(min(lowest.x, lowest.y), min(lowest.z, lowest.w));
    return DepthTile(min(min(nearest.x, nearest.y), min(nearest.z, nearest.w)),
                     max(max(farthest.x, farthest.y), max(farthest.z, farthest.w)), bins.x | bins.y | bins.z | bins.w);
}

// A map that is to be kept must also serve wherever a moving instance may come into view, nearer than `limit`.
void reserveMovingBoxes(inout DepthTile tile, inout float lowestHeight, float limit) {
    vec3 ray = mat3(builder.worldFromPixel) * vec3(firstPixelOfTile() + 0.5 * builder.tilePixels, 1.0);
    vec3 inverseRay = 1.0 / mix(ray, vec3(1e-12), lessThan(abs(ray), vec3(1e-12)));
    for (int i = 0; i < moving.count; ++i) {
        vec3 low = moving.lows[i].xyz - builder.worldFromPixel[3].xyz;
        vec3 high = moving.highs[i].xyz - builder.worldFromPixel[3].xyz;
        float tileRadius = length(max(-low, high)) * frame.pixelAngle * 0.71 * builder.tilePixels;
        vec3 enter = min((low - tileRadius) * inverseRay, (high + tileRadius) * inverseRay);
        vec3 leave = max((low - tileRadius) * inverseRay, (high + tileRadius) * inverseRay);
        float gap = 0.9 * length(max(max(low, -high), 0.0)) / length(ray);
        float nearest = max(max(enter.x, enter.y), max(enter.z, gap));
        float farthest = min(min(leave.x, leave.y), min(leave.z, limit));
        if (nearest > farthest) continue;
        tile.nearest = min(tile.nearest, nearest);
        tile.farthest = max(tile.farthest, farthest);
        for (int bin = binOf(nearest); bin <= binOf(farthest); ++bin) tile.bins |= 1u << (bin & 31);
        lowestHeight = min(lowestHeight, moving.lows[i].y);
    }
}

void addReceivers(int bin, Box box, float lowestHeight, uint weight) {
    if (isEmpty(box)) return;
    RAISE_BOX(groupBins[bin].receivers, box);
    RAISE(groupBins[bin].lowestHeight, ordered(-lowestHeight));
    atomicAdd(groupBins[bin].weight, weight);
}

void main() {
    const int invocations = TILE_GROUP * TILE_GROUP;
    const uint zeros[4] = uint[](0u, 0u, 0u, 0u);
    int lane = int(gl_LocalInvocationIndex);
    float lowestHeight;
    bool hasSky;
    uint creases;
    uint facing;
    DepthTile tile = readTile(cameraDepth, lowestHeight, hasSky, creases, facing);
    uint weight = weightOfTile(facing, creases);
    DepthTile seen = tile;
    if (moving.count > 0) {
        tile = readTile(stillDepth, lowestHeight, hasSky, creases, facing);
        reserveMovingBoxes(tile, lowestHeight, hasSky ? huge : tile.farthest);
    }
    if (any(greaterThanEqual(firstPixelOfTile(), frame.screenSize))) tile.bins = 0u;
    depthTiles[tileIndex()] = tile;
    ivec2 bins = tile.bins == 0u ? ivec2(DISTANCE_BINS, 0) : ivec2(binOf(tile.nearest), binOf(tile.farthest));

    if (lane < 2) groupRange[lane] = 0u;
    barrier();
    RAISE(groupRange[0], uint(bins.y));
    RAISE(groupRange[1], uint(DISTANCE_BINS - bins.x));
    barrier();
    ivec2 range = LAMP == 1 ? ivec2(0, faceCount * binsPerFace - 1) : ivec2(DISTANCE_BINS - groupRange[1], groupRange[0]);
    for (int bin = range.x + lane; bin <= range.y; bin += invocations) groupBins[bin] = DistanceBin(AtomicBox(zeros, zeros), 0u, 0u);
    barrier();
    for (int bin = bins.x; bin <= bins.y; ++bin) {
        Box affine = receiversIn(tile, bin);
        uint weightInBin = holdsBin(seen, bin) ? weight : reservedWeight;
        for (uint faces = facesOver(affine); faces != 0u; faces &= faces - 1u) {
            addReceivers(binInFace(bin, findLSB(faces)), litPart(affine, findLSB(faces)), lowestHeight, weightInBin);
        }
    }
    barrier();
    for (int bin = range.x + lane; bin <= range.y; bin += invocations) {
        if (groupBins[bin].weight == 0u) continue;
        Box box = unordered(groupBins[bin].receivers);
        RAISE_BOX(work.bins[bin].receivers, box);
        RAISE(work.bins[bin].lowestHeight, groupBins[bin].lowestHeight);
        atomicAdd(work.bins[bin].weight, groupBins[bin].weight);
    }
}
