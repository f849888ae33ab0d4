// Writes the cells that the mask found wholly lit or wholly dark.
#include "lib/mask_target.glsl"

uniform sampler2D cellStates;

void main() {
    vec2 shadowAndLight = fetchClamped(cellStates, shadedPixel() / CELL_PIXELS).gb;
    if (shadowAndLight.x > 0.0 && shadowAndLight.y > 0.0) discard;
    writeMask(shadowAndLight.y > 0.0 ? 1.0 : 0.0);
}
