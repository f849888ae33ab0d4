#include "geometry/vertex.glsl"

uniform vec3 eye;

invariant gl_Position;

out vec3 fromEye;
out vec3 surfaceNormal;
out vec2 surfaceUv;
out vec4 surfaceColor;  // and the faceting

void main() {
    gl_Position = clipFromWorld * vec4(placedPosition(), 1.0);
    fromEye = placedPosition() - eye;
    surfaceNormal = placedNormal();
    // Files often lay two faces back to back. The one that looks away steps back a hair, and so loses.
    gl_Position.z *= dot(surfaceNormal, fromEye) > 0.0 ? 1.0 - 2e-5 : 1.0;
    surfaceUv = uv;
    surfaceColor = vec4(color.rgb, faceting);
}
