// The tree of casters, with one invocation for each node and cascade.
#include "caster_nodes.glsl"

layout(std430, binding = CANDIDATES_BINDING) buffer Candidates {
    Candidate candidates[];
};

layout(local_size_x = CASTER_GROUP) in;

uniform ivec2 nodeRange;  // the first, and one past the last

const uint culled = 0u;
const uint refined = 1u;  // its children are considered in its place
const uint selected = 2u;

int candidateIndex(int node) {
    return node * frame.cascadeCount + int(gl_WorkGroupID.y);
}
