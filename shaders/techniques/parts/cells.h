// A cell is a square of pixels that share one blocker search. A sparse search can step over a thin wire or a narrow
// slit, so every pixel of the cell also takes one hard tap.

struct Cell {
    ivec2 searched;   // the pixel to search, from the cell's corner
    bool silhouette;  // the cell holds surfaces at different distances, or sky
    bool terminator;  // some of it has part of the light below its horizon
    bool hasShadow;
    bool hasLight;
    float nearestBlocker;  // the least distance from a pixel to what is right over it; 0 if that is unknown
    vec2 pixelStep;        // the most that one pixel moves across the light, and along it; 0 at a silhouette
};

// Takes the hard taps of the 2x2 pixels from `corner`. `lastArea` carries their winding from one call to the next.
void addQuad(inout Cell cell, inout float lastArea, Receiver centre, ivec2 corner, vec4 inverseDistances) {
    vec3 positions[4];
    bool served = centre.viewDistance > 0.0;
    for (int i = 0; i < 4; ++i) {
        float viewDistance = inverseDistances[i] > 0.0 ? 1.0 / inverseDistances[i] : centre.viewDistance;
        positions[i] = lightSpacePosition(centre, corner + gatherOffset(i), viewDistance);
        served = served && cascadeServes(centre, positions[i], viewDistance);
    }

    // Hard taps cannot tell where a surface turns from the light, but there its outline folds back.
    vec3 right = positions[2] - positions[3];
    vec3 up = positions[0] - positions[3];
    float area = right.x * up.y - right.y * up.x;
    cell.terminator = cell.terminator || area * lastArea < 0.0;
    lastArea = area;

    vec3 diagonal = abs(right) + abs(up);
    cell.pixelStep = max(cell.pixelStep, vec2(max(diagonal.x, diagonal.y), diagonal.z));

    vec4 x = vec4(positions[0].x, positions[1].x, positions[2].x, positions[3].x) - centre.position.x;
    vec4 y = vec4(positions[0].y, positions[1].y, positions[2].y, positions[3].y) - centre.position.y;
    vec4 depths = casterDepths(centre, x, y);
    for (int j = 0; j < 4; ++j) {
        float blockerDistance = positions[j].z - depths[j];
        bool shadowed = blockerDistance > centre.bias;
        cell.hasShadow = cell.hasShadow || shadowed || !served;
        cell.hasLight = cell.hasLight || !shadowed || !served;
        cell.nearestBlocker = min(cell.nearestBlocker, !served ? 0.0 : shadowed ? blockerDistance : 1e30);
    }
}

// `size` is 1, 2 or 4 pixels, and `centre` is the receiver in the cell's middle.
Cell classifyCell(ivec2 index, int size, Receiver centre) {
    Cell cell;
    cell.terminator = false;
    cell.hasLight = false;
#if CONTACT_TRACE
    cell.hasShadow = hiddenAtContact(centre);
#else
    cell.hasShadow = false;
#endif
    cell.nearestBlocker = cell.hasShadow ? 0.0 : 1e30;
    cell.pixelStep = vec2(0.0);
    bool facesAway = centre.maxVisibility == 0.0;
    bool underHorizon = centre.maxVisibility < 1.0;

    // These two hold 1 / distance, with the pixel's number in the low four bits. The sky's is then under 16.
    uint nearest = 0u;
    uint farthest = ~0u;
    bool hasSky = false;
    float lastArea = 0.0;
    for (int quad = 0; quad < rolled(max(size * size / 4, 1)); ++quad) {
        ivec2 corner = 2 * ivec2(quad & 1, quad >> 1);
        vec4 inverseDistances = gatherInverseDistances(index * size + corner);
        for (int i = 0; i < 4; ++i) {
            ivec2 pixel = corner + gatherOffset(i);
            uint tagged = (floatBitsToUint(inverseDistances[i]) & ~15u) | uint(pixel.x + 4 * pixel.y);
            nearest = max(nearest, tagged);
            farthest = min(farthest, tagged - 16u);  // the sky wraps around, and so drops out
            hasSky = hasSky || tagged < 16u;
        }
        addQuad(cell, lastArea, centre, index * size + corner, inverseDistances);
    }
    bool allSky = nearest < 16u;

    // The centre is searched, but along a silhouette the cells take the near and the far side in turn.
    const float silhouetteRatio = 0.95;  // distances that differ by more are taken for two surfaces
    cell.silhouette = hasSky || uintBitsToFloat(farthest) < silhouetteRatio * uintBitsToFloat(nearest);
    int side = int(((index.x ^ index.y) & 1) == 0 ? nearest : farthest);
    cell.searched = cell.silhouette && size > 1 ? ivec2(side & 3, (side >> 2) & 3) : ivec2(size / 2, size / 2);
    if (cell.silhouette) cell.pixelStep = vec2(0.0);

    // On a surface that faces away, a hard tap sees light only by its bias.
    cell.hasLight = hasSky || (cell.hasLight && (!facesAway || cell.terminator || cell.silhouette));
    cell.terminator = cell.terminator || underHorizon;
    cell.hasShadow = !allSky && (cell.hasShadow || cell.terminator);
    return cell;
}

// How far the cell's pixels lie from the one that is searched, in light space.
float radiusOfCell(int size, float pixelStep) {
    return 0.5 * float(size - 1) * pixelStep;
}
