// A surface made ready for comparing with the map: its cascade, its bias and its rotation of the tap pattern.
#include "atlas.glsl"
#include "cascades.glsl"
#include "tap_patterns.glsl"

layout(binding = NEAREST_CASTERS_UNIT) uniform sampler2D nearestCasters;

// Positions are floats, and lose about this fraction of their size to rounding.
const float positionPrecision = 2e-7;

float roundingBias(float depthRange, vec3 position) {
    return depthRange * frame.depthStep + positionPrecision * dot(abs(position), vec3(1.0));
}

// What its plane gains in depth across one texel, at the most.
float riseOverTexel(Receiver receiver) {
    return dot(abs(receiver.slope), receiver.texelSize);
}

Receiver receiverIn(Surface surface, vec4 weights, int cascade, ivec2 noiseTexel) {
    Receiver receiver;
    receiver.pixel = surface.pixel;
    receiver.viewDistance = surface.viewDistance;
    receiver.normal = surface.normal;
    receiver.maxVisibility = surface.aboveHorizon;
    receiver.cascade = cascade;
    receiver.servedDistances = map.cascades[cascade].served;
    receiver.texelSize = map.cascades[cascade].texelSize;
    receiver.rotation = noiseRotation(receiver, noiseTexel);
    receiver.ringOffset = 0.5;

    float depthRange = map.cascades[cascade].depthRange;
    float texel = max(receiver.texelSize.x, receiver.texelSize.y);
    float scale = magnificationAt(surface.position.z);
    receiver.pixelSize = surface.viewDistance * frame.pixelAngle * scale;

    // Castano: the normal offset goes with the sine of the light's angle, the slope bias with its tangent.
    float sine = length(surface.normal.xy);
    receiver.position = surface.position;
    if (NORMAL_OFFSET == 1) receiver.position += surface.normal * (frame.biasNormal * sine * (CUBE_MAP == 1 ? texel : blendedTexel(weights)));
    receiver.slope = surface.normal.xy / max(-surface.normal.z, sine / (frame.biasSlopeCap * scale) + 1e-6);
    receiver.bias = frame.biasConstant * map.cascades[cascade].biasTexel * scale +
                    frame.biasSlope * riseOverTexel(receiver) + roundingBias(depthRange, surface.position);
    receiver.biasPerOffset = frame.biasCone * scale + (RECEIVER_PLANE == 1 ? 0.0 : frame.biasSlope * length(receiver.slope));

    vec2 texels = (receiver.position.xy - map.cascades[cascade].centre) / receiver.texelSize;
    vec2 margins = (0.5 * map.cascades[cascade].tileSize - MAP_BORDER_TEXELS - abs(texels)) * receiver.texelSize;
    mat2 axes = kernelAxesAt(surface.position, cascade);
    vec2 stretches = RECT_LIGHT == 1 ? abs(axes[0]) + abs(axes[1]) : sqrt(axes[0] * axes[0] + axes[1] * axes[1]);
    margins /= max(stretches, 0.01);
    receiver.maxKernelRadius = clamp(min(margins.x, margins.y), 0.0, widestKernel());
    receiver.kernelAxes = vec4(axes[0], axes[1]);
    receiver.mapPerUnit = 1.0 / vec3(receiver.texelSize * frame.atlasSize, depthRange);
    receiver.mapPosition = vec3((map.cascades[cascade].tileCentre + texels) / frame.atlasSize,
                                (receiver.position.z - map.cascades[cascade].nearZ) / depthRange);
    receiver.descent = descentOf(receiver.position);
    vec2 distances = vec2(receiver.position.z, receiver.descent) - textureLod(nearestCasters, (tileOf(cascade) + 0.5 + texels / map.cascades[cascade].tileSize) / tileCounts(), 0.0).rg;
    receiver.maxBlockerDistance = max(min(distances.x, distances.y), 0.0);
#if STERNA_CURVE
    receiver.maxBlockerDistance = frame.maxRadius / max(frame.spread, 1e-9);  // a near blocker can have that radius
#endif
    const vec4 bits = vec4(1.0, 2.0, 4.0, 8.0);
    vec4 used = step(map.cascades[cascade].layerStarts, vec4(1e29));
    vec4 near = step(receiver.descent - max(distances.y, 0.0), map.cascades[cascade].layerEnds);
    receiver.layers = LAYERED_MAP == 1 ? uint(dot(used * (near + 16.0), bits)) : 0u;
    return receiver;
}

// With the seams between cascades dithered.
Receiver receiverOn(Surface surface, ivec2 noiseTexel) {
    vec4 weights = cascadeWeights(surface.viewDistance);
    int cascade = CUBE_MAP == 1 ? surface.face : chooseCascade(weights, interleavedGradientNoise(vec2(noiseTexel.yx)));
    return receiverIn(surface, weights, cascade, noiseTexel);
}

Receiver receiverAt(ivec2 pixel) {
    return receiverOn(surfaceAt(onScreen(pixel)), pixel);
}

vec2 mapUv(Receiver receiver, vec2 offset) {
    return receiver.mapPosition.xy + offset * receiver.mapPerUnit.xy;
}

// The whole part is the first of the four texels around that place.
vec2 mapTexel(Receiver receiver, vec2 offset) {
    return mapUv(receiver, offset) * frame.atlasSize - 0.5;
}

// John Isidoro's receiver plane, kept from going deeper than the receiver: nothing there can shade it.
float receiverDepth(Receiver receiver, Tap tap) {
    float alongPlane = RECEIVER_PLANE == 1 ? min(dot(receiver.slope, tap.offset), 0.0) : 0.0;
    return receiver.position.z - receiver.bias + alongPlane - receiver.biasPerOffset * tap.radius;
}

float penumbraRadius(Receiver receiver, float blockerDistance) {
#if STERNA_CURVE
    // His curve divides by the blocker's depth, so it depends on where the light's camera stands: here, twice
    // the scene's depth away. The gain is the paper's.
    const float gain = 80.0;
    float ratio = blockerDistance / (receiver.position.z - frame.sceneNearZ - blockerDistance + 2.0 * frame.sceneDepth);
    return min(gain * ratio * ratio, 1.0) * frame.maxRadius;
#else
    return frame.spread * blockerDistance;
#endif
}
