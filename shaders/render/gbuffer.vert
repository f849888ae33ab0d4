#include "geometry/vertex.glsl"

uniform vec3 eye;

invariant gl_Position;

out vec3 fromEye;
out vec3 surfaceNormal;
out vec4 surfaceTangent;
out vec2 surfaceUv;
out vec4 surfaceColor;
out float surfaceFaceting;

#if MOTION_VECTORS
uniform mat4 steadyClipFromWorld;  // without jitter, as the next is
uniform mat4 lastClipFromWorld;

out vec3 clipNow;     // x, y and w
out vec4 clipBefore;  // the same, and then the w that it would have had if it stood still

#if MOVING
layout(location = LAST_POSITION_ATTRIBUTE) in vec3 lastPosition;
layout(location = LAST_INSTANCE_ATTRIBUTE) in mat3x4 lastInstanceRows;
#endif

void describeMotion(vec4 now) {
#if MOVING
    vec4 before = vec4(vec4(lastPosition, 1.0) * lastInstanceRows, 1.0);
#else
    vec4 before = now;
#endif
    clipNow = (steadyClipFromWorld * now).xyw;
    clipBefore = vec4((lastClipFromWorld * before).xyw, (lastClipFromWorld * now).w);
}
#endif

void main() {
    gl_Position = clipFromWorld * vec4(placedPosition(), 1.0);
    fromEye = placedPosition() - eye;
    surfaceNormal = placedNormal();
    // Files often lay two faces back to back. The one that looks away steps back a hair, and so loses.
    gl_Position.z *= dot(surfaceNormal, fromEye) > 0.0 ? 1.0 - 2e-5 : 1.0;
    surfaceTangent = placedTangent();
    surfaceUv = uv;
    surfaceColor = color;
    surfaceFaceting = faceting;
#if MOTION_VECTORS
    describeMotion(vec4(placedPosition(), 1.0));
#endif
}
