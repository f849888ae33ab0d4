// Glass tints the finished picture, and adds a veil of reflected sky that thickens toward its outline.
#include "daylight.glsl"
#include "geometry/material.glsl"

in vec3 fromEye;
in vec3 surfaceNormal;
in vec2 surfaceUv;
in vec4 surfaceColor;

// The picture is multiplied by the second and added to the first. Alpha holds luma, for the anti-aliasing.
layout(location = 0, index = 0) out vec4 veil;
layout(location = 0, index = 1) out vec4 tint;

void main() {
    vec4 texel = texture(materialTexture, surfaceUv);
    vec3 glow = material.emission * texture(emissionTexture, surfaceUv).rgb;
    // The solid part of a cut-out is in the depth buffer already, and hides itself.
    float opacity = material.opacity * (material.alphaCutoff > 0.0 ? texel.a * surfaceColor.a : 1.0);
    vec3 color = sqrt(texel.rgb * material.color * surfaceColor.rgb);
    float cosine = dot(surfaceNormal, surfaceNormal) > 0.0 ? abs(dot(normalize(surfaceNormal), normalize(fromEye))) : 1.0;
    float grazing = (1.0 - cosine) * (1.0 - cosine) * (1.0 - cosine);
    float presence = min(20.0 * opacity, 1.0);
    float cover = presence * min(0.7 * opacity + 0.4 * grazing, 0.8);

    // Even clear glass shows its hue.
    vec3 hue = (color + 0.05) / (max(color.r, max(color.g, color.b)) + 0.05);
    tint.rgb = (1.0 - cover) * mix(vec3(1.0), hue, 0.7 * presence);
    veil.rgb = cover * mix(color, vec3(1.0), 0.5 * grazing) * 0.8 * sqrt(min(luminanceOf(daylight.horizon), 1.0)) + opacity * sqrt(glow);
    tint.a = luminanceOf(tint.rgb);
    veil.a = luminanceOf(veil.rgb);
}
