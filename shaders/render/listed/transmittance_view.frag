// The transmittance of all the lights, each by its share of the direct light, as linear RGB.
uniform sampler2D directLight;

layout(location = 0) out vec4 color;

void main() {
    vec4 sums = texelFetch(directLight, ivec2(gl_FragCoord.xy), 0);
    color = vec4(sums.a > 0.0 ? sums.rgb / sums.a : vec3(1.0), 1.0);
}
