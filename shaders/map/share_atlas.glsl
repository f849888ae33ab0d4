// How much of the atlas each cascade gets, and where.
#include "builder.glsl"

Room equalRoom(int cascade) {
    return Room(tileOf(cascade) * builder.tileSize, vec2(builder.tileSize), vec2(builder.tileSize));
}

// A cascade's coarseness is the angle that one texel would span for the camera if there were only one, as a
// fraction of the view's height. With n texels the blur is coarseness / sqrt(n), and the cost goes with n. Their
// sum is least when n goes with coarseness^(2/3), and is then in proportion to n.
// This is n, in squares of the nominal side. Most views want more than the atlas has, and get it in proportion.
const float tilesPerCoarseness = 3.0;

float tilesWanted(vec2 coarseness) {
    return tilesPerCoarseness * pow(max(0.5 * (coarseness.x + coarseness.y), 1e-6), 2.0 / 3.0);
}

// Tiles begin and end on whole texels of any reduced copy of the map.
const float tileAlignment = 4.0;
const float smallestTile = SMALLEST_TILE;

// A quotient that should be whole may come out a little under on a GPU.
vec2 alignedDown(vec2 texels) {
    return floor(texels / tileAlignment + 0.01) * tileAlignment;
}

// What a cascade wants changes with every step of the camera, and its texels pop whenever its room does. So a cut
// stays where it was until one side of it should grow or shrink by this ratio.
const float cutHysteresis = 1.6;

vec2 lastCorner(int cascade) {
    return fitted.cascades[cascade].tileCentre - 0.5 * fitted.cascades[cascade].tileSize;
}

vec2 heldCut(vec2 cut, int column) {
    vec2 last = vec2(lastCorner(1).x, lastCorner(column + 2).y);
    vec4 ratios = (vec4(last, frame.mapSize - last) + 1.0) / (vec4(cut, frame.mapSize - cut) + 1.0);
    ratios = max(ratios, 1.0 / ratios);
    return mix(cut, last, lessThan(max(ratios.xy, ratios.zw), vec2(cutHysteresis)));
}

// The atlas is cut into two columns, and each of those in two. `aspects` are the cascades' widths over their heights.
Room sharedRoom(int cascade, vec4 tiles, vec4 aspects) {
    vec4 widths = sqrt(tiles * aspects) * builder.tileSize;
    vec4 heights = sqrt(tiles / aspects) * builder.tileSize;
    vec2 columns = max(widths.xy, widths.zw);
    int column = cascade & 1;
    vec2 before = vec2(columns.x, heights[column]);
    vec2 after = vec2(columns.y, heights[column + 2]);
    vec2 spare = smallestTile * sign(after);
    vec2 cut = before / max(before + after, 1e-20) * frame.mapSize;
    if (builder.hasHistory != 0) cut = heldCut(cut, column);
    cut = clamp(cut, smallestTile * sign(before), frame.mapSize - spare);
    cut = alignedDown(cut);
    bvec2 second = bvec2(column, cascade >> 1);
    vec2 largest = max(alignedDown(mix(cut, frame.mapSize - cut, second)), smallestTile);

    // What it cannot have in one direction, it takes in the other.
    vec2 wanted = max(vec2(widths[cascade], heights[cascade]), smallestTile);
    wanted = min(wanted.x * wanted.y / min(wanted, largest).yx, largest);
    return Room(mix(vec2(0.0), cut, second), wanted, largest);
}
