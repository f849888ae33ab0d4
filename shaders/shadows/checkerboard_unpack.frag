// From pairs of pixels in a half-width target to the full mask.

uniform sampler2D pairs;

layout(location = 0) out float mask;

void main() {
    vec2 pair = textureLod(pairs, gl_FragCoord.xy / vec2(textureSize(pairs, 0) * ivec2(2, 1)), 0.0).rg;
    mask = (int(gl_FragCoord.x) & 1) == 0 ? pair.x : pair.y;
}
