// Within a texel of where a wall meets a floor, a map cannot tell inside from outside, and any bias lets a
// line of light into a closed room. The camera sees that corner finely, so its depth decides instead.
#include "receiver.glsl"

Surface surfaceOver(vec3 position) {
    vec4 pixel = frame.pixelFromLight * vec4(position, 1.0);
    return surfaceAt(ivec2(clamp(pixel.xy / max(pixel.z, 1e-30), vec2(0.0), frame.screenSize - 1.0)));
}

bool hiddenAtContact(Receiver receiver) {
    vec3 start = receiver.surface.position;
    float texel = max(receiver.texel.x, receiver.texel.y);
    float pixel = receiver.surface.viewDistance * frame.pixelAngle;

    // A short step toward the light lands, on the screen, on any wall that stands there.
    Surface wall = surfaceOver(start - vec3(0.0, 0.0, receiver.bias + 2.0 * texel + 2.0 * pixel));
    float tilt = max(wall.normal.z, 1.0 / biasSlopeCap);
    float toWall = dot(wall.normal, start - wall.position) / max(wall.normal.z, 1e-3);
    bool unresolved = toWall > -0.1 * texel && toWall < receiver.bias + 2.0 * texel / tilt;

    // The wall must really reach the place where the ray meets its plane.
    vec3 hit = start - vec3(0.0, 0.0, max(toWall, 0.0) + 1.5 * pixel);
    Surface there = surfaceOver(hit);
    bool reaches = there.normal.z > 0.0 && abs(dot(wall.normal, there.position - wall.position)) < 0.5 * pixel;
    return wall.viewDistance > 0.0 && wall.normal.z > 0.0 && unresolved && reaches;
}
