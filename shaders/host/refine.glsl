// The hard shadow of one point of the light. Blending keeps the mean of all frames.

// A spot light's cone belongs to the whole lamp, and does not move with the point.
uniform vec3 lampPosition;
uniform vec4 lampCone;  // its axis, and the cosine of its half angle

float visibility(Receiver receiver) {
#if SPOT_LIGHT
    vec3 fromLamp = worldPosition(receiver.pixel, receiver.viewDistance) - lampPosition;
    if (dot(normalize(fromLamp), lampCone.xyz) < lampCone.w) return 0.0;
#endif
    return tapVisibility(receiver, centreTap());
}
