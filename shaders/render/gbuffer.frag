#include "geometry/material.glsl"

in vec3 fromEye;
in vec3 surfaceNormal;
in vec2 surfaceUv;
in vec4 surfaceColor;
in float surfaceFaceting;

layout(location = 0) out vec4 faceNormal;
layout(location = 1) out vec4 shadingNormal;
layout(location = 2) out vec4 albedo;
#if EMISSION
layout(location = 3) out vec3 emission;
#endif

#if MOTION_VECTORS
in vec3 clipNow;
in vec4 clipBefore;

layout(location = 3 + EMISSION) out vec4 motion;

// As host/reprojection.h reads it. What was behind the camera is sent off the screen.
vec4 motionVector() {
    if (min(clipBefore.z, clipBefore.w) <= 0.0) return vec4(2.0, 2.0, 0.0, 0.0);
    vec2 uvOffset = 0.5 * (clipBefore.xy / clipBefore.z - clipNow.xy / clipNow.z);
    return vec4(clamp(vec3(uvOffset, clipBefore.z / clipBefore.w - 1.0), -2.0, 2.0), 0.0);
}
#endif

// 0 and 1 fall on whole codes, so that floors and walls are stored exactly.
vec4 encodeNormal(vec3 normal) {
    return vec4((normal + 1.0) * (511.0 / 1023.0), 1.0);
}

void main() {
    // Scaled first, so that the cross product neither overflows nor vanishes in a scene of any size.
    float scale = 1.0 / length(fromEye);
    vec3 face = cross(dFdxFine(fromEye) * scale, dFdyFine(fromEye) * scale);
    face = dot(face, face) > 0.0 ? normalize(face) : -fromEye * scale;
    vec4 texel = texture(materialTexture, surfaceUv);
    // A discard leaves its neighbours without derivatives, so every texture is read before it.
#if EMISSION
    emission = material.emission * texture(emissionTexture, surfaceUv).rgb;
#endif
#if CUT_OUT
    // The finest level is the one that the rays see. Mips would thin far foliage away, or fill a net in.
    if (isUnderCutoff(textureLod(materialTexture, surfaceUv, 0.0).a, surfaceColor.a)) discard;
#endif
    vec3 shading = dot(surfaceNormal, surfaceNormal) > 0.0 ? normalize(surfaceNormal) : face;

    faceNormal = encodeNormal(face);
    shadingNormal = encodeNormal(dot(shading, face) < 0.0 ? -shading : shading);
    albedo = vec4(sqrt(texel.rgb * material.color * surfaceColor.rgb), surfaceFaceting);
#if MOTION_VECTORS
    motion = motionVector();
#endif
}
