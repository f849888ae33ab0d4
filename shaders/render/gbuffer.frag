#include "material_maps.glsl"

layout(location = 0) out vec4 faceNormal;
layout(location = 1) out vec4 shadingNormal;
layout(location = 2) out vec4 albedo;
layout(location = 3) out vec4 finish;
#if EMISSION
layout(location = 4) out vec3 emission;
#endif
#if TRANSLUCENCY
layout(location = 4 + EMISSION) out vec4 translucency;
#endif

#if MOTION_VECTORS
in vec3 clipNow;
in vec4 clipBefore;

layout(location = 4 + EMISSION + TRANSLUCENCY) out vec4 motion;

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
    // A discard leaves its neighbours without derivatives, so every texture is read before it.
    finish = vec4(material.roughness * READ_MAP(roughnessMap).g, material.metalness * READ_MAP(metalnessMap).b,
                  material.specular, mix(1.0, READ_MAP(occlusionMap).r, mapStrength(occlusionMap)));
    shading = side * normalize(bentByMap(shading));
    finish.r = widenedToPixel(finish.r, shading);
#if EMISSION
    emission = material.unlit * color + material.emission * texture(emissionTexture, surfaceUv).rgb;
    color *= 1.0 - material.unlit;
    finish.gb *= 1.0 - material.unlit;
#endif
#if TRANSLUCENCY
    float passing = (1.0 - finish.g) * material.translucency * READ_MAP(translucencyMap).a;
    translucency = vec4(sqrt(passing * material.translucentColor * READ_MAP(translucentColorMap).rgb), 0.0);
    color *= 1.0 - passing;
#endif
#if CUT_OUT
    // The finest level is the one that the rays see. Mips would thin far foliage away, or fill a net in.
    if (isUnderCutoff(textureLod(materialTexture, surfaceUv, 0.0).a, surfaceColor.a)) discard;
#endif

    faceNormal = encodeNormal(face);
#if TRANSLUCENCY
    faceNormal.a = any(greaterThan(translucency.rgb, vec3(0.5 / 255.0))) ? 0.0 : 1.0;
#endif
    shadingNormal = encodeNormal(shading);
    albedo = vec4(sqrt(color), surfaceFaceting);
#if MOTION_VECTORS
    motion = motionVector();
#endif
}
