// A lamp's place and shape, whether it is the one light or one of a list.
#include "brdf.glsl"

struct Lamp {
    vec3 position;
    float targetDistance;
    vec3 axis;  // against its beam
    vec3 right;
    vec3 size;  // half of a rectangle's sides, and a sphere's radius
    bool isRectangle;
    vec3 color;  // the radiance that it gives a white surface at its target
};

LightShape shapeFrom(vec3 point, Lamp lamp) {
    vec3 offset = (lamp.position - point) / lamp.targetDistance;
    float away = max(length(offset), 1e-6);
    vec3 size = lamp.size / lamp.targetDistance / away;
    return LightShape(offset / away, min(size.z, 1.0), lamp.isRectangle ? size.xy : vec2(0.0), lamp.right, cross(lamp.axis, lamp.right));
}

// Of the haze that is drawn around it, as a fraction of the distance to its target.
const float hazeRadius = 0.012;

// The sum of the directions to a rectangle's points, each by its solid angle (Lambert, 1760), over its area.
// Lengths are in distances to the target.
vec3 lightOfRectangle(Lamp lamp, vec3 toCentre) {
    // Far from it this loses its precision, and a larger rectangle gives the same light.
    vec2 halfSize = max(lamp.size.xy / lamp.targetDistance, 0.02 * length(toCentre));
    vec3 right = halfSize.x * lamp.right;
    vec3 up = halfSize.y * cross(lamp.axis, lamp.right);
    vec3 corners[4] = vec3[](toCentre - right - up, toCentre + right - up, toCentre + right + up, toCentre - right + up);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; ++i) {
        vec3 across = cross(corners[i], corners[(i + 1) & 3] - corners[i]);
        float sine = max(length(across), 1e-20);
        sum += across / sine * atan(sine, dot(corners[i], corners[(i + 1) & 3]));
    }
    return dot(toCentre, lamp.axis) > 0.0 ? sum / (8.0 * halfSize.x * halfSize.y) : vec3(0.0);
}
