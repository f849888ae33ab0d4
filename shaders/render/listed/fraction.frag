// The fraction of all the direct light that arrives.
uniform sampler2D lightSums;
uniform float unreached;

layout(location = 0) out float fraction;

void main() {
    vec2 sums = texelFetch(lightSums, ivec2(gl_FragCoord.xy), 0).rg;
    fraction = sums.y > 0.0 ? min(sums.x / sums.y, 1.0) : unreached;
}
