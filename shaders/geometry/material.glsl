// The material that Geometry binds.
#include "bindings.h"

layout(binding = MATERIAL_TEXTURE_UNIT) uniform sampler2D materialTexture;
layout(binding = EMISSION_TEXTURE_UNIT) uniform sampler2D emissionTexture;
layout(std140, binding = MATERIAL_BINDING) uniform MaterialBlock {
    vec3 color;
    float alphaCutoff;
    vec3 emission;
    float opacity;
    float featureWidth;  // of a cut-out's holes or solid parts, in its texels
    float roughness;
    float metalness;
    float specular;
    vec3 translucentColor;
    float translucency;
    vec3 paneFilter;
    float paneAlpha;
    float coverage;
    float transmission;
    float frosted;
    float unlit;
    mat2x4 mapRows[6];  // by MapKind: the transform of its uvs, and in the first w its strength, or 0 for no map
} material;

// Interpolation may leave an alpha of 1 a little short of it.
bool isUnderCutoff(float textureAlpha, float vertexAlpha) {
    return textureAlpha * min(1.0001 * vertexAlpha, 1.0) < material.alphaCutoff;
}
