// The mask as a technique's cells give it, before the listed tiles are filtered. The file that follows
// defines classifiedVisibility().
#include "mask_target.glsl"

layout(location = 0) out MaskTexel mask;

float classifiedVisibility(ivec2 pixel);

void main() {
    ivec2 pixel = pixelOfTexel(ivec2(gl_FragCoord.xy));
    mask = encodeMask(pixel, classifiedVisibility(pixel));
}
