// Step 4. Makes the coarser levels of each cascade's grid, for large casters to test themselves against.
#include "builder.glsl"

layout(local_size_x = GRID_SIDE / 4, local_size_y = GRID_SIDE / 4) in;

void main() {
    int cascade = int(gl_WorkGroupID.x);
    ivec2 cell = ivec2(gl_LocalInvocationID.xy);
    uint nearest = 0u;
    uint deepest = 0u;
    for (int i = 0; i < 16; ++i) {
        int fine = gridIndex(cascade, 0, 4 * cell + ivec2(i % 4, i / 4));
        nearest = max(nearest, work.grid[fine].nearestReceiver);
        deepest = max(deepest, work.grid[fine].deepestReceiver);
    }
    for (int level = 1; level <= 2; ++level, cell /= 4) {
        RAISE(work.grid[gridIndex(cascade, level, cell)].nearestReceiver, nearest);
        RAISE(work.grid[gridIndex(cascade, level, cell)].deepestReceiver, deepest);
    }
}
