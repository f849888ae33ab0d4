// One direction of a separable filter over a copy of the map, as wide in the world in every cascade:
// a Gaussian, or with TAKE_MINIMUM the minimum.
#include "atlas.glsl"
#include "cascades.glsl"

uniform sampler2D sourceMap;
uniform vec2 direction;
uniform float radius;  // of a disc in light space; the Gaussian has the same variance

layout(location = 0) out vec4 filtered;

// A wider filter takes longer strides.
const float maxSteps = 32.0;
// Cut off at the radius, a Gaussian with this exponent there has the variance of a disc.
const float edgeExponent = 1.1;

struct AtlasTexel {
    vec2 uv;
    vec2 uvPerUnit;
    vec4 tile;  // the least and greatest uv that stay within this texel's cascade
};

AtlasTexel atlasTexel(vec2 targetSize) {
    vec2 tiles = tileCounts();
    vec2 uv = gl_FragCoord.xy / targetSize;
    vec2 tile = floor(uv * tiles);
    return AtlasTexel(uv, 1.0 / (map.cascades[cascadeOfTile(tile)].texelSize * frame.atlasSize),
                      vec4(tile / tiles + 0.5 / targetSize, (tile + 1.0) / tiles - 0.5 / targetSize));
}

vec4 sampleInTile(AtlasTexel texel, vec2 uvOffset) {
    return textureLod(sourceMap, clamp(texel.uv + uvOffset, texel.tile.xy, texel.tile.zw), 0.0);
}

void main() {
    vec2 size = vec2(textureSize(sourceMap, 0));
    AtlasTexel texel = atlasTexel(size);
    float radiusTexels = max(dot(direction, radius * texel.uvPerUnit * size), 1.0);
    float steps = min(ceil(radiusTexels), maxSteps);
    float stride = ceil(radiusTexels) / steps;

    filtered = sampleInTile(texel, vec2(0.0));
    float weights = 1.0;
    for (float i = 1.0; i <= steps; ++i) {
        vec2 offset = direction * i * stride / size;
        vec4 before = sampleInTile(texel, -offset);
        vec4 after = sampleInTile(texel, offset);
#if TAKE_MINIMUM
        filtered = min(filtered, min(before, after));
#else
        float along = i * stride / radiusTexels;
        float weight = exp(-edgeExponent * along * along);
        filtered += weight * (before + after);
        weights += 2.0 * weight;
#endif
    }
    filtered /= weights;
}
