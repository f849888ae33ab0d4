// From rigid coordinates to light space: see src/shadows/light_space.h. For the sun they are the same.
#include "shadow_constants.h"

// The faces of a cube look along +z, +x, -x, +y, -y and -z. A rectangle has no use for the last.
int faceOf(vec3 rigid) {
    vec3 size = abs(rigid);
    int face = size.z >= max(size.x, size.y) ? (rigid.z > 0.0 ? 0 : 5) : size.x >= size.y ? (rigid.x > 0.0 ? 1 : 2) : (rigid.y > 0.0 ? 3 : 4);
    return CUBE_MAP == 1 ? min(face, frame.cascadeCount - 1) : 0;
}

// Rotated so that this face looks along +z.
vec3 inFace(vec3 rigid, int face) {
    float side = (face & 1) == 1 ? 1.0 : -1.0;
    return CUBE_MAP == 0 || face == 0 ? rigid
           : face < 3                 ? vec3(-side * rigid.z, rigid.y, side * rigid.x)
           : face < 5                 ? vec3(rigid.x, -side * rigid.z, side * rigid.y)
                                      : vec3(-rigid.x, rigid.y, -rigid.z);
}

vec4 homogeneousLightSpace(vec3 faced) {
    return LAMP == 1 ? vec4(faced.xy, faced.z - frame.lampUnit, faced.z / frame.lampUnit) : vec4(faced, 1.0);
}

// What is behind a lamp goes outside its cone.
vec3 lightSpaceOf(vec3 faced) {
    vec4 light = homogeneousLightSpace(faced);
    return light.w > 1e-6 ? light.xyz / light.w : vec3(2.0 * frame.coneRadius, 0.0, 0.0);
}

// A length of the world is this many times as long in x and y at this depth, and its square times in z.
float magnificationAt(float depth) {
    return LAMP == 1 ? max(1.0 - depth / frame.lampUnit, 1e-4) : 1.0;
}

// A caster beside a lamp could widen a face without end. This fraction of the unit is a penumbra of 50 degrees.
float widestKernel() {
    return CUBE_MAP == 1 ? 0.5 * frame.lampUnit : 1e30;
}

bool insideLight(vec2 position) {
    return LAMP == 0 || (CUBE_MAP == 1 ? max(abs(position.x), abs(position.y)) : length(position)) <= frame.coneRadius;
}

// A sphere or a rectangle is no disc in light space. These are the x and y axes of its outline, as a receiver
// at this position sees it, over the radius of the disc that techniques take it for.
mat2 kernelAxesAt(vec3 position, int face) {
    vec2 slope = position.xy / frame.lampUnit;
#if RECT_LIGHT
    vec3 width = inFace(vec3(frame.rectShape.x, 0.0, 0.0), face);
    vec3 height = inFace(vec3(0.0, frame.rectShape.y, 0.0), face);
    return mat2(width.xy - slope * width.z, height.xy - slope * height.z);
#elif SPHERE_LIGHT
    float secant = sqrt(1.0 + dot(slope, slope));
    float sine = min(frame.spread * magnificationAt(position.z) / secant, 0.6);
    return (mat2(1.0) + outerProduct(slope, slope) / (1.0 + secant)) * inversesqrt(1.0 - sine * sine);
#else
    return mat2(1.0);
#endif
}

// Takes an offset within a disc to the light's outline.
vec2 shapedOffset(vec4 kernelAxes, vec2 offset) {
#if RECT_LIGHT
    // Shirley and Chiu's concentric map, backward. The polynomial is 4 / pi times the arctangent.
    vec2 ratios = offset / max(max(abs(offset.x), abs(offset.y)), 1e-30);
    offset = length(offset) * ratios * (1.347 - 0.347 * abs(ratios));
#endif
    return CUBE_MAP == 1 ? offset.x * kernelAxes.xy + offset.y * kernelAxes.zw : offset;
}
