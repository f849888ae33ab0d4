// From rigid space to light space. For the sun the two are the same.
//
// For a lamp, light space is the perspective map's own, with z linear in 1 / distance. Planes stay planes there,
// and a disc of light has one constant spread, so every technique serves every light unchanged.
#include "constants.h"

// Light space's y runs as the map's v does.
vec3 alongMap(vec3 rigid) {
    return Y_DOWN == 1 ? vec3(rigid.x, -rigid.y, rigid.z) : rigid;
}

// The faces of a cube look along +z, +x, -x, +y, -y and -z. A rectangle has no use for the last.
#if CUBE_MAP
#if RECT_LIGHT
const int faceCount = 5;
#else
const int faceCount = 6;
#endif
#else
const int faceCount = 1;
#endif

int faceOf(vec3 rigid) {
    vec3 size = abs(rigid);
    int face;
    if (size.z >= max(size.x, size.y)) {
        face = rigid.z > 0.0 ? 0 : 5;
    } else if (size.x >= size.y) {
        face = rigid.x > 0.0 ? 1 : 2;
    } else {
        face = rigid.y > 0.0 ? 3 : 4;
    }
    return min(face, faceCount - 1);
}

// A point or a direction of rigid space, as the view that draws this face has it.
vec3 inFace(vec3 rigid, int face) {
#if CUBE_MAP
    float side = (face & 1) == 1 ? 1.0 : -1.0;
    if (face == 5) {
        rigid = vec3(-rigid.x, rigid.y, -rigid.z);
    } else if (face >= 3) {
        rigid = vec3(rigid.x, -side * rigid.z, side * rigid.y);
    } else if (face >= 1) {
        rigid = vec3(-side * rigid.z, rigid.y, side * rigid.x);
    }
#endif
    return alongMap(rigid);
}

vec4 homogeneousLightSpace(vec3 faced) {
#if LAMP
    return vec4(faced.xy, faced.z - frame.lampUnit, faced.z / frame.lampUnit);
#else
    return vec4(faced, 1.0);
#endif
}

vec3 lightSpaceOf(vec3 rigid, int face) {
#if LAMP
    vec4 light = homogeneousLightSpace(inFace(rigid, face));
    vec3 outsideCone = vec3(2.0 * frame.coneRadius, 0.0, 0.0);  // where all that is behind the lamp goes
    return light.w > 1e-6 ? light.xyz / light.w : outsideCone;
#else
    return inFace(rigid, face);
#endif
}

// A length of the world is this many times as long in x and y at this depth, and its square times in z.
float magnificationAt(float depth) {
#if LAMP
    return max(1.0 - depth / frame.lampUnit, 1e-4);
#else
    return 1.0;
#endif
}

// Descent is a second measure of depth. Under the sun it follows height, so level ground has one descent. No blocker
// is farther from a receiver than the difference of their descents.
float descentOf(vec3 position) {
#if LAMP
    return position.z;
#else
    return dot(frame.descentPlane, vec4(alongMap(position), 1.0));
#endif
}

// A caster right beside a lamp could widen a kernel without end, which thins out its taps. Half of the unit is a
// penumbra of 50 degrees. A layered map searches each layer apart, so it can afford 90.
float widestKernel() {
#if CUBE_MAP
    return (LAYERED_MAP == 1 ? 1.0 : 0.5) * frame.lampUnit;
#else
    return 1e30;
#endif
}

bool insideLight(vec3 position) {
#if LISTED_LAMP
    if (length(vec3(position.xy, frame.lampUnit)) > listed.range * magnificationAt(position.z)) return false;
#endif
#if CUBE_MAP
    return max(abs(position.x), abs(position.y)) <= frame.coneRadius;
#else
    return length(position.xy) <= frame.coneRadius;
#endif
}

#if CUBE_MAP
// Techniques take every light for a disc. These are the two axes of its true outline, in xy and zw, as a receiver at
// this position sees it, over the disc's radius.
vec4 kernelAxesAt(vec3 position, int face) {
    vec2 slope = position.xy / frame.lampUnit;
#if RECT_LIGHT
    vec3 width = inFace(vec3(frame.rectangleShape.x, 0.0, 0.0), face);
    vec3 height = inFace(vec3(0.0, frame.rectangleShape.y, 0.0), face);
    return vec4(width.xy - slope * width.z, height.xy - slope * height.z);
#else
    // A sphere's outline is an ellipse, which stretches away from the face's middle and grows as the sphere nears.
    float secant = sqrt(1.0 + dot(slope, slope));
    float sine = min(frame.spread * magnificationAt(position.z) / secant, 0.6);
    vec4 stretch = slope.xyxy * slope.xxyy / (1.0 + secant);
    return (vec4(1.0, 0.0, 0.0, 1.0) + stretch) * inversesqrt(1.0 - sine * sine);
#endif
}

// Takes an offset within a disc to the light's outline.
vec2 shapedOffset(vec4 kernelAxes, vec2 offset) {
#if RECT_LIGHT
    // Shirley and Chiu's concentric map, backward. The polynomial is 4 / pi times the arctangent.
    vec2 ratios = offset / max(max(abs(offset.x), abs(offset.y)), 1e-30);
    offset = length(offset) * ratios * (1.347 - 0.347 * abs(ratios));
#endif
    return offset.x * kernelAxes.xy + offset.y * kernelAxes.zw;
}
#endif
