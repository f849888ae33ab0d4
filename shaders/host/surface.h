// The surface that the camera sees at a pixel.
#include "light_space.h"
#include "textures.h"

struct Surface {
    ivec2 pixel;
    float viewDistance;  // 0 for the sky
    vec3 position;       // in light space
    vec3 normal;         // of the triangle, on the camera's side; -normal.z is N.L
    int face;            // of a cube around the lamp
    float aboveHorizon;  // the fraction of the light; 0 for the sky, and where the light does not shine
};

ivec2 onScreen(ivec2 pixel) {
    return clampedTo(ivec2(frame.screenSize), pixel);
}

vec2 screenUv(ivec2 pixel) {
    return (vec2(pixel) + 0.5) / frame.screenSize;
}

// Converts a place on the screen between a target's rows and rows that count from the bottom, either way.
vec2 fromBottom(vec2 place) {
    return Y_DOWN == 1 ? vec2(place.x, frame.screenSize.y - place.y) : place;
}

// 1 / view distance, which is linear across a plane on the screen. It is 0 for the sky.
float inverseDistanceOf(float depth) {
    float ndc = DEPTH_ZERO_TO_ONE == 1 ? depth : 2.0 * depth - 1.0;
    bool sky = depth == (REVERSED_Z == 1 ? 0.0 : 1.0);
    return sky ? 0.0 : ndc * frame.inverseDistanceFromNdc.x + frame.inverseDistanceFromNdc.y;
}

float inverseDistanceAt(ivec2 pixel) {
#if PN_WEBGPU
    // A pipeline's default layout takes a depth buffer only if no sampler reads it.
    return inverseDistanceOf(LOAD(cameraDepth, onScreen(pixel)).r);
#else
    return inverseDistanceOf(READ(cameraDepth, screenUv(pixel), 0.0).r);
#endif
}

// The same for the 2x2 pixels from this one, in the order of a gather.
vec4 gatherInverseDistances(ivec2 pixel) {
#if PN_WEBGPU
    return vec4(inverseDistanceAt(pixel + ivec2(0, 1)), inverseDistanceAt(pixel + 1),
                inverseDistanceAt(pixel + ivec2(1, 0)), inverseDistanceAt(pixel));
#else
    vec4 depths = GATHER(cameraDepth, vec2(pixel + 1) / frame.screenSize);
    return vec4(inverseDistanceOf(depths.x), inverseDistanceOf(depths.y), inverseDistanceOf(depths.z),
                inverseDistanceOf(depths.w));
#endif
}

// It is 0 for the sky.
float viewDistanceAt(ivec2 pixel) {
    float inverseDistance = inverseDistanceAt(pixel);
    return inverseDistance > 0.0 ? 1.0 / inverseDistance : 0.0;
}

vec4 pixelSpace(ivec2 pixel, float viewDistance) {
    return vec4(fromBottom(vec2(pixel) + 0.5) * viewDistance, viewDistance, 1.0);
}

vec3 worldPosition(ivec2 pixel, float viewDistance) {
    return transformed(frame.worldFromPixel, pixelSpace(pixel, viewDistance));
}

vec3 rigidPosition(ivec2 pixel, float viewDistance) {
    return transformed(frame.rigidFromPixel, pixelSpace(pixel, viewDistance));
}

// From the eye, through a pixel, to a view distance of 1.
vec3 rigidRay(ivec2 pixel) {
    return transformed(frame.rigidFromPixel, vec4(pixelSpace(pixel, 1.0).xyz, 0.0));
}

// A tangent of the surface along one axis of the screen. It goes by whichever side is on the screen and the
// straighter, so that it does not cross a silhouette.
vec3 tangentAlong(ivec2 pixel, ivec2 axis) {
    float here = max(inverseDistanceAt(pixel), 1e-15);
    vec2 before = here - vec2(inverseDistanceAt(pixel - axis), inverseDistanceAt(pixel - 2 * axis));
    vec2 after = vec2(inverseDistanceAt(pixel + axis), inverseDistanceAt(pixel + 2 * axis)) - here;
    float pixelsBefore = dot(vec2(pixel), vec2(axis));
    float pixelsAfter = dot(frame.screenSize, vec2(axis)) - pixelsBefore - 1.0;
    bool straighterAfter = abs(after.y - 2.0 * after.x) < abs(before.y - 2.0 * before.x);
    float change = pixelsBefore < 2.0 || (pixelsAfter >= 2.0 && straighterAfter) ? after.x : before.x;
    return rigidRay(pixel + axis) - rigidRay(pixel) * (1.0 + change / here);
}

// The triangle's normal, on the camera's side.
vec3 rigidNormalAt(ivec2 pixel) {
#if FACE_NORMALS
    vec3 stored = READ(faceNormals, screenUv(pixel), 0.0).xyz;
    vec3 world = stored * frame.normalFromStored.x + frame.normalFromStored.y;
    vec3 normal = transformed(frame.rigidFromWorld, vec4(world, 0.0));
    const float rounding = 0.02;  // a stored normal that is edge-on may seem to face this far away
#else
    vec3 normal = normalize(cross(tangentAlong(pixel, ivec2(1, 0)), tangentAlong(pixel, ivec2(0, 1))));
    const float rounding = 0.0;
#endif
    return dot(normal, rigidRay(pixel)) > rounding ? -normal : normal;
}

float fractionAboveHorizon(vec3 rigid, vec3 normal) {
#if LAMP
    float height = -dot(normal, rigid) / frame.lampUnit;
#else
    float height = -normal.z;
#endif
    // How far the light reaches above and below its centre, as this surface has it.
    float extent = frame.spread;
#if RECT_LIGHT
    extent *= dot(abs(normal.xy), frame.rectangleShape);
#endif
#if SPOT_LIGHT
    extent *= length(normal.xy);
#endif
    // The cubic is the area of a disc's segment, to within 0.01.
    float cut = clamp(height / (extent + 1e-4), -1.0, 1.0);
    return 0.5 + cut * (0.65625 - 0.15625 * cut * cut);
}

// `side` is 1 for the side that the camera sees, and -1 for the other, which lights a leaf from behind.
Surface sideOfSurfaceAt(ivec2 pixel, float side) {
    Surface surface;
    surface.pixel = pixel;
    surface.viewDistance = viewDistanceAt(pixel);
    vec3 rigid = rigidPosition(pixel, surface.viewDistance);
    vec3 normal = side * rigidNormalAt(pixel);
#if CUBE_MAP
    surface.face = faceOf(rigid);
#else
    surface.face = 0;
#endif
    surface.position = lightSpaceOf(rigid, surface.face);
    surface.normal = inFace(normal, surface.face);

    bool reached = surface.viewDistance > 0.0;
#if LAMP
    surface.normal = normalize(vec3(surface.normal.xy, dot(normal, rigid) / frame.lampUnit + 1e-20));
    reached = reached && insideLight(surface.position);
#endif
#if RECT_LIGHT
    reached = reached && rigid.z > 0.0;
#endif
    surface.aboveHorizon = reached ? fractionAboveHorizon(rigid, normal) : 0.0;
    return surface;
}

Surface surfaceAt(ivec2 pixel) {
    return sideOfSurfaceAt(pixel, 1.0);
}
