// A technique's last pass, over every pixel. The file that follows defines visibility().
#include "shade_pixel.glsl"

layout(location = 0) out MaskTexel mask;

void main() {
    ivec2 pixel = pixelOfTexel(ivec2(gl_FragCoord.xy));
    mask = encodeMask(pixel, shadePixel(pixel));
}
