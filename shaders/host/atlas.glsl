// The texture that holds the cascades, each in a tile of its own.
#include "map_storage.glsl"
#include "shadow_constants.h"

vec2 tileCounts() {
    return frame.atlasSize / frame.tileSize;
}

vec2 tileOf(int cascade) {
    float row = floor((float(cascade) + 0.5) / tileCounts().x);
    return vec2(float(cascade) - row * tileCounts().x, row);
}

int cascadeOfTile(vec2 tile) {
    return min(int(tile.y * tileCounts().x + tile.x), frame.cascadeCount - 1);
}

#if LAYERED_MAP
layout(binding = SHADOW_MAP_UNIT) uniform sampler2DArray shadowMap;
layout(binding = SHADOW_MAP_COMPARE_UNIT) uniform sampler2DArrayShadow shadowMapCompare;
#else
layout(binding = SHADOW_MAP_UNIT) uniform sampler2D shadowMap;
layout(binding = SHADOW_MAP_COMPARE_UNIT) uniform sampler2DShadow shadowMapCompare;
#endif

// The stored depths of the 2x2 texels from this one.
vec4 gatherLayerTexels(ivec2 texel, int layer) {
    vec2 corner = vec2(texel + 1) / frame.atlasSize;
#if LAYERED_MAP
    return textureGather(shadowMap, vec3(corner, layer));
#elif PACKED_MAP
    vec2 halfTexel = 0.5 / frame.atlasSize;
    return vec4(decodeDepth(textureLod(shadowMap, corner + vec2(-halfTexel.x, halfTexel.y), 0.0)), decodeDepth(textureLod(shadowMap, corner + halfTexel, 0.0)),
                decodeDepth(textureLod(shadowMap, corner + vec2(halfTexel.x, -halfTexel.y), 0.0)), decodeDepth(textureLod(shadowMap, corner - halfTexel, 0.0)));
#else
    return textureGather(shadowMap, corner);
#endif
}
