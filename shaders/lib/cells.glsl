// Cells: squares of CELL_PIXELS that share one blocker search.
//
// A sparse search can step over a thin wire or a narrow slit, so every pixel of the cell also takes one
// hard tap. In one invocation, sharing a cascade and a bias, they cost little beside a pass of their own.
#include "shadow_map.glsl"

const int cellArea = CELL_PIXELS * CELL_PIXELS;

// The nearest caster's depth at a point of the atlas, from 0 to 1.
#ifndef NEAREST_STORED
float nearestStored(vec2 uv) {
    return decodeDepth(textureLod(shadowDepths, uv, 0.0));
}
#define NEAREST_STORED nearestStored
#endif

struct Cell {
    Receiver receiver;  // the pixel that speaks for it
    bool faces;         // that pixel faces the light
    bool turnedAway;    // some pixel has some or all of the light below its horizon
    bool sky;           // some pixel is sky
    bool straddles;     // a silhouette crosses the cell
    bool someShadowed;  // by the hard taps
    bool someLit;
};

ivec2 placeInCell(int index) {
    return ivec2(index % CELL_PIXELS, index / CELL_PIXELS);
}

void gatherCellDepths(ivec2 origin, out float depths[cellArea]) {
#if CELL_PIXELS == 1
    depths[0] = fetchClamped(cameraDepth, origin).r;
#else
    for (int y = 0; y < CELL_PIXELS; y += 2) {
        for (int x = 0; x < CELL_PIXELS; x += 2) {
            vec4 four = textureGather(cameraDepth, vec2(origin + ivec2(x, y) + 1) / frame.screenSize);
            int first = y * CELL_PIXELS + x;
            depths[first] = four.w;
            depths[first + 1] = four.z;
            depths[first + CELL_PIXELS] = four.x;
            depths[first + CELL_PIXELS + 1] = four.y;
        }
    }
#endif
}

// Hard taps cannot tell where a surface just turns from the light, but there its outline in the map folds back.
bool foldsOver(vec2 taps[cellArea]) {
    float least = 0.0;
    float most = 0.0;
#if CELL_PIXELS > 1
    for (int i = 0; i < 4; ++i) {
        ivec2 corner = (CELL_PIXELS - 1) * ivec2(i & 1, i >> 1);
        int here = corner.y * CELL_PIXELS + corner.x;
        vec2 right = corner.x == 0 ? taps[here ^ 1] - taps[here] : taps[here] - taps[here ^ 1];
        vec2 up = corner.y == 0 ? taps[here ^ CELL_PIXELS] - taps[here] : taps[here] - taps[here ^ CELL_PIXELS];
        float area = right.x * up.y - right.y * up.x;
        least = min(least, area);
        most = max(most, area);
    }
#endif
    return least < 0.0 && most > 0.0;
}

Cell inspectCell(ivec2 index) {
    ivec2 origin = index * CELL_PIXELS;
    float depths[cellArea];
    gatherCellDepths(origin, depths);

    // Each depth carries its place in its low bits. Taking 16 off wraps the sky, at 0, out of the minimum.
    uint nearest = 0u;
    uint farthest = ~0u;
    uint farthestOrSky = ~0u;
    for (int i = 0; i < cellArea; ++i) {
        uint tagged = floatBitsToUint(depths[i]) & ~15u | uint(i);
        nearest = max(nearest, tagged);
        farthest = min(farthest, tagged - 16u);
        farthestOrSky = min(farthestOrSky, tagged);
    }
    Cell cell;
    bool anySurface = nearest >= 16u;
    float nearDepth = uintBitsToFloat(nearest);
    cell.sky = farthestOrSky < 16u;
    cell.straddles = cell.sky || uintBitsToFloat(farthestOrSky) < 0.95 * nearDepth;

    // At a silhouette, neighbouring cells take turns to speak for the near and the far side.
    uint extreme = ((index.x ^ index.y) & 1) == 0 ? nearest : farthest;
    ivec2 place = cell.straddles ? placeInCell(int(extreme & 15u)) : ivec2(CELL_PIXELS / 2);
    Surface surface = surfaceAt(onScreen(origin + place));
    cell.receiver = receiverAt(surface, index);
    cell.faces = anySurface && shareAboveHorizon(surface) > 0.0;

    // The two sides of a silhouette may lie in different cascades; the last holds both.
    int cascade = cell.straddles ? cascadeCount - 1 : cell.receiver.cascade;
    vec2 texel = texelSizeOf(cascade);
    vec2 uvPerUnit = 1.0 / (texel * frame.atlasSize);
    vec2 uvOffset = atlasPosition(vec2(0.0), cascade) / frame.atlasSize;
    float bias = cell.receiver.bias * texel.x / cell.receiver.texel.x;

    // The map's coordinates, in homogeneous form, are linear in pixel and stored depth.
    vec3 scale = vec3(uvPerUnit, cell.receiver.storedPerUnit);
    vec3 offset = vec3(uvOffset, -bias * scale.z);
    mat4 mapFromPixel = frame.lightFromPixel;
    for (int i = 0; i < 4; ++i) mapFromPixel[i].xyz = mapFromPixel[i].xyz * scale + mapFromPixel[i].w * offset;
    vec4 rowStart = mapFromPixel * vec4(vec2(origin) + 0.5, 1.0, 0.0);
    vec4 perDepth = mapFromPixel[3] / frame.nearDistance;
    vec2 taps[cellArea];
    bool someShadowed = false;
    bool allShadowed = true;
    for (int y = 0; y < CELL_PIXELS; ++y, rowStart += mapFromPixel[1]) {
        for (int x = 0; x < CELL_PIXELS; ++x) {
            float depth = depths[y * CELL_PIXELS + x];
            vec4 map = rowStart + mapFromPixel[0] * x + perDepth * (depth > 0.0 ? depth : nearDepth);
            vec3 tap = map.xyz * (1.0 / map.w);
            taps[y * CELL_PIXELS + x] = tap.xy;
            bool shadowed = NEAREST_STORED(tap.xy) < tap.z;
#if LIGHT_SPOT
            shadowed = shadowed || map.w <= 0.0 || length((tap.xy - uvOffset) / uvPerUnit) > frame.coneRadius;
#endif
            someShadowed = someShadowed || shadowed;
            allShadowed = allShadowed && shadowed;
        }
    }
    cell.turnedAway = anySurface && (shareAboveHorizon(surface) < 1.0 || foldsOver(taps));
    cell.someShadowed = anySurface && someShadowed;
    cell.someLit = anySurface && !allShadowed;
    return cell;
}
