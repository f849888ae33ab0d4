// How bright the picture would be, at a grid of its pixels.
#include "tone_curve.glsl"

uniform sampler2D radiance;
uniform float exposure;
uniform vec2 sampleCount;

layout(location = 0) out vec2 brightness;  // as it is shown, and before the tone curve

void main() {
    const float brightest = 12.0;  // so that a lamp in view does not darken the rest
    vec3 exposed = exposure * textureLod(radiance, gl_FragCoord.xy / sampleCount, 0.0).rgb;
    brightness = vec2(luminanceOf(toneMap(exposed)), min(luminanceOf(exposed), brightest));
}
