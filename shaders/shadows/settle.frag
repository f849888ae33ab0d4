// Writes the pixels that need no map, the sky and what faces away from the light, and marks them in a
// depth buffer so that the technique never starts on them.
#include "lib/mask_target.glsl"

void main() {
    Surface surface = surfaceAt(shadedPixel());
    bool sky = surface.viewDistance == 0.0;
    if (!sky && shareAboveHorizon(surface) > 0.0) discard;
    writeMask(sky ? 1.0 : 0.0);
}
