// Reading the shadow map around a receiver. Offsets and depths are in light space.
#include "receiver.h"

vec2 mapUv(Receiver receiver, vec2 offset) {
    return receiver.mapPosition.xy + offset * receiver.mapPerUnit.xy;
}

// Where an offset lies, in texels from the centre of the map's first.
vec2 texelPosition(Receiver receiver, vec2 offset) {
    return mapUv(receiver, offset) * frame.mapSize - 0.5;
}

// A length of light space, in texels along u and along v.
vec2 inTexels(Receiver receiver, float size) {
    return size * receiver.mapPerUnit.xy * frame.mapSize;
}

// The receiver's bilinear weights within the 2x2 texels around it.
vec2 texelFraction(Receiver receiver) {
    return fract(texelPosition(receiver, vec2(0.0)));
}

float storedFromDepth(Receiver receiver, float depth) {
    return receiver.mapPosition.z + (depth - receiver.position.z) * receiver.mapPerUnit.z;
}

// Written so that each tap costs one multiply-add.
float depthFromStored(Receiver receiver, float stored) {
    float range = 1.0 / receiver.mapPerUnit.z;
    return stored * range + (receiver.position.z - receiver.mapPosition.z * range);
}

// The depth of what the light meets first in one layer. A map that is not layered has layer 0 alone.
float layerDepth(Receiver receiver, int layer, vec2 offset) {
    return depthFromStored(receiver, readMap(mapUv(receiver, offset), layer, 0.0));
}

// From the receiver up to what one layer holds in the 2x2 texels around an offset, in the order of a gather.
vec4 blockerDistances(Receiver receiver, int layer, vec2 offset) {
    vec4 stored = gatherMapFrom(floor(texelPosition(receiver, offset)), layer);
    float range = 1.0 / receiver.mapPerUnit.z;
    return receiver.mapPosition.z * range - stored * range;
}

// A bit for each layer that may hold a blocker of this receiver. Each layer holds the casters of one slab of the scene,
// from the light down.
uint layersOver(Receiver receiver) {
#if LAYERED_MAP
    return receiver.layersNear & bitsOf(step(map.cascades[receiver.cascade].layerStarts, splat(receiver.descent)));
#else
    return 1u;
#endif
}

#if LAYERED_MAP
// How far toward the light each layer's slab begins.
vec4 slabDistances(Receiver receiver) {
    return (receiver.descent - map.cascades[receiver.cascade].layerStarts) / frame.descentPlane.z;
}
#endif

float maxLayerDistance(Receiver receiver, int layer) {
#if LAYERED_MAP
    return min(receiver.descent - map.cascades[receiver.cascade].layerStarts[layer], receiver.maxBlockerDistance);
#else
    return receiver.maxBlockerDistance;
#endif
}

#if LAYERED_MAP
// The depth of what the light meets first in any layer, at four offsets.
vec4 casterDepths(Receiver receiver, vec4 x, vec4 y) {
    // The search bounds hold only close to the receiver: within a quarter of one of their 64 texels.
    vec2 tileSize = map.cascades[receiver.cascade].tileSize * receiver.texelSize;
    vec4 tileFractions = max(abs(x) / tileSize.x, abs(y) / tileSize.y);
    bool close = all(lessThan(tileFractions, splat(0.25 / 64.0)));

    vec4 depths = vec4(1e30);
    for (uint layers = close ? receiver.layersNear : receiver.layersInUse; layers != 0u; layers &= layers - 1u) {
        for (int i = 0; i < 4; ++i) {
            depths[i] = min(depths[i], layerDepth(receiver, int(findLSB(layers)), vec2(x[i], y[i])));
        }
        // What a higher layer holds is nearer the light than anything below it.
        float deepest = max(max(depths.x, depths.y), max(depths.z, depths.w));
        if (deepest < depthFromStored(receiver, 0.9999)) break;
    }
    return depths;
}
#endif

#if FAR_TAP_MIPS
// The map's second level has texels twice as wide, which a tap this many texels out can afford.
const float farTapTexels = 6.0;

float mapLevel(Receiver receiver, vec2 offset) {
    return length(offset / receiver.texelSize) > farTapTexels ? 1.0 : 0.0;
}
#endif

// The depth of what the light meets first, at an offset from the receiver.
float casterDepth(Receiver receiver, vec2 offset) {
#if FAR_TAP_MIPS
    return depthFromStored(receiver, readMap(mapUv(receiver, offset), 0, mapLevel(receiver, offset)));
#else
    return depthFromStored(receiver, readMap(mapUv(receiver, offset), 0, 0.0));
#endif
}

#if !LAYERED_MAP
// The same at four offsets.
vec4 casterDepths(Receiver receiver, vec4 x, vec4 y) {
    vec4 depths;
    for (int i = 0; i < 4; ++i) {
        depths[i] = casterDepth(receiver, vec2(x[i], y[i]));
    }
    return depths;
}
#endif

// The depths of the 2x2 texels around an offset, in the order of a gather.
vec4 gatherCasterDepths(Receiver receiver, vec2 offset) {
    return receiver.position.z - blockerDistances(receiver, 0, offset);
}

// The bilinear fraction of the four texels there that are no nearer the light than `depth`.
float compareDepth(Receiver receiver, vec2 offset, float depth) {
#if FAR_TAP_MIPS
    float level = mapLevel(receiver, offset);
    depth -= level * 2.0 * receiver.bias;  // wider texels need more bias
    return compareMap(mapUv(receiver, offset), 0, storedFromDepth(receiver, depth), level);
#else
    return compareMap(mapUv(receiver, offset), 0, storedFromDepth(receiver, depth), 0.0);
#endif
}

// One comparison, with the bias applied.
float tapVisibility(Receiver receiver, Tap tap) {
    return compareDepth(receiver, tap.offset, receiverDepth(receiver, tap));
}
