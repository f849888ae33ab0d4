// Shadow mapping as Lance Williams described it in 1978: one texel and one comparison.
//
//   shadow map --> [visibility, each pixel] --> mask

float visibility(Receiver receiver) {
    return casterDepth(receiver, vec2(0.0)) < receiverDepth(receiver, centreTap) ? 0.0 : 1.0;
}
