// Visibility less the reference's: blue where too dark, red where too light.

uniform sampler2D shadowMask;
uniform sampler2D reference;  // negative where error is not scored: -1 - visibility; -3 if unknown
uniform sampler2D legend;
uniform int legendScale;
uniform float fullScale;

layout(location = 0) out vec4 color;

vec3 heat(float error, vec3 neutral) {
    float strength = min(abs(error) / fullScale, 1.0);
    vec3 vivid = error < 0.0 ? vec3(0.1, 0.45, 1.0) : vec3(1.0, 0.2, 0.1);
    vec3 peak = error < 0.0 ? vec3(0.55, 0.9, 1.0) : vec3(1.0, 0.85, 0.3);
    return mix(mix(neutral, vivid, min(2.0 * strength, 1.0)), peak, max(2.0 * strength - 1.0, 0.0));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float truth = texelFetch(reference, pixel, 0).r;
    float visibility = texelFetch(shadowMask, pixel, 0).r;
    // Until there is a reference, the technique's own shadows give something to steer by.
    truth = truth < -2.5 ? -1.0 - visibility : truth;
    float error = visibility - truth;
    color = vec4(truth < 0.0 ? vec3(0.06 + 0.06 * (-1.0 - truth)) : heat(error, vec3(0.17 + 0.13 * truth)), 1.0);

    // The legend's texels say what they are: red is ink, green the colour bar, and blue the place along it.
    ivec2 size = textureSize(legend, 0) * legendScale;
    ivec2 inLegend = pixel - ivec2((textureSize(shadowMask, 0).x - size.x) / 2, 6 * legendScale);
    if (all(greaterThanEqual(inLegend, ivec2(0))) && all(lessThan(inLegend, size))) {
        vec3 texel = texelFetch(legend, inLegend / max(legendScale, 1), 0).rgb;
        color.rgb = texel.g > 0.5 ? heat((2.0 * texel.b - 1.0) * fullScale, vec3(0.23)) : vec3(0.03 + 0.9 * texel.r);
    }
}
