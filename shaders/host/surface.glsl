// The surface that the camera sees at a pixel, in light space.
#include "shadow_constants.h"

layout(binding = CAMERA_DEPTH_UNIT) uniform sampler2D cameraDepth;
layout(binding = FACE_NORMALS_UNIT) uniform sampler2D faceNormals;

struct Surface {
    ivec2 pixel;
    float viewDistance;  // 0 for the sky
    vec3 position;
    vec3 normal;  // of the triangle, on the camera's side; -normal.z is N.L
};

ivec2 onScreen(ivec2 pixel) {
    return clamp(pixel, ivec2(0), ivec2(frame.screenSize) - 1);
}

// For textureLod, which unlike texelFetch is defined past the edges.
vec2 screenUv(ivec2 pixel) {
    return (vec2(pixel) + 0.5) / frame.screenSize;
}

float viewDistanceAt(ivec2 pixel) {
    float depth = textureLod(cameraDepth, screenUv(pixel), 0.0).r;
    return depth > 0.0 ? frame.nearDistance / depth : 0.0;
}

vec4 gatherInverseDistances(ivec2 pixel) {
    return textureGather(cameraDepth, vec2(pixel + 1) / frame.screenSize) / frame.nearDistance;
}

vec4 pixelSpace(ivec2 pixel, float viewDistance) {
    return vec4((vec2(pixel) + 0.5) * viewDistance, viewDistance, 1.0);
}

vec3 worldPosition(ivec2 pixel, float viewDistance) {
    return (frame.worldFromPixel * pixelSpace(pixel, viewDistance)).xyz;
}

vec3 lightSpacePosition(ivec2 pixel, float viewDistance) {
    vec4 light = frame.lightFromPixel * pixelSpace(pixel, viewDistance);
#if SPOT_LIGHT
    // What is behind the lamp goes outside its cone.
    return light.w > 1e-6 ? light.xyz / light.w : vec3(2.0 * frame.coneRadius);
#else
    return light.xyz;
#endif
}

float descentOf(vec3 position) {
    return dot(frame.descentPlane, vec4(position, 1.0));
}

Surface surfaceAt(ivec2 pixel) {
    Surface surface;
    surface.pixel = pixel;
    surface.viewDistance = viewDistanceAt(pixel);
    surface.position = lightSpacePosition(pixel, surface.viewDistance);
    vec3 normal = textureLod(faceNormals, screenUv(pixel), 0.0).xyz * (1023.0 / 511.0) - 1.0;
#if SPOT_LIGHT
    vec4 plane = vec4(normal, -dot(normal, worldPosition(pixel, surface.viewDistance)));
    surface.normal = normalize((frame.lightPlaneFromWorld * plane).xyz);
#else
    surface.normal = mat3(frame.lightPlaneFromWorld) * normal;
#endif
    return surface;
}

bool insideLight(vec2 position) {
    return SPOT_LIGHT == 0 || length(position) <= frame.coneRadius;
}

// The fraction of the light's disc that is above the surface's horizon. The sky has no surface, and gets 0.
float fractionAboveHorizon(Surface surface) {
    float discRadius = frame.spread + 1e-4;
    return surface.viewDistance > 0.0 && insideLight(surface.position.xy) ? smoothstep(-discRadius, discRadius, -surface.normal.z) : 0.0;
}
