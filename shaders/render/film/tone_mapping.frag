// From radiance to the picture.
#include "exposure.glsl"
#include "render/camera.glsl"
#include "tone_curve.glsl"

uniform sampler2D radiance;
uniform sampler2D bloom;

layout(location = 0) out vec4 color;  // sRGB, and luma for the anti-aliasing

void main() {
    const float bloomStrength = 0.07;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 exposed = adaptedExposure() * texelFetch(radiance, pixel, 0).rgb;
#if BLOOM
    exposed += bloomStrength * textureLod(bloom, gl_FragCoord.xy / vec2(2 * textureSize(bloom, 0)), 0.0).rgb;
#endif
    vec3 encoded = toneMap(exposed) + ditherAt(pixel) / 255.0;
    color = vec4(encoded, luminanceOf(encoded));
}
