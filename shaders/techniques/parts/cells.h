// A cell is a square of pixels that share one blocker search. A sparse search can step over a thin wire or a narrow
// slit, so every pixel of the cell also takes one hard tap.

struct Cell {
    bool hasShadow;
    bool hasLight;
    bool isFlat;           // its pixels lie in one plane, which has all of the light above it or none
    bool facesAway;        // it is flat, and has none
    ivec2 searched;        // the pixel to search, from the cell's corner
    float pixelStep;       // the most that one pixel moves across the light
    float nearestBlocker;  // the least distance from a pixel to what is right over it, or 1e30
#if LISTED_LAMP
    bool inRange;  // some pixel is
#endif
};

// A point that is farther from a plane than this many pixels, along the light, is on another surface.
const float offPlanePixels = 0.1;

bool inPlaneOf(Receiver receiver, vec3 position, float tolerance) {
    float pixelDepth = receiver.pixelSize * magnificationAt(receiver.position.z);
    return abs(dot(receiver.normal, position - receiver.position)) <= tolerance * pixelDepth * abs(receiver.normal.z);
}

// Takes the hard taps of the 2x2 pixels from `corner`.
void addQuad(inout Cell cell, Receiver centre, ivec2 corner, vec4 inverseDistances) {
    vec3 positions[4];
    bool served = centre.viewDistance > 0.0;
    for (int i = 0; i < 4; ++i) {
        float viewDistance = inverseDistances[i] > 0.0 ? 1.0 / inverseDistances[i] : centre.viewDistance;
        positions[i] = lightSpacePosition(centre, corner + gatherOffset(i), viewDistance);
        served = served && cascadeServes(centre, positions[i], viewDistance);
#if LISTED_LAMP
        cell.inRange = cell.inRange || length(rigidPosition(corner + gatherOffset(i), viewDistance)) <= listed.range;
#endif
        cell.isFlat = cell.isFlat && inverseDistances[i] > 0.0 && inPlaneOf(centre, positions[i], offPlanePixels);
    }

    cell.isFlat = cell.isFlat && served;

    // A step along the light changes a penumbra's radius, and so moves its rim.
    vec3 diagonal = abs(positions[2] - positions[3]) + abs(positions[0] - positions[3]);
    cell.pixelStep = max(cell.pixelStep, max(max(diagonal.x, diagonal.y), frame.spread * diagonal.z));

    vec4 x = vec4(positions[0].x, positions[1].x, positions[2].x, positions[3].x) - centre.position.x;
    vec4 y = vec4(positions[0].y, positions[1].y, positions[2].y, positions[3].y) - centre.position.y;
    vec4 depths = casterDepths(centre, x, y);
    for (int j = 0; j < 4; ++j) {
        float blockerDistance = positions[j].z - depths[j];
        bool shadowed = blockerDistance > centre.bias;
        cell.hasShadow = cell.hasShadow || shadowed || !served;
        cell.hasLight = cell.hasLight || !shadowed || !served;
        cell.nearestBlocker = min(cell.nearestBlocker, shadowed && served ? blockerDistance : 1e30);
    }
}

// `size` is 1, 2 or 4 pixels, and `centre` is the receiver in the cell's middle.
Cell classifyCell(ivec2 index, int size, Receiver centre) {
    Cell cell;
    cell.hasShadow = false;
    cell.hasLight = false;
    cell.isFlat = centre.maxVisibility == 0.0 || centre.maxVisibility == 1.0;
#if CONTACT_TRACE
    cell.isFlat = cell.isFlat && !hiddenAtContact(centre);
#endif
    cell.pixelStep = 0.0;
    cell.nearestBlocker = 1e30;
#if LISTED_LAMP
    cell.inRange = false;
#endif

    // These two hold 1 / distance, with the pixel's number in the low four bits. The sky's is then under 16.
    uint nearest = 0u;
    uint farthest = ~0u;
    bool hasSky = false;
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
        addQuad(cell, centre, index * size + corner, inverseDistances);
    }
    bool allSky = nearest < 16u;

    // The centre is searched, but along a silhouette or a crease the cells take the near and the far side in turn.
    int side = int(((index.x ^ index.y) & 1) == 0 ? nearest : farthest);
    cell.searched = !cell.isFlat && size > 1 ? ivec2(side & 3, (side >> 2) & 3) : ivec2(size / 2, size / 2);
    cell.pixelStep = cell.isFlat ? cell.pixelStep : centre.pixelSize;

    // Hard taps cannot tell which pixels turn from the light, so only a flat cell can be known to have no shadow.
    cell.facesAway = cell.isFlat && centre.maxVisibility == 0.0;
#if LISTED_LAMP
    cell.facesAway = cell.facesAway || !cell.inRange;
#endif
    cell.hasLight = hasSky || (cell.hasLight && !cell.facesAway);
    cell.hasShadow = !allSky && (cell.hasShadow || cell.facesAway || !cell.isFlat);
    return cell;
}

// How far the cell's pixels lie from the one that is searched, in light space.
float radiusOfCell(int size, float pixelStep) {
    return 0.5 * float(size - 1) * pixelStep;
}
