// A surface made ready for comparing with the shadow map: its cascade, its bias and the limits of its kernels.
#include "cascades.h"
#include "taps.h"

struct Receiver {
    ivec2 pixel;
    float viewDistance;   // 0 for the sky
    float pixelSize;      // a pixel's width there
    vec3 position;
    vec3 normal;          // the triangle's; -normal.z is N.L
    float maxVisibility;  // the fraction of the light that is above its horizon
    vec2 lightCentre;     // of that part, in the unit disc; see overHorizon()

    int cascade;
    bool inMap;                // false past the last cascade, where there are no shadows
    vec2 texelSize;            // of the map, where this receiver reads it
    vec3 mapPosition;          // its u, v and stored depth
    vec3 mapPerUnit;           // what those gain for each unit of x, y and z
    float maxBlockerDistance;  // no blocker is farther away
    float maxKernelRadius;     // no tap may lie farther out
#if LAYERED_MAP
    float descent;
    uint layersInUse;  // a bit for each layer
    uint layersNear;   // and for each that may hold a caster near this place
#endif

    vec2 slope;           // the depth that its plane gains for each unit of x and y
    float bias;           // taken off its depth at every tap
    float biasPerOffset;  // and taken off for each unit that a tap lies from the kernel's centre

    vec2 rotation;     // of the tap pattern
    float ringOffset;  // from 0 to 1: where each tap lies within its ring of the pattern
#if CUBE_MAP
    vec4 kernelAxes;  // see kernelAxesAt()
#endif
};

// Covers what the map's format and the position's floats lose to rounding.
float roundingBias(float depthRange, vec3 position) {
    const float positionPrecision = 2e-7;
    return depthRange * frame.depthStep + positionPrecision * dot(abs(position), vec3(1.0));
}

// The most that its plane gains in depth across one texel.
float riseOverTexel(Receiver receiver) {
    return dot(abs(receiver.slope), receiver.texelSize);
}

float longerTexelSide(Receiver receiver) {
    return max(receiver.texelSize.x, receiver.texelSize.y);
}

// A wide light has wide kernels, whose cone bias would reach through a wall or a shelf. So at a kernel's rim it is
// at most this fraction of the blocker's distance.
const float maxConeFraction = 0.1;

// Ignacio Castano's rule: the normal offset goes with the sine of the light's angle, and the slope bias with its
// tangent.
void applyBias(inout Receiver receiver, Cascade cascade) {
    float sine = length(receiver.normal.xy);
    float scale = magnificationAt(receiver.position.z);
    receiver.slope = receiver.normal.xy / max(-receiver.normal.z, sine / (maxBiasSlope * scale) + 1e-6);
    receiver.bias = constantBiasTexels * cascade.biasTexel * scale + slopeBiasTexels * riseOverTexel(receiver) +
                    roundingBias(cascade.depthRange, receiver.position);
    receiver.biasPerOffset = min(coneBias * scale, maxConeFraction / max(frame.spread, 1e-6));
#if !RECEIVER_PLANE
    receiver.biasPerOffset += slopeBiasTexels * length(receiver.slope);
#endif
#if NORMAL_OFFSET
    float texel = longerTexelSide(receiver);
#if !LAMP
#if PN_CASCADES_BY_DISTANCE
    texel = blendedTexel(cascadeWeights(receiver.viewDistance));  // or shadows would jump at a seam
#endif
#endif
    receiver.position += receiver.normal * (normalOffsetTexels * sine * texel);
#endif
}

void placeInMap(inout Receiver receiver, Cascade cascade) {
    vec2 texel = cascade.tileCentre + (receiver.position.xy - cascade.centre) / cascade.texelSize;
    receiver.mapPosition = vec3(texel / frame.mapSize, (receiver.position.z - cascade.nearZ) / cascade.depthRange);
    receiver.mapPerUnit = 1.0 / vec3(cascade.texelSize * frame.mapSize, cascade.depthRange);
#if LAMP
    receiver.inMap = true;
#else
#if PN_CASCADES_BY_DISTANCE
    receiver.inMap = receiver.viewDistance <= cascade.servedDistances.y;
#else
    receiver.inMap = marginIn(cascade, receiver.position) > 0.0;
#endif
#endif
}

