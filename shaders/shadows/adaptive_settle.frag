// Third pass: writes the settled cells at full resolution.
#include "lib/mask_target.glsl"

uniform sampler2D resolvedCells;
uniform sampler2D resolvedCellsLinear;

void main() {
    vec2 uvPerPixel = 1.0 / vec2(CELL_PIXELS * textureSize(resolvedCells, 0));
    vec2 pixel = vec2(shadedPixel());
    vec2 cell = textureLod(resolvedCells, (pixel + 0.5) * uvPerPixel, 0.0).rg;
    if (cell.y == 0.0) discard;
    // A cell's sample was taken half a pixel past its middle.
    float smoothed = textureLod(resolvedCellsLinear, pixel * uvPerPixel, 0.0).r;
    writeMask(cell.x == 0.0 || cell.x == 1.0 ? cell.x : smoothed);
}
