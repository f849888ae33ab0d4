// Step 8. Gives each merged list its stretch of the index buffer. If the buffer has no room for it, the list draws
// its whole batch instead, so that no caster is lost.
#include "draw_lists.glsl"

layout(local_size_x = CASTER_GROUP) in;

// The first index and the count of each merged batch, unculled.
layout(std430, binding = BATCHES_BINDING) readonly buffer Batches {
    uvec2 wholeBatches[];
};

shared uint indicesTaken;

void allot(int list, int batch) {
    uint count = lists[list].reservedIndices;
    uint first = atomicAdd(indicesTaken, min(count, builder.maxMergedIndices + 1u));
    if (first <= builder.maxMergedIndices && count <= builder.maxMergedIndices - first) {
        lists[list].merged = Draw(0u, 1u, first, 0u, 0u);
    } else {
        lists[list].whole = Draw(wholeBatches[batch].y, 1u, wholeBatches[batch].x, 0u, 0u);
    }
}

uint[3] groupsFor(uint nodes) {
    return uint[](groupsPerRow, (nodes + groupsPerRow - 1u) / groupsPerRow, 1u);
}

void main() {
    int lane = int(gl_LocalInvocationIndex);
    if (lane == 0) {
        indicesTaken = 0u;
        listedOccluders.groups = groupsFor(listedOccluders.nodes);
        listedOthers.groups = groupsFor(listedOthers.nodes);
    }
    barrier();
    for (int list = lane; list < viewsPerCascade * frame.cascadeCount * builder.batchCount; list += CASTER_GROUP) {
        int batch = list % builder.batchCount;
        if (batch < builder.mergedBatches && lists[list].reservedIndices > 0u) allot(list, batch);
    }
}