// Taps must stay in the cascade's own tile.
void limitKernel(inout Receiver receiver, Cascade cascade) {
    vec2 margins = marginsIn(cascade, receiver.position.xy);
#if CUBE_MAP
    vec4 axes = kernelAxesAt(receiver.position, int(cascade.face));
    receiver.kernelAxes = axes;
#if RECT_LIGHT
    margins /= max(abs(axes.xy) + abs(axes.zw), 0.01);
#else
    margins /= max(sqrt(axes.xy * axes.xy + axes.zw * axes.zw), 0.01);
#endif
#endif
    receiver.maxKernelRadius = receiver.inMap ? clamp(min(margins.x, margins.y), 0.0, widestKernel()) : 0.0;
}

// Where the receiver's plane cuts the light, this is the middle of the diameter that is left.
vec2 centreOverHorizon(Receiver receiver) {
    vec2 up = receiver.normal.xy;
#if CUBE_MAP
    up = vec2(dot(up, receiver.kernelAxes.xy), dot(up, receiver.kernelAxes.zw));
#endif
    float size = max(length(up), 1e-6);
    float centreHeight = -receiver.normal.z / max(frame.spread * size, 1e-12);  // in the light's radii
    return up / size * clamp(0.5 - 0.5 * centreHeight, 0.0, 0.99);
}

// A bit for each of four values that is 1.
uint bitsOf(vec4 switches) {
    return uint(dot(switches, vec4(1.0, 2.0, 4.0, 8.0)));
}

// The nearer the blockers must be, the narrower the search for them.
void limitSearch(inout Receiver receiver, Cascade cascade) {
    float descent = descentOf(receiver.position);
#if PN_SEARCH_BOUNDS
    vec2 inTile = 0.5 + (receiver.position.xy - cascade.centre) / (cascade.texelSize * cascade.tileSize);
    vec2 nearestCaster = FILTER(searchBounds, (tileOf(receiver.cascade) + inTile) / frame.mapTiles, 0.0).rg;
    receiver.maxBlockerDistance = max(min(receiver.position.z - nearestCaster.x, descent - nearestCaster.y), 0.0);
#else
    vec2 nearestCaster = vec2(cascade.nearZ, cascade.highestCaster);
    receiver.maxBlockerDistance = maxBlockerDistanceIn(cascade, receiver.position);
#endif
#if STERNA_CURVE
    // Under his curve, even a near blocker can have the widest radius.
    receiver.maxBlockerDistance = frame.maxRadius / max(frame.spread, 1e-9);
#endif
#if LAYERED_MAP
    receiver.descent = descent;
    receiver.layersInUse = bitsOf(step(cascade.layerStarts, vec4(1e29)));
    receiver.layersNear = receiver.layersInUse & bitsOf(step(min(descent, nearestCaster.y), cascade.layerEnds));
#endif
}

Receiver receiverIn(int cascadeIndex, Surface surface, ivec2 noiseTexel) {
    Cascade cascade = cascadeAt(cascadeIndex);
#if HLSL
    Receiver receiver = (Receiver)0;
#else
    Receiver receiver;
#endif
    receiver.pixel = surface.pixel;
    receiver.viewDistance = surface.viewDistance;
    receiver.pixelSize = surface.viewDistance * frame.pixelAngle * magnificationAt(surface.position.z);
    receiver.position = surface.position;
    receiver.normal = surface.normal;
    receiver.maxVisibility = surface.aboveHorizon;
    receiver.cascade = cascadeIndex;
    receiver.texelSize = cascade.texelSize;
    receiver.rotation = noiseRotation(surface.pixel, surface.viewDistance, noiseTexel);
    receiver.ringOffset = 0.5;
    applyBias(receiver, cascade);
    placeInMap(receiver, cascade);
    limitKernel(receiver, cascade);
    limitSearch(receiver, cascade);
    receiver.lightCentre = RECEIVER_PLANE == 1 ? centreOverHorizon(receiver) : vec2(0.0);
    return receiver;
}

int chooseCascade(Surface surface, ivec2 noiseTexel) {
#if LAMP
    return cascadeInFace(surface.face, surface.viewDistance, interleavedGradientNoise(vec2(noiseTexel.yx)));
#else
#if PN_CASCADES_BY_DISTANCE
    return cascadeByWeight(cascadeWeights(surface.viewDistance), interleavedGradientNoise(vec2(noiseTexel.yx)));
#else
    return cascadeByBounds(surface.position);
#endif
#endif
}

