// Comes ahead of a shader whose reads are being counted. In that shader, each read also adds 1 to one of
// these, main() is renamed, and discard first calls recordCountedReads(): see src/gl/read_counter.cpp.
#include "bindings.h"

uint countedMapReads = 0u;
uint countedOtherReads = 0u;
uint countedRays = 0u;  // these three count calls, and not reads
uint countedNodes = 0u;
uint countedTriangles = 0u;
ivec2 countedTexel;  // where its reads appear in the heat map
ivec2 countedLastStore = ivec2(0);

struct CountedWave {
    uint mapReads;
    uint otherReads;
    uint busiest;
    uint rays;
    uint nodes;
    uint triangles;
};

layout(std430, binding = READ_COUNTS_BINDING) buffer CountedWaves {
    CountedWave countedWaves[];
};
layout(binding = READ_COUNTS_IMAGE_UNIT, r32ui) uniform uimage2D countedHeat;

uniform int countedWavesPerRow;  // of the target; in a compute shader, of a work group
uniform ivec2 countedFootprint;  // the pixels that one invocation stands for
uniform bool countedAtLastStore;

void recordCountedReads() {
#if COUNTS_COMPUTE_SHADER
    uint group = (gl_WorkGroupID.z * gl_NumWorkGroups.y + gl_WorkGroupID.y) * gl_NumWorkGroups.x + gl_WorkGroupID.x;
    uint wave = group * uint(countedWavesPerRow) + gl_LocalInvocationIndex / uint(WAVE_WIDTH * WAVE_HEIGHT);
#else
    int wave = int(gl_FragCoord.y) / WAVE_HEIGHT * countedWavesPerRow + int(gl_FragCoord.x) / WAVE_WIDTH;
#endif
    uint reads = countedMapReads + countedOtherReads;
    if (reads == 0u) return;
    atomicAdd(countedWaves[wave].mapReads, countedMapReads);
    atomicAdd(countedWaves[wave].otherReads, countedOtherReads);
    atomicMax(countedWaves[wave].busiest, reads);
    if (countedRays > 0u) {
        atomicAdd(countedWaves[wave].rays, countedRays);
        atomicAdd(countedWaves[wave].nodes, countedNodes);
        atomicAdd(countedWaves[wave].triangles, countedTriangles);
    }

    if (countedAtLastStore) countedTexel = countedLastStore;
    int pixels = countedFootprint.x * countedFootprint.y;
    for (int i = 0; i < pixels; ++i) {
        ivec2 pixel = countedTexel * countedFootprint + ivec2(i % countedFootprint.x, i / countedFootprint.x);
        imageAtomicAdd(countedHeat, pixel, reads * uint(HEAT_STEPS_PER_READ / pixels));
    }
}

void countedMain();

void main() {
#if COUNTS_COMPUTE_SHADER
    countedTexel = ivec2(gl_GlobalInvocationID.xy);
#else
    countedTexel = ivec2(gl_FragCoord.xy);
#endif
    countedMain();
    recordCountedReads();
}
