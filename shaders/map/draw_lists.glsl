// There is one list for each batch in each view, and a view is one layer of one cascade.
#include "boxes.glsl"

layout(std430, binding = DRAW_LISTS_BINDING) buffer DrawLists {
    NodeCount listedOccluders;
    NodeCount listedOthers;
    DrawList lists[];
};
// The occluders fill it from the front, and the others from the back.
layout(std430, binding = LISTED_NODES_BINDING) buffer ListedNodes {
    ListedNode listedNodes[];
};

const int viewsPerCascade = LAYERED_MAP == 1 ? MAP_LAYERS : 1;
// A dispatch over listed nodes is in rows of this many work groups, since one row may have only 65,535.
const uint groupsPerRow = 128u;

uint slotOfListed(bool occluder, uint number) {
    return occluder ? number : builder.maxListedNodes - 1u - number;
}
