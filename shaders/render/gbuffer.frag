#include "geometry/material.glsl"

in vec3 fromEye;
in vec3 surfaceNormal;
in vec4 surfaceTangent;
in vec2 surfaceUv;
in vec4 surfaceColor;
in float surfaceFaceting;

layout(location = 0) out vec4 faceNormal;
layout(location = 1) out vec4 shadingNormal;
layout(location = 2) out vec4 albedo;
layout(location = 3) out vec4 finish;
#if EMISSION
layout(location = 4) out vec3 emission;
#endif

#if MOTION_VECTORS
in vec3 clipNow;
in vec4 clipBefore;

layout(location = 4 + EMISSION) out vec4 motion;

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

#if MAPS
layout(binding = MATERIAL_MAPS_UNIT) uniform sampler2D materialMaps[4];

// In the order of MapKind.
const int normalMap = 0;
const int roughnessMap = 1;
const int metalnessMap = 2;
const int occlusionMap = 3;

#define READ_MAP(kind) texture(materialMaps[kind], vec4(surfaceUv, 1.0, 0.0) * material.mapUvRows[kind])

// As MikkTSpace asks, the interpolated vectors are not made square or of unit length first.
vec3 bentByMap(vec3 normal) {
    vec3 mapped = (255.0 * READ_MAP(normalMap).xyz - 128.0) / 127.0;
    vec3 bitangent = cross(normal, surfaceTangent.xyz) * (surfaceTangent.w < 0.0 ? -1.0 : 1.0);
    return max(mapped.z, 0.05) * normal + material.mapStrengths[normalMap] * (mapped.x * surfaceTangent.xyz + mapped.y * bitangent);
}
#endif

// A highlight that is narrower than a pixel would flicker, so normals that vary within the pixel count as
// roughness (Tokuyoshi and Kaplanyan, 2019).
float widenedToPixel(float roughness, vec3 normal) {
    vec3 across = dFdx(normal);
    vec3 up = dFdy(normal);
    float spread = min(0.25 * (dot(across, across) + dot(up, up)), 0.1);
    return sqrt(sqrt(roughness * roughness * roughness * roughness + spread));
}

void main() {
    // Scaled first, so that the cross product neither overflows nor vanishes in a scene of any size.
    float scale = 1.0 / length(fromEye);
    vec3 face = cross(dFdxFine(fromEye) * scale, dFdyFine(fromEye) * scale);
    face = dot(face, face) > 0.0 ? normalize(face) : -fromEye * scale;
    vec4 texel = texture(materialTexture, surfaceUv);
    vec3 color = texel.rgb * material.color * surfaceColor.rgb;
    vec3 shading = dot(surfaceNormal, surfaceNormal) > 0.0 ? surfaceNormal : gl_FrontFacing ? face : -face;
    float side = dot(shading, face) < 0.0 ? -1.0 : 1.0;
    finish = vec4(material.roughness, material.metalness, material.specular, 1.0);
    // A discard leaves its neighbours without derivatives, so every texture is read before it.
#if MAPS
    if (material.mapStrengths[normalMap] != 0.0) shading = bentByMap(shading);
    if (material.mapStrengths[roughnessMap] != 0.0) finish.r *= READ_MAP(roughnessMap).g;
    if (material.mapStrengths[metalnessMap] != 0.0) finish.g *= READ_MAP(metalnessMap).b;
    if (material.mapStrengths[occlusionMap] != 0.0) finish.a = mix(1.0, READ_MAP(occlusionMap).r, material.mapStrengths[occlusionMap]);
#endif
    shading = side * normalize(shading);
    finish.r = widenedToPixel(finish.r, shading);
#if EMISSION
    emission = material.unlit * color + material.emission * texture(emissionTexture, surfaceUv).rgb;
    color *= 1.0 - material.unlit;
    finish.gb *= 1.0 - material.unlit;
#endif
#if CUT_OUT
    // The finest level is the one that the rays see. Mips would thin far foliage away, or fill a net in.
    if (isUnderCutoff(textureLod(materialTexture, surfaceUv, 0.0).a, surfaceColor.a)) discard;
#endif

    faceNormal = encodeNormal(face);
    shadingNormal = encodeNormal(shading);
    albedo = vec4(sqrt(color), surfaceFaceting);
#if MOTION_VECTORS
    motion = motionVector();
#endif
}
