// One step down a pyramid of blurs, or one step up it, after Marius Bjorge's dual filter (2015).
uniform sampler2D source;
uniform vec2 targetSize;
uniform float weight;

layout(location = 0) out vec3 blurred;

void main() {
    vec2 uv = gl_FragCoord.xy / targetSize;
    vec2 reach = 0.5 / min(targetSize, vec2(textureSize(source, 0)));
    blurred = vec3(0.0);
    for (int i = 0; i < 4; ++i) {
        blurred += 0.25 * weight * textureLod(source, uv + reach * vec2(2 * (i & 1) - 1, 2 * (i >> 1) - 1), 0.0).rgb;
    }
}
