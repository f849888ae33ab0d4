// Cells: squares of CELL_PIXELS that share one blocker search.
//
// A sparse search can step over a thin wire or a narrow slit, so every pixel of the cell also takes one
// hard tap. All in one invocation, they cost little beside a pass of their own.
#include "shadow_map.glsl"

#ifndef NEAREST_DEPTH
#define NEAREST_DEPTH casterDepth
#endif

struct Cell {
    bool faces;        // some pixel faces the light; only then is there a representative
    bool turnedAway;   // some pixel has part or all of the light below its horizon
    bool sky;          // some pixel is sky
    bool someShadowed; // by the hard taps
    bool someLit;
    ivec2 representative;
    vec3 extent;  // of the pixels that face the light, in light space
};

Cell inspectCell(ivec2 index) {
    Cell cell = Cell(false, false, false, false, false, ivec2(0), vec3(0.0));
    vec3 low = vec3(1e30);
    vec3 high = vec3(-1e30);
    float bestScore = -1e30;
    // At a silhouette, neighbouring cells take turns to speak for the near and the far side.
    float favoursFar = ((index.x ^ index.y) & 1) == 0 ? 1.0 : -1.0;
    for (int i = 0; i < CELL_PIXELS * CELL_PIXELS; ++i) {
        ivec2 inCell = ivec2(i % CELL_PIXELS, i / CELL_PIXELS);
        Surface surface = surfaceAt(onScreen(index * CELL_PIXELS + inCell));
        bool sky = surface.viewDistance == 0.0;
        float most = shareAboveHorizon(surface);
        bool faces = !sky && most > 0.0;
        Receiver receiver = receiverAt(surface, index);
        bool shadowed = NEAREST_DEPTH(receiver, vec2(0.0)) < receiver.position.z - receiver.bias;

        cell.faces = cell.faces || faces;
        cell.turnedAway = cell.turnedAway || (!sky && most < 1.0);
        cell.sky = cell.sky || sky;
        cell.someShadowed = cell.someShadowed || (faces && shadowed);
        cell.someLit = cell.someLit || (faces && !shadowed);
        low = faces ? min(low, surface.position) : low;
        high = faces ? max(high, surface.position) : high;

        // On one surface the middle pixel wins.
        float offMiddle = distance(vec2(inCell), vec2(CELL_PIXELS / 2));
        float score = favoursFar * surface.viewDistance * (1.0 - favoursFar * 0.03 * offMiddle);
        if (faces && score > bestScore) {
            bestScore = score;
            cell.representative = surface.pixel;
        }
    }
    cell.extent = cell.faces ? high - low : vec3(0.0);
    return cell;
}
