// The surface that the camera sees at a pixel, in light space: x and y across the light, z along it.
#include "shadow_constants.h"

uniform sampler2D cameraDepth;
uniform sampler2D faceNormals;

struct Surface {
    ivec2 pixel;
    float viewDistance;  // 0 for the sky
    vec3 position;
    vec3 normal;  // of the triangle, on the camera's side; -normal.z is N.L
};

ivec2 onScreen(ivec2 pixel) {
    return clamp(pixel, ivec2(0), ivec2(frame.screenSize) - 1);
}

// Unlike texelFetch, this is defined past the edges.
vec4 fetchClamped(sampler2D source, ivec2 texel) {
    return textureLod(source, (vec2(texel) + 0.5) / vec2(textureSize(source, 0)), 0.0);
}

float viewDistanceAt(ivec2 pixel) {
    float depth = fetchClamped(cameraDepth, pixel).r;
    return depth > 0.0 ? frame.nearDistance / depth : 0.0;
}

vec4 pixelSpace(ivec2 pixel, float viewDistance) {
    return vec4((vec2(pixel) + 0.5) * viewDistance, viewDistance, 1.0);
}

vec3 worldPosition(Surface surface) {
    return (frame.worldFromPixel * pixelSpace(surface.pixel, surface.viewDistance)).xyz;
}

vec3 lightPosition(ivec2 pixel, float viewDistance) {
    vec4 light = frame.lightFromPixel * pixelSpace(pixel, viewDistance);
#if LIGHT_SPOT
    // What is behind the lamp goes outside its cone.
    return light.w > 1e-6 ? light.xyz / light.w : vec3(2.0 * frame.coneRadius);
#else
    return light.xyz;
#endif
}

Surface surfaceAt(ivec2 pixel) {
    Surface surface;
    surface.pixel = pixel;
    surface.viewDistance = viewDistanceAt(pixel);
    surface.position = lightPosition(pixel, surface.viewDistance);
    vec3 normal = fetchClamped(faceNormals, pixel).xyz * (1023.0 / 511.0) - 1.0;
#if LIGHT_SPOT
    vec4 plane = vec4(normal, -dot(normal, worldPosition(surface)));
    surface.normal = normalize((frame.lightPlaneFromWorld * plane).xyz);
#else
    surface.normal = mat3(frame.lightPlaneFromWorld) * normal;
#endif
    return surface;
}

// The share of the light's disc above the surface's horizon: the most that it can see.
float shareAboveHorizon(Surface surface) {
#if LIGHT_SPOT
    if (length(surface.position.xy) > frame.coneRadius) return 0.0;
#endif
    float discRadius = frame.spread + 1e-4;
    return smoothstep(-discRadius, discRadius, -surface.normal.z);
}
