// Visibility less the reference's: blue where too dark, red where too light.
#include "legend.glsl"

uniform sampler2D shadowMask;
uniform sampler2D reference;  // negative where error is not scored: -1 - visibility; -3 if unknown
uniform float fullScale;

layout(location = 0) out vec4 color;

vec3 heat(float error, vec3 neutral) {
    float strength = min(abs(error) / fullScale, 1.0);
    vec3 vivid = error < 0.0 ? vec3(0.1, 0.45, 1.0) : vec3(1.0, 0.2, 0.1);
    vec3 peak = error < 0.0 ? vec3(0.55, 0.9, 1.0) : vec3(1.0, 0.85, 0.3);
    return mix(mix(neutral, vivid, min(2.0 * strength, 1.0)), peak, max(2.0 * strength - 1.0, 0.0));
}

vec3 barColor(float place) {
    return heat((2.0 * place - 1.0) * fullScale, vec3(0.23));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float truth = texelFetch(reference, pixel, 0).r;
    float visibility = texelFetch(shadowMask, pixel, 0).r;
    // Until there is a reference, the technique's own shadows give something to steer by.
    truth = truth < -2.5 ? -1.0 - visibility : truth;
    float error = visibility - truth;
    vec3 shown = truth < 0.0 ? vec3(0.06 + 0.06 * (-1.0 - truth)) : heat(error, vec3(0.17 + 0.13 * truth));
    color = vec4(underLegend(shown, textureSize(shadowMask, 0).x), 1.0);
}
