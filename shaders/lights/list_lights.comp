// Lists the lamps that reach each tile, with a work group for each tile and an invocation for each 2x2 pixels.
// It also notes which of a lamp's faces those pixels read.
#include "light.glsl"
#include "render/camera.glsl"
#include "tile_lights.glsl"

const int groupSide = LAMP_TILE_PIXELS / 2;
layout(local_size_x = groupSide, local_size_y = groupSide) in;

uniform vec3 forward;

// The bits of depths, which order as the depths do.
shared uint leastDepth;
shared uint greatestDepth;
// The lamps whose range meets those depths. Each has its number, a bit for each face, and a bit if it lights a pixel.
shared uint candidates[MAX_LIGHTS];
shared uint candidateCount;
shared uint reachingLamps[MAX_LIGHTS / 32];

const uint firstFaceBit = 16u;
const uint lightsPixel = 1u << 31;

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
    bool overHorizon = dot(normal, lamp.position - position) + length(lamp.size) > 0.0;
    uint faces = lamp.kind == spotKind ? 1u : facesSeeing(lamp, position - lamp.position);
    return faces << firstFaceBit | (overHorizon ? lightsPixel : 0u);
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

void main() {
    ivec2 tile = ivec2(gl_WorkGroupID.xy);
    int lane = int(gl_LocalInvocationIndex);
    if (lane == 0) {
        leastDepth = ~0u;
        greatestDepth = candidateCount = 0u;
    }
    if (lane < wordsPerTile()) reachingLamps[lane] = 0u;
    barrier();

    vec4 depths;
    vec3 positions[4];
    vec3 normals[4];
    uvec2 depthRange = uvec2(~0u, 0u);
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = min(2 * ivec2(gl_GlobalInvocationID.xy) + ivec2(i & 1, i >> 1), textureSize(cameraDepth, 0) - 1);
        depths[i] = texelFetch(cameraDepth, pixel, 0).r;
        positions[i] = eye + distanceFromDepth(depths[i]) * rayThrough(pixel);
        normals[i] = faceNormalAt(pixel);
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
        ListedLight lamp = lightAt(int(known & 0xFFFFu));
        uint found = 0u;
        for (int i = 0; i < 4; ++i) found |= depths[i] > 0.0 ? findingAt(lamp, positions[i], normals[i]) : 0u;
        if ((found & ~known) != 0u) atomicOr(candidates[slot], found);
    }
    barrier();

    for (int slot = lane; slot < int(candidateCount); slot += groupSide * groupSide) {
        if (candidates[slot] < lightsPixel) continue;
        uint index = candidates[slot] & 0xFFFFu;
        atomicOr(reachingLamps[index / 32u], 1u << (index % 32u));
        atomicOr(lamps[index].facesInView, candidates[slot] >> firstFaceBit);
    }
    barrier();
    if (lane < wordsPerTile()) tileLights[firstWordOf(tile) + lane] = reachingLamps[lane];
}
