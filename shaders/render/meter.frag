// How bright the picture would be, at a grid of its pixels.
#include "radiance.glsl"

uniform float exposure;
uniform vec2 sampleCount;

layout(location = 0) out float brightness;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy / sampleCount * vec2(textureSize(cameraDepth, 0)));
    brightness = luminanceOf(toneMap(radianceAt(pixel) * exposure));
}
