// A surface as gbuffer.vert gives it, with its material's maps.
#include "geometry/material.glsl"

in vec3 fromEye;
in vec3 surfaceNormal;
in vec4 surfaceTangent;
in vec2 surfaceUv;
in vec4 surfaceColor;
in float surfaceFaceting;

// In the order of MapKind.
const int normalMap = 0;
const int roughnessMap = 1;
const int metalnessMap = 2;
const int occlusionMap = 3;
const int translucencyMap = 4;
const int translucentColorMap = 5;

float mapStrength(int kind) {
    return MAPS == 1 ? material.mapRows[kind][0].w : 0.0;
}

// It is 1 where the material has no such map.
#if MAPS
layout(binding = MATERIAL_MAPS_UNIT) uniform sampler2D materialMaps[6];
#define READ_MAP(kind) (mapStrength(kind) != 0.0 ? texture(materialMaps[kind], vec4(surfaceUv, 1.0, 0.0) * material.mapRows[kind]) : vec4(1.0))
#else
#define READ_MAP(kind) vec4(1.0)
#endif

// As MikkTSpace asks, the interpolated vectors are not made square or of unit length first.
vec3 bentByMap(vec3 normal) {
    if (mapStrength(normalMap) == 0.0) return normal;
    vec3 mapped = (255.0 * READ_MAP(normalMap).xyz - 128.0) / 127.0;
    vec3 bitangent = cross(normal, surfaceTangent.xyz) * (surfaceTangent.w < 0.0 ? -1.0 : 1.0);
    return max(mapped.z, 0.05) * normal + mapStrength(normalMap) * (mapped.x * surfaceTangent.xyz + mapped.y * bitangent);
}
