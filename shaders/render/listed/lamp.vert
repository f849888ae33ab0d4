// A square of the screen around each sphere and rectangle of a list, and its haze.
#include "listed_lamp.glsl"

uniform mat4 clipFromWorld;
uniform vec2 tanHalfFov;
uniform vec2 pixelSize;  // in clip space

flat out int lightIndex;
out vec2 inSquare;

// The haze is drawn to this many of its radii.
const float hazeReach = 12.0;

void main() {
    lightIndex = gl_InstanceID;
    ListedLight light = lightAt(lightIndex);
    vec2 corner = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
    vec4 centre = clipFromWorld * vec4(light.position, 1.0);
    float radius = length(light.size) + hazeReach * hazeRadius * light.targetDistance;

    vec2 place = corner;  // the whole screen, for a lamp that is beside the camera
    inSquare = vec2(0.0);
    if (centre.w > 1.5 * radius) {
        vec2 middle = centre.xy / centre.w;
        place = middle + corner * (radius / (centre.w - radius) * (1.0 / tanHalfFov + abs(middle)) + 4.0 * pixelSize);
        inSquare = corner;
    }
    bool shown = light.kind >= sphereKind && light.intensity != vec3(0.0) && centre.w > -radius &&
                 all(lessThan(abs(centre.xy), centre.w + radius * (1.0 + 1.0 / tanHalfFov)));
    gl_Position = vec4(shown ? place : vec2(0.0), 0.0, 1.0);
}
