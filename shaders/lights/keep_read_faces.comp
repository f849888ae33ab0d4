// Takes the faces that no pixel reads out of each draw, with an invocation for each draw.
#include "atlas_face.h"
#include "lamp_work.glsl"
#include "map/draw.h"

layout(local_size_x = FACE_DRAW_GROUP) in;

layout(std430, binding = FACE_DRAWS_BINDING) buffer FaceDraws {
    Draw draws[];
};
layout(std430, binding = FACE_ENTRIES_BINDING) buffer FaceEntries {
    FaceEntry entries[];
};
layout(std430, binding = FACE_INDICES_BINDING) buffer FaceIndices {
    uint drawnIndices;
};

uniform int drawCount;

bool isWanted(uint face) {
    uint number = face & ~onlyIfRead;
    return face == number || (lamps[number / FACES_PER_LAMP].facesInView >> (number % FACES_PER_LAMP) & 1u) != 0u;
}

void main() {
    int index = int(gl_GlobalInvocationID.x);
    if (index >= drawCount) return;
    Draw draw = draws[index];
    uint kept = 0u;
    for (uint i = 0u; i < draw.instanceCount; ++i) {
        FaceEntry entry = entries[draw.baseInstance + i];
        if (isWanted(entry.face)) entries[draw.baseInstance + kept++] = entry;
    }
    draws[index].instanceCount = kept;
    // The first draw clears the faces.
    if (index > 0 && kept > 0u) atomicAdd(drawnIndices, kept * draw.indexCount);
}
