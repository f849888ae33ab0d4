// Takes one instance's vertices to the world, through its morph targets and then its joints.
#include "bindings.h"

layout(local_size_x = DEFORM_GROUP) in;

// Three floats, with none of the padding of a vec3.
struct Packed {
    float x, y, z;
};

struct Vertex {
    Packed position;
    Packed normal;
    uint rest[3];
    int tangent;  // see packTangent()
};

struct Influence {
    uint joint;
    float weight;
};

layout(std430, binding = MODEL_VERTICES_BINDING) buffer Vertices {
    Vertex vertices[];
};
layout(std430, binding = INFLUENCES_BINDING) readonly buffer Influences {
    Influence influences[];
};
layout(std430, binding = MORPH_DELTAS_BINDING) readonly buffer MorphDeltas {
    Packed deltas[];  // a position's and then a normal's
};
// (target, weight) for each morph target in use, and three rows for each matrix. Parts on one skin share its matrices.
layout(std430, binding = POSE_BINDING) readonly buffer Pose {
    vec4 pose[];
};

uniform int vertexCount;
uniform ivec2 firstVertex;     // of the model, and of the instance's copy
uniform ivec2 influenceRange;  // the first, and how many a vertex has; 0 without a skin
uniform int firstDelta;
uniform ivec2 targetRange;  // in `pose`: the first, and one past the last
uniform int firstMatrix;    // in `pose`

vec3 unpacked(Packed stored) {
    return vec3(stored.x, stored.y, stored.z);
}

mat3x4 matrixRows(uint index) {
    int first = firstMatrix + 3 * int(index);
    return mat3x4(pose[first], pose[first + 1], pose[first + 2]);
}

int turnedTangent(int bits, mat3 axes) {
    vec3 turned = vec3(bitfieldExtract(bits, 0, 10), bitfieldExtract(bits, 10, 10), bitfieldExtract(bits, 20, 10)) * axes;
    ivec3 fields = ivec3(round(511.0 * turned / max(length(turned), 1e-30))) & 1023;
    int handedness = bitfieldExtract(bits, 30, 2) * (determinant(axes) < 0.0 ? -1 : 1);
    return fields.x | fields.y << 10 | fields.z << 20 | handedness << 30;
}

void main() {
    int vertex = int(gl_GlobalInvocationID.y * gl_NumWorkGroups.x * DEFORM_GROUP + gl_GlobalInvocationID.x);
    if (vertex >= vertexCount) return;
    vec3 position = unpacked(vertices[firstVertex.x + vertex].position);
    vec3 normal = unpacked(vertices[firstVertex.x + vertex].normal);
    for (int i = targetRange.x; i < targetRange.y; ++i) {
        int delta = 2 * (firstDelta + int(pose[i].x) * vertexCount + vertex);
        position += pose[i].y * unpacked(deltas[delta]);
        normal += pose[i].y * unpacked(deltas[delta + 1]);
    }
    mat3x4 rows = influenceRange.y == 0 ? matrixRows(0u) : mat3x4(0.0);
    for (int i = 0; i < influenceRange.y; ++i) {
        Influence influence = influences[influenceRange.x + vertex * influenceRange.y + i];
        rows += influence.weight * matrixRows(influence.joint);
    }
    position = vec4(position, 1.0) * rows;
    mat3 axes = mat3(rows);
    normal *= mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
    normal *= (determinant(axes) < 0.0 ? -1.0 : 1.0) / max(length(normal), 1e-30);
    vertices[firstVertex.y + vertex].position = Packed(position.x, position.y, position.z);
    vertices[firstVertex.y + vertex].normal = Packed(normal.x, normal.y, normal.z);
    vertices[firstVertex.y + vertex].tangent = turnedTangent(vertices[firstVertex.x + vertex].tangent, axes);
}
