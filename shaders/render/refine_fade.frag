// From the live technique to the mean, as that loses its steps.

uniform sampler2D liveMask;
uniform sampler2D refinedMean;
uniform float refinedFrames;

layout(location = 0) out float mask;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float fade = smoothstep(2.0, 32.0, refinedFrames);
    vec2 weighted = texelFetch(refinedMean, pixel, 0).rg;
    mask = mix(texelFetch(liveMask, pixel, 0).r, weighted.x / weighted.y, fade);
}
