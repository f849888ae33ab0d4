// Contact hardening from a dozen lines. Try: penumbra --shader assets/shaders/example.glsl

float visibility(Receiver receiver) {
    Blockers blockers = searchBlockers(receiver, 1.0);
    if (!blockers.some) return 1.0;

    // The HUD's "Your value" slider scales the physical radius; at 0.5 it is exact.
    float radius = 2.0 * userValue * frame.spread * blockers.distance;
    shownPenumbra = radius;

    const int taps = 24;
    float lit = 0.0;
    vec2 direction = receiver.turn;
    for (int i = 0; i < taps; ++i) {
        lit += litShare(receiver, direction * min(radius, receiver.room) * sqrt((i + 0.5) / taps));
        direction = turned(direction, goldenTurn);
    }
    return lit / taps;
}
