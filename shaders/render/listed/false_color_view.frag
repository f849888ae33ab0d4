// Each light's part of what reaches a pixel, in that light's false colour.
uniform sampler2D lightSums;
uniform sampler2D directLight;

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float total = texelFetch(lightSums, pixel, 0).g;
    color = vec4(0.1 + 0.9 * texelFetch(directLight, pixel, 0).rgb / max(total, 1e-4), 1.0);
}
