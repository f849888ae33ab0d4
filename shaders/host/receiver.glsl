// A surface made ready for comparing with the map: its cascade, its bias and its rotation of the tap pattern.
#include "cascades.glsl"
#include "tap_patterns.glsl"

Receiver receiverIn(Surface surface, vec4 weights, int cascade, ivec2 noiseTexel) {
    Receiver receiver;
    receiver.pixel = surface.pixel;
    receiver.viewDistance = surface.viewDistance;
    receiver.normal = surface.normal;
    receiver.maxVisibility = fractionAboveHorizon(surface);
    receiver.maxBlockerDistance = maxBlockerDistanceAt(surface.position);
    receiver.maxKernelRadius = max(componentOf(cascadeMargins(surface.position.xy), cascade), 0.0);
    receiver.texelSize = texelSizeOf(cascade);
    receiver.rotation = noiseRotation(receiver, noiseTexel);
    receiver.ringOffset = 0.5;

    // Castano: the normal offset goes with the sine of the light's angle, the slope bias with its tangent.
    float sine = length(surface.normal.xy);
    receiver.position = surface.position + surface.normal * (frame.biasNormal * sine * blendedTexel(weights));
    receiver.slope = surface.normal.xy / max(-surface.normal.z, sine / frame.biasSlopeCap + 1e-6);
    receiver.bias = frame.biasConstant * max(receiver.texelSize.x, receiver.texelSize.y) +
                    frame.biasSlope * dot(abs(receiver.slope), receiver.texelSize) + 2.0 * frame.depthStep;
    receiver.biasPerOffset = frame.biasCone + (RECEIVER_PLANE == 1 ? 0.0 : frame.biasSlope * length(receiver.slope));

    receiver.mapPerUnit = 1.0 / vec3(receiver.texelSize * frame.atlasSize, frame.depthRange);
    receiver.mapPosition = vec3(atlasPosition(receiver.position.xy, cascade) / frame.atlasSize,
                                receiver.position.z * receiver.mapPerUnit.z);
    return receiver;
}

// With the seams between cascades dithered.
Receiver receiverOn(Surface surface, ivec2 noiseTexel) {
    vec4 weights = cascadeWeights(surface.position);
    return receiverIn(surface, weights, chooseCascade(weights, interleavedGradientNoise(vec2(noiseTexel.yx))), noiseTexel);
}

Receiver receiverAt(ivec2 pixel) {
    return receiverOn(surfaceAt(onScreen(pixel)), pixel);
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
    float ratio = blockerDistance / (receiver.position.z - blockerDistance + 2.0 * frame.depthRange);
    return min(gain * ratio * ratio, 1.0) * frame.spread * receiver.maxBlockerDistance;
#else
    return frame.spread * blockerDistance;
#endif
}
