// Steps 9 and 11, with a work group for each listed node. First it adds the occluders to their lists. Once those are
// in the map, it adds the other nodes that they do not hide from the light.
#include "caster_nodes.glsl"
#include "draw_lists.glsl"

const uint lanes = 32u;
layout(local_size_x = lanes) in;

layout(binding = CASTER_INDICES_UNIT) uniform usamplerBuffer casterIndices;
layout(std430, binding = MERGED_INDICES_BINDING) writeonly buffer MergedIndices {
    uint mergedIndices[];
};
layout(std430, binding = DRAWS_BINDING) writeonly buffer Draws {
    Draw instanceDraws[];
};

const uint nothingToCopy = ~0u;
shared uint firstMerged;

bool isHidden(ListedNode listed) {
    if (listed.hiddenFrom <= 0.0) return false;
    int cascade = int(listed.list) / builder.batchCount % frame.cascadeCount;
    ivec4 tiles = ivec4(uvec4(listed.tiles) >> uvec4(0, 8, 16, 24) & 255u);
    for (int y = tiles.y; y <= tiles.w; ++y) {
        for (int x = tiles.x; x <= tiles.z; ++x) {
            if (work.occluders[(cascade * OCCLUDER_TILES + y) * OCCLUDER_TILES + x] >= listed.hiddenFrom) return false;
        }
    }
    return true;
}

// Returns where the node's indices are to go. An instance's node is a draw of its own, and needs no copy.
uint addToList(ListedNode listed, CasterNode node) {
    if (lists[listed.list].whole.indexCount > 0u || (OCCLUDERS == 0 && isHidden(listed))) return nothingToCopy;
    uint offset = atomicAdd(lists[listed.list].merged.indexCount, node.indexCount);
    if (node.instance < 0) return lists[listed.list].merged.firstIndex + offset;

    uint view = listed.list / uint(builder.batchCount);
    uint slot = view * uint(builder.drawsPerView) + node.firstDraw + atomicAdd(lists[listed.list].instanceDraws, 1u);
    instanceDraws[slot] = Draw(node.indexCount, 1u, node.firstIndex, instances[node.instance].baseVertex, node.instance);
    return nothingToCopy;
}

void main() {
    uint number = gl_WorkGroupID.y * groupsPerRow + gl_WorkGroupID.x;
    bool inUse = number < (OCCLUDERS == 1 ? listedOccluders.nodes : listedOthers.nodes);
    ListedNode listed = ListedNode(0, 0u, 0u, 0.0);
    if (inUse) listed = listedNodes[slotOfListed(OCCLUDERS == 1, number)];
    CasterNode node = nodes[listed.node];
    if (gl_LocalInvocationIndex == 0u) firstMerged = inUse ? addToList(listed, node) : nothingToCopy;
    barrier();
    if (firstMerged == nothingToCopy) return;
    for (uint i = gl_LocalInvocationIndex; i < node.indexCount; i += lanes) {
        mergedIndices[firstMerged + i] = texelFetch(casterIndices, int(node.firstIndex + i)).r;
    }
}
