// Finds the lamps that reach each tile, and so the tiles of each lamp and the faces that their pixels read. It has a
// work group for each tile, and an invocation for each 2x2 pixels.
#include "lamp_work.glsl"
#include "light.glsl"
#include "render/camera.glsl"

const int groupSide = LAMP_TILE_PIXELS / 2;
layout(local_size_x = groupSide, local_size_y = groupSide) in;

// For each tile, a bit for each lamp. It must be cleared.
layout(std430, binding = TILE_LIGHTS_BINDING) buffer TileLights {
    uint tileLights[];
};
layout(std430, binding = LAMP_TILES_BINDING) writeonly buffer LampTiles {
    uint lampTiles[];
};

uniform vec3 forward;
uniform int lightCount;
// A technique whose passes read their neighbours' results must run this many pixels past where a lamp reaches.
uniform int margin;

// The bits of depths, which order as the depths do.
shared uint leastDepth;
shared uint greatestDepth;
// The lamps whose range meets those depths. Each has its number, a bit for each of its faces, and a bit for each of
// the 3x3 tiles around this one.
shared uint candidates[MAX_LIGHTS];
shared uint candidateCount;

const uint firstFaceBit = 10u;
const uint firstTileBit = 16u;

int lampOfCandidate(uint candidate) {
    return int(candidate % MAX_LIGHTS);
}

bool mayReach(int lamp, ivec2 tile) {
    return all(greaterThanEqual(tile, lamps[lamp].rectangle.xy)) && all(lessThan(tile, lamps[lamp].rectangle.zw));
}

// Those that lie within the margin of this invocation's pixels.
uint tilesNear() {
    ivec2 inTile = 2 * ivec2(gl_LocalInvocationID.xy);
    uvec2 before = uvec2(lessThan(inTile, ivec2(margin)));
    uvec2 after = uvec2(greaterThanEqual(inTile, ivec2(LAMP_TILE_PIXELS - margin)));
    return (before.x + 2u + 4u * after.x) * (before.y + 8u + 64u * after.y);
}

// In the order of host/light_space.h. A cell of pixels may read a face a little past its edge.
uint facesSeeing(ListedLight lamp, vec3 fromLamp) {
    const float overlap = 0.9;
    vec3 rigid = fromLamp * mat3(lamp.right, cross(lamp.axis, lamp.right), -lamp.axis);
    float least = overlap * max(abs(rigid.x), max(abs(rigid.y), abs(rigid.z)));
    return uint(dot(step(least, rigid), vec3(2.0, 8.0, 1.0)) + dot(step(least, -rigid), vec3(4.0, 16.0, 32.0)));
}

uint findingAt(ListedLight lamp, vec3 position, vec3 normal) {
    vec3 direction;
    if (falloffAt(lamp, position, 0.0, direction) <= 0.0) return 0u;
    bool overHorizon = dot(normal, lamp.position - position) + length(lamp.size) >= 0.0;
    uint faces = lamp.kind == spotKind ? 1u : facesSeeing(lamp, position - lamp.position);
    return faces << firstFaceBit | (overHorizon ? tilesNear() << firstTileBit : 0u);
}

void findCandidates(ivec2 tile, int lane) {
    float nearest = distanceFromDepth(uintBitsToFloat(greatestDepth));
    float farthest = distanceFromDepth(uintBitsToFloat(leastDepth));
    for (int index = lane; index < lightCount && greatestDepth > 0u; index += groupSide * groupSide) {
        if (!mayReach(index, tile)) continue;
        ListedLight lamp = lightAt(index);
        float along = dot(lamp.position - eye, forward);
        if (along + lamp.range > nearest && along - lamp.range < farthest) {
            candidates[atomicAdd(candidateCount, 1u)] = uint(index);
        }
    }
}

// Unless a neighbouring group has done so.
void addTile(int lamp, ivec2 tile) {
    int word = (tile.y * int(gl_NumWorkGroups.x) + tile.x) * ((lightCount + 31) / 32) + lamp / 32;
    uint bit = 1u << (lamp % 32);
    if ((atomicOr(tileLights[word], bit) & bit) != 0u) return;
    uint slot = atomicAdd(lamps[lamp].tileDraw.y, 1u);
    atomicAdd(lamps[lamp].pixelDispatch.z, 1u);
    atomicAdd(lamps[lamp].cellDispatch.z, 1u);
    lampTiles[lamps[lamp].tileDraw.w + slot] = uint(tile.x | tile.y << 16);
}

void main() {
    ivec2 tile = ivec2(gl_WorkGroupID.xy);
    int lane = int(gl_LocalInvocationIndex);
    if (lane == 0) {
        leastDepth = ~0u;
        greatestDepth = candidateCount = 0u;
    }
    barrier();

    vec4 depths;
    vec3 positions[4];
    vec3 normals[4];
    uvec2 depthRange = uvec2(~0u, 0u);
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = min(2 * ivec2(gl_GlobalInvocationID.xy) + ivec2(i & 1, i >> 1), textureSize(cameraDepth, 0) - 1);
        depths[i] = texelFetch(cameraDepth, pixel, 0).r;
        positions[i] = eye + distanceFromDepth(depths[i]) * rayThrough(pixel);
        normals[i] = isTranslucentAt(pixel) ? vec3(0.0) : faceNormalAt(pixel);  // such a surface has no horizon
        uint bits = floatBitsToUint(depths[i]);
        depthRange = uvec2(min(depthRange.x, depths[i] > 0.0 ? bits : ~0u), max(depthRange.y, bits));
    }
    atomicMin(leastDepth, depthRange.x);
    atomicMax(greatestDepth, depthRange.y);
    barrier();

    findCandidates(tile, lane);
    barrier();

    for (uint slot = 0u; slot < candidateCount; ++slot) {
        uint known = candidates[slot];
        ListedLight lamp = lightAt(lampOfCandidate(known));
        uint found = 0u;
        for (int i = 0; i < 4; ++i) found |= depths[i] > 0.0 ? findingAt(lamp, positions[i], normals[i]) : 0u;
        if ((found & ~known) != 0u) atomicOr(candidates[slot], found);
    }
    barrier();

    for (int slot = lane; slot < int(candidateCount); slot += groupSide * groupSide) {
        int lamp = lampOfCandidate(candidates[slot]);
        uint tiles = candidates[slot] >> firstTileBit;
        if (tiles != 0u) atomicOr(lamps[lamp].facesInView, candidates[slot] >> firstFaceBit & 63u);
        for (; tiles != 0u; tiles &= tiles - 1u) {
            ivec2 near = tile + ivec2(findLSB(tiles) % 3, findLSB(tiles) / 3) - 1;
            if (mayReach(lamp, near)) addTile(lamp, near);
        }
    }
}
