#include "lib/vertex.glsl"

uniform vec3 eye;

out vec3 fromEye;
out vec3 surfaceNormal;
out vec2 surfaceUv;
out vec3 surfaceColor;

void main() {
    gl_Position = clipFromWorld * vec4(position, 1.0);
    fromEye = position - eye;
    surfaceNormal = normal;
    surfaceUv = uv;
    surfaceColor = color.rgb;
}
