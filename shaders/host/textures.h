// The textures that every pass may read, and the shadow map's raw texels.
#include "constants.h"
#include "porting.h"

#if HLSL
Texture2D cameraDepth : register(t1);
Texture2D faceNormals : register(t2);
Texture2D searchBounds : register(t5);
Texture2D motionVectors : register(t15);
#else
layout(binding = 1) uniform sampler2D cameraDepth;
layout(binding = 2) uniform sampler2D faceNormals;
layout(binding = 5) uniform sampler2D searchBounds;
layout(binding = 15) uniform sampler2D motionVectors;
#endif

#if MAP_IS_ARRAY || LAYERED_MAP
#if HLSL
Texture2DArray shadowMap : register(t3);
Texture2DArray shadowMapCompare : register(t4);
#else
layout(binding = 3) uniform sampler2DArray shadowMap;
layout(binding = 4) uniform sampler2DArrayShadow shadowMapCompare;
#endif

// Where in the texture one layer has a place of the atlas.
vec3 mapCoordinates(vec2 uv, int layer) {
#if LAYERED_MAP && !MAP_IS_ARRAY
    return vec3(uv, float(layer));
#else
    vec2 tile = clamp(floor(uv * frame.mapTiles), vec2(0.0), frame.mapTiles - 1.0);
    float slice = (float(layer) * frame.mapTiles.y + tile.y) * frame.mapTiles.x + tile.x;
    return vec3(uv * frame.mapTiles - tile, slice);
#endif
}
#else
#if HLSL
Texture2D shadowMap : register(t3);
Texture2D shadowMapCompare : register(t4);
#else
layout(binding = 3) uniform sampler2D shadowMap;
layout(binding = 4) uniform sampler2DShadow shadowMapCompare;
#endif

vec2 mapCoordinates(vec2 uv, int layer) {
    return uv;
}
#endif

// Everywhere else, a stored depth runs from 0 at the light to 1. This converts to and from what the texture holds.
float mapConvention(float stored) {
    return MAP_REVERSED_Z == 1 ? 1.0 - stored : stored;
}

float readMap(vec2 uv, int layer, float level) {
    vec4 texel = READ(shadowMap, mapCoordinates(uv, layer), level);
#if PACKED_MAP
#if PN_MAP_IS_PACKED
    texel.r = dot(round(255.0 * texel), vec4(1.0, 256.0, 65536.0, 16777216.0)) / 4294967296.0;
#endif
#endif
    return mapConvention(texel.r);
}

// The stored depths of the 2x2 texels from this one. A GPU rounds a gather's coordinates, so they aim at a corner.
vec4 gatherMapFrom(vec2 texel, int layer) {
#if PACKED_MAP
    vec4 stored;
    for (int i = 0; i < 4; ++i) {
        stored[i] = readMap((texel + vec2(gatherOffset(i)) + 0.5) / frame.mapSize, layer, 0.0);
    }
    return stored;
#else
    vec4 stored = GATHER(shadowMap, mapCoordinates((texel + 1.0) / frame.mapSize, layer));
    return MAP_REVERSED_Z == 1 ? 1.0 - stored : stored;
#endif
}

vec4 gatherMap(ivec2 texel, int layer) {
    return gatherMapFrom(vec2(texel), layer);
}

// The bilinear fraction of the four texels there that are no nearer the light than `stored`.
float compareMap(vec2 uv, int layer, float stored, float level) {
#if !DEPTH_MAP
    vec2 texel = uv * frame.mapSize - 0.5;
    return bilinear(step(stored, gatherMapFrom(floor(texel), layer)), fract(texel));
#else
#if HLSL
    return shadowMapCompare.SampleCmpLevelZero(compareClamp, mapCoordinates(uv, layer), mapConvention(stored));
#else
#if MAP_IS_ARRAY || LAYERED_MAP
    // Core OpenGL has no textureLod for this sampler. Give the texture one level, so that derivatives do not matter.
    return texture(shadowMapCompare, vec4(mapCoordinates(uv, layer), mapConvention(stored)));
#else
    return textureLod(shadowMapCompare, vec3(uv, mapConvention(stored)), level);
#endif
#endif
#endif
}
