// Marching a ray through the shadow map.

// Marches from the light's end, in stretches that shorten toward the receiver. A ray is blocked in the stretch where
// it crosses a surface. `direction` is the ray's offset for each unit of distance, and `lastSeen` is the distance of
// the last blocker that any ray met.
bool rayIsBlocked(Receiver receiver, Tap direction, vec2 origin, float farthest, int steps, inout float lastSeen) {
    bool blocked = false;
    float surface = 0.0;
    for (int stretch = steps; stretch > 0; --stretch) {
        float nearEnd = farthest * float((stretch - 1) * (stretch - 1)) / float(steps * steps);
        float farEnd = farthest * float(stretch * stretch) / float(steps * steps);

        // Blockers come in sheets, so the likeliest place to meet one is at the distance of the last.
        float travelled = lastSeen > nearEnd && lastSeen <= farEnd ? lastSeen : 0.5 * (nearEnd + farEnd);
        Tap tap = {origin + direction.offset * travelled, direction.radius * travelled};
        float depth = casterDepth(receiver, tap.offset);
        float found = depth < receiverDepth(receiver, tap) ? receiver.position.z - depth : 0.0;

        // Under a higher blocker the map is blind, and the surface that was last in sight is taken to go on.
        surface = found <= farEnd || stretch == steps ? found : surface;
        lastSeen = found > 0.0 && found <= farEnd ? found : lastSeen;
        blocked = blocked || surface > nearEnd;
    }
    return blocked;
}
