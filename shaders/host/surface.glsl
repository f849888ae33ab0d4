// The surface that the camera sees at a pixel, in light space.
#include "light_space.glsl"

layout(binding = CAMERA_DEPTH_UNIT) uniform sampler2D cameraDepth;
layout(binding = FACE_NORMALS_UNIT) uniform sampler2D faceNormals;

struct Surface {
    ivec2 pixel;
    float viewDistance;  // 0 for the sky
    vec3 position;
    vec3 normal;  // of the triangle, on the camera's side; -normal.z is N.L
    int face;     // of a cube around the lamp
    float aboveHorizon;  // the fraction of the light; 0 for the sky, and where the light does not shine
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

vec3 rigidPosition(ivec2 pixel, float viewDistance) {
    return (frame.affineFromPixel * pixelSpace(pixel, viewDistance)).xyz;
}

vec3 rigidNormalAt(ivec2 pixel) {
    return mat3(frame.rigidFromWorld) * (textureLod(faceNormals, screenUv(pixel), 0.0).xyz * (1023.0 / 511.0) - 1.0);
}

float descentOf(vec3 position) {
    return LAMP == 1 ? position.z : dot(frame.descentPlane, vec4(position, 1.0));
}

float fractionAboveHorizon(vec3 rigid, vec3 normal) {
    float height = LAMP == 1 ? -dot(normal, rigid) / frame.lampUnit : -normal.z;
    float extent = RECT_LIGHT == 1 ? dot(abs(normal.xy), frame.rectShape) : SPOT_LIGHT == 1 ? length(normal.xy) : 1.0;
    float radius = frame.spread * extent + 1e-4;
    return smoothstep(-radius, radius, height);
}

Surface surfaceAt(ivec2 pixel) {
    Surface surface;
    surface.pixel = pixel;
    surface.viewDistance = viewDistanceAt(pixel);
    vec3 rigid = rigidPosition(pixel, surface.viewDistance);
    vec3 normal = rigidNormalAt(pixel);
    surface.face = faceOf(rigid);
    surface.position = lightSpaceOf(inFace(rigid, surface.face));
    surface.normal = LAMP == 1 ? normalize(vec3(inFace(normal, surface.face).xy, dot(normal, rigid) / frame.lampUnit + 1e-20)) : normal;
    bool reached = surface.viewDistance > 0.0 && insideLight(surface.position.xy) && (RECT_LIGHT == 0 || rigid.z > 0.0);
    surface.aboveHorizon = reached ? fractionAboveHorizon(rigid, normal) : 0.0;
    return surface;
}