Receiver receiverAt(ivec2 pixel) {
    Surface surface = surfaceAt(onScreen(pixel));
    return receiverIn(chooseCascade(surface, pixel), surface, pixel);
}

// Where another pixel lies in the light space of this receiver.
vec3 lightSpacePosition(Receiver receiver, ivec2 pixel, float viewDistance) {
    vec3 rigid = rigidPosition(pixel, viewDistance);
#if RECT_LIGHT
    if (rigid.z <= 0.0) rigid = vec3(0.0);  // behind the rectangle, and so outside every face
#endif
    return lightSpaceOf(rigid, faceOfCascade(receiver.cascade));
}

// Whether the receiver's cascade holds the casters of that other point too, and the light shines its way.
bool cascadeServes(Receiver receiver, vec3 position, float viewDistance) {
    vec2 served = map.cascades[receiver.cascade].servedDistances;
    bool atServedDistance = viewDistance >= served.x && viewDistance <= served.y;
#if LAMP
    return atServedDistance && insideLight(position);
#else
#if PN_CASCADES_BY_DISTANCE
    return atServedDistance;
#else
    return distance(position.xy, receiver.position.xy) < receiver.maxKernelRadius;
#endif
#endif
}

// Squeezes an offset in the unit disc toward `centre`, into an ellipse that fills what the horizon leaves.
vec2 overHorizon(vec2 centre, vec2 offset) {
    float cut = min(length(centre), 1.0);
    float width = sqrt(1.0 - cut * cut);
    return width * offset + centre * ((1.0 - cut - width) / max(cut * cut, 1e-12) * dot(centre, offset));
}

// The tap at an offset within a kernel that is taken for a disc.
Tap shapedTap(Receiver receiver, vec2 offset, float radius) {
#if CUBE_MAP
    offset = shapedOffset(receiver.kernelAxes, offset);
#endif
    Tap tap = {offset, radius};
    return tap;
}

// One of `count` taps that evenly cover the part of the light that is above the horizon, from its middle outward.
Tap discTap(Receiver receiver, int index, int count, float radius) {
    Tap onDisc = unitDiscTap(index, count, receiver.ringOffset);
    vec2 right = radius * overHorizon(receiver.lightCentre, receiver.rotation);
    vec2 up = radius * overHorizon(receiver.lightCentre, rotate(vec2(0.0, 1.0), receiver.rotation));
    vec2 offset = radius * receiver.lightCentre + onDisc.offset.x * right + onDisc.offset.y * up;
    return shapedTap(receiver, offset, radius * mix(onDisc.radius, 1.0, length(receiver.lightCentre)));
}

// The light's least width, over that of the disc that it is taken for.
float narrowness(Receiver receiver) {
#if RECT_LIGHT
    vec4 axes = receiver.kernelAxes;
    float area = abs(axes.x * axes.w - axes.y * axes.z);
    return max(area / max(max(length(axes.xy), length(axes.zw)), 1e-6), 1e-6);
#else
    return 1.0;
#endif
}

// How far from the receiver a blocker must be, under a tap, not to be taken for the receiver's own surface.
float biasAt(Receiver receiver, Tap tap) {
    float bias = receiver.bias + receiver.biasPerOffset * tap.radius;
#if RECEIVER_PLANE
    // John Isidoro's receiver plane. Where it falls away it needs no slope bias, but it goes no deeper than the
    // receiver, since nothing there can shade it.
    bias -= min(dot(receiver.slope, tap.offset), slopeBiasTexels * riseOverTexel(receiver));
#endif
    return bias;
}

// The receiver's biased depth under a tap. Whatever is nearer the light is a blocker.
float receiverDepth(Receiver receiver, Tap tap) {
    return receiver.position.z - biasAt(receiver, tap);
}

float penumbraRadius(Receiver receiver, float blockerDistance) {
#if STERNA_CURVE
    // His curve divides by the blocker's depth, so it depends on where the light's camera stands: here, twice the
    // scene's depth away. The gain is the paper's.
    const float gain = 80.0;
    vec2 scene = sceneDepthRange();
    float blockerDepth = receiver.position.z - blockerDistance - scene.x + 2.0 * scene.y;
    float ratio = blockerDistance / blockerDepth;
    return min(gain * ratio * ratio, 1.0) * frame.maxRadius;
#else
    return frame.spread * blockerDistance;
#endif
}

// A technique sets this to its radius, for PN_SHOW_PENUMBRA.
float shownPenumbra = 0.0;
