// One direction of a separable filter over a copy of the map, as wide in the world in every cascade:
// a Gaussian, or with TAKE_MINIMUM the minimum.
#include "lib/atlas.glsl"

uniform sampler2D source;
uniform vec2 direction;
uniform float radius;  // of a disc in light space; the Gaussian has the same variance

layout(location = 0) out vec4 filtered;

const float maxSteps = 32.0;

void main() {
    vec2 size = vec2(textureSize(source, 0));
    AtlasTexel texel = atlasTexel(size);
    float radiusTexels = max(dot(direction, radius * texel.uvPerUnit * size), 1.0);
    float steps = min(ceil(radiusTexels), maxSteps);
    float stride = ceil(radiusTexels) / steps;

    filtered = sampleInTile(source, texel, vec2(0.0));
    float weights = 1.0;
    for (float i = 1.0; i <= steps; ++i) {
        vec2 offset = direction * i * stride / size;
        vec4 before = sampleInTile(source, texel, -offset);
        vec4 after = sampleInTile(source, texel, offset);
#if TAKE_MINIMUM
        filtered = min(filtered, min(before, after));
#else
        float along = i * stride / radiusTexels;
        float weight = exp(-1.1 * along * along);
        filtered += weight * (before + after);
        weights += 2.0 * weight;
#endif
    }
    filtered /= weights;
}
