// The hooks of techniques/common.h. Including this serves them all; those that read the map are here.
#include "map_storage.glsl"
#include "receiver.glsl"

// A technique sets this to its radius, for --show penumbra.
float shownPenumbra = 0.0;

vec2 mapUv(Receiver receiver, vec2 offset) {
    return receiver.mapPosition.xy + offset * receiver.mapPerUnit.xy;
}

float storedFromDepth(Receiver receiver, float depth) {
    return receiver.mapPosition.z + (depth - receiver.position.z) * receiver.mapPerUnit.z;
}

float depthFromStored(Receiver receiver, float stored) {
    float range = 1.0 / receiver.mapPerUnit.z;
    return stored * range + (receiver.position.z - receiver.mapPosition.z * range);
}

#if LAYERED_MAP
layout(binding = SHADOW_MAP_UNIT) uniform sampler2DArray shadowMap;
layout(binding = SHADOW_MAP_COMPARE_UNIT) uniform sampler2DArrayShadow shadowMapCompare;

float layerDepth(Receiver receiver, int layer, vec2 offset) {
    return depthFromStored(receiver, textureLod(shadowMap, vec3(mapUv(receiver, offset), layer), 0.0).r);
}

float compareLayer(Receiver receiver, int layer, vec2 offset, float depth) {
    // Core OpenGL has no textureLod for this sampler. The map has one level, so derivatives do not matter.
    return texture(shadowMapCompare, vec4(mapUv(receiver, offset), layer, storedFromDepth(receiver, depth)));
}

vec4 maxLayerDistances(Receiver receiver) {
    return clamp(dot(frame.layerPlane, vec4(receiver.position, 1.0)) - frame.layerStarts, 0.0, receiver.maxBlockerDistance);
}

float storedDepthAt(vec2 uv, float level) {
    float nearest = 1.0;
    for (int layer = 0; layer < MAP_LAYERS; ++layer) nearest = min(nearest, textureLod(shadowMap, vec3(uv, layer), 0.0).r);
    return nearest;
}

vec4 gatherMapTexels(ivec2 texel) {
    vec4 nearest = vec4(1.0);
    for (int layer = 0; layer < MAP_LAYERS; ++layer) {
        nearest = min(nearest, textureGather(shadowMap, vec3(vec2(texel + 1) / frame.atlasSize, layer)));
    }
    return nearest;
}
#else
layout(binding = SHADOW_MAP_UNIT) uniform sampler2D shadowMap;
layout(binding = SHADOW_MAP_COMPARE_UNIT) uniform sampler2DShadow shadowMapCompare;

float storedDepthAt(vec2 uv, float level) {
    return decodeDepth(textureLod(shadowMap, uv, level));
}

vec4 gatherMapTexels(ivec2 texel) {
#if PACKED_MAP
    vec4 depths;
    for (int i = 0; i < 4; ++i) depths[i] = storedDepthAt((vec2(texel + gatherOffset(i)) + 0.5) / frame.atlasSize, 0.0);
    return depths;
#else
    return textureGather(shadowMap, vec2(texel + 1) / frame.atlasSize);
#endif
}
#endif

// The second level's texels are twice as wide, which a tap this many texels out can afford.
const float farTapTexels = 6.0;

float mapLevel(Receiver receiver, vec2 offset) {
    return FAR_TAP_MIPS == 1 && length(offset / receiver.texelSize) > farTapTexels ? 1.0 : 0.0;
}

float casterDepth(Receiver receiver, vec2 offset) {
    return depthFromStored(receiver, storedDepthAt(mapUv(receiver, offset), mapLevel(receiver, offset)));
}

float compareDepth(Receiver receiver, vec2 offset, float depth) {
    float level = mapLevel(receiver, offset);
    float stored = storedFromDepth(receiver, depth - level * 2.0 * receiver.bias);
#if DEPTH_MAP && !LAYERED_MAP
    return textureLod(shadowMapCompare, vec3(mapUv(receiver, offset), stored), level);
#else
    vec2 texels = mapUv(receiver, offset) * frame.atlasSize - 0.5;
    vec4 visible = step(stored, gatherMapTexels(ivec2(floor(texels))));
    vec2 rows = mix(visible.wx, visible.zy, fract(texels.x));
    return mix(rows.x, rows.y, fract(texels.y));
#endif
}

vec2 texelFraction(Receiver receiver) {
    return fract(receiver.mapPosition.xy * frame.atlasSize - 0.5);
}

vec4 gatherCasterDepths(Receiver receiver, vec2 offset) {
    vec4 stored = gatherMapTexels(ivec2(floor(mapUv(receiver, offset) * frame.atlasSize - 0.5)));
    return receiver.position.z + (stored - receiver.mapPosition.z) / receiver.mapPerUnit.z;
}
