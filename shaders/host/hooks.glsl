// The hooks of techniques/common.h. Including this serves them all; those that read the map are here.
#include "contact_trace.glsl"
#include "receiver.glsl"
#include "under_bias.glsl"

// A technique sets this to its radius, for --show penumbra.
float shownPenumbra = 0.0;

bool hiddenByWall(Receiver receiver) {
#if CONTACT_TRACE
    TracedPoint start = TracedPoint(receiver.pixel, receiver.viewDistance, rigidPosition(receiver.pixel, receiver.viewDistance),
                                    LAMP == 1 ? rigidNormalAt(receiver.pixel) : receiver.normal);
    float scale = magnificationAt(receiver.position.z);
    return receiver.maxVisibility > 0.0 && meetsWall(start, receiver.bias / (scale * scale), max(receiver.texelSize.x, receiver.texelSize.y) / scale);
#else
    return false;
#endif
}

bool hiddenAtContact(Receiver receiver) {
    return CONTACT_TRACE == 1 && (openUnderBias(receiver) < 1.0 || hiddenByWall(receiver));
}

vec3 lightSpacePosition(Receiver receiver, ivec2 pixel, float viewDistance) {
    return lightSpaceOf(inFace(rigidPosition(pixel, viewDistance), receiver.cascade));
}

bool cascadeServes(Receiver receiver, vec3 position, float viewDistance) {
    return insideLight(position.xy) && viewDistance >= receiver.servedDistances.x && viewDistance <= receiver.servedDistances.y;
}

float storedFromDepth(Receiver receiver, float depth) {
    return receiver.mapPosition.z + (depth - receiver.position.z) * receiver.mapPerUnit.z;
}

float depthFromStored(Receiver receiver, float stored) {
    float range = 1.0 / receiver.mapPerUnit.z;
    return stored * range + (receiver.position.z - receiver.mapPosition.z * range);
}

#if LAYERED_MAP
float layerDepth(Receiver receiver, int layer, vec2 offset) {
    return depthFromStored(receiver, textureLod(shadowMap, vec3(mapUv(receiver, offset), layer), 0.0).r);
}

float compareLayer(Receiver receiver, int layer, vec2 offset, float depth) {
    // Core OpenGL has no textureLod for this sampler. The map has one level, so derivatives do not matter.
    return texture(shadowMapCompare, vec4(mapUv(receiver, offset), layer, storedFromDepth(receiver, depth)));
}

uint layersOver(Receiver receiver) {
    vec4 begun = step(map.cascades[receiver.cascade].layerStarts, vec4(receiver.descent));
    return receiver.layers & uint(dot(begun, vec4(1.0, 2.0, 4.0, 8.0)));
}

float maxLayerDistance(Receiver receiver, int layer) {
    return min(receiver.descent - map.cascades[receiver.cascade].layerStarts[layer], receiver.maxBlockerDistance);
}

float storedDepthAt(vec2 uv, float level) {
    float nearest = 1.0;
    for (int layer = 0; layer < MAP_LAYERS; ++layer) nearest = min(nearest, textureLod(shadowMap, vec3(uv, layer), 0.0).r);
    return nearest;
}

vec4 gatherMapTexels(ivec2 texel) {
    vec4 nearest = vec4(1.0);
    for (int layer = 0; layer < MAP_LAYERS; ++layer) nearest = min(nearest, gatherLayerTexels(texel, layer));
    return nearest;
}
#else
float storedDepthAt(vec2 uv, float level) {
    return decodeDepth(textureLod(shadowMap, uv, level));
}

vec4 gatherMapTexels(ivec2 texel) {
    return gatherLayerTexels(texel, 0);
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

vec4 casterDepths(Receiver receiver, vec4 x, vec4 y) {
    vec4 depths = vec4(1e30);
#if LAYERED_MAP
    // Layers over the highest caster are empty here, though perhaps not a few texels away.
    vec2 share = SHARED_ATLAS == 1 ? map.cascades[receiver.cascade].tileSize / frame.atlasSize : vec2(0.5);
    vec4 uvOffsets = max(abs(x) * receiver.mapPerUnit.x, abs(y) * receiver.mapPerUnit.y);
    bool near = all(lessThan(uvOffsets, vec4(min(share.x, share.y) * 0.25 / NEAREST_CASTER_TILES)));
    for (uint layers = near ? receiver.layers & 15u : receiver.layers >> 4; layers != 0u; layers &= layers - 1u) {
        for (int i = 0; i < 4; ++i) depths[i] = min(depths[i], layerDepth(receiver, findLSB(layers), vec2(x[i], y[i])));
        // What a higher layer holds is nearer the light than anything below.
        if (all(lessThan(depths, vec4(depthFromStored(receiver, 0.9999))))) break;
    }
#else
    for (int i = 0; i < 4; ++i) depths[i] = casterDepth(receiver, vec2(x[i], y[i]));
#endif
    return depths;
}

float compareDepth(Receiver receiver, vec2 offset, float depth) {
    float level = mapLevel(receiver, offset);
    float stored = storedFromDepth(receiver, depth - level * 2.0 * receiver.bias);
#if DEPTH_MAP && !LAYERED_MAP
    return textureLod(shadowMapCompare, vec3(mapUv(receiver, offset), stored), level);
#else
    vec2 texel = mapTexel(receiver, offset);
    return bilinear(step(stored, gatherMapTexels(ivec2(floor(texel)))), fract(texel));
#endif
}

vec4 gatherCasterDepths(Receiver receiver, vec2 offset) {
    vec4 stored = gatherMapTexels(ivec2(floor(mapTexel(receiver, offset))));
    return receiver.position.z + (stored - receiver.mapPosition.z) / receiver.mapPerUnit.z;
}
