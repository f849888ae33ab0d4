// Glass tints what is behind it, and mirrors its surroundings. It takes the ambient light of the surface behind it.
#include "ambient/surroundings.glsl"
#include "geometry/material.glsl"

in vec3 fromEye;
in vec3 surfaceNormal;
in vec2 surfaceUv;
in vec4 surfaceColor;

// The radiance is multiplied by the second and added to the first.
layout(location = 0, index = 0) out vec4 veil;
layout(location = 0, index = 1) out vec4 tint;

void main() {
    vec4 texel = texture(materialTexture, surfaceUv);
    vec3 glow = material.emission * texture(emissionTexture, surfaceUv).rgb;
    // The solid part of a cut-out is in the depth buffer already, and hides itself.
    float opacity = material.opacity * (material.alphaCutoff > 0.0 ? texel.a * surfaceColor.a : 1.0);
    float presence = min(20.0 * opacity, 1.0);
    vec3 color = texel.rgb * material.color * surfaceColor.rgb;
    vec3 towardEye = -normalize(fromEye);
    vec3 normal = dot(surfaceNormal, surfaceNormal) > 0.0 ? normalize(surfaceNormal) : towardEye;
    normal = faceforward(normal, -towardEye, normal);

    Probe probe = unpackProbe(texelFetch(halfProbes, ivec2(gl_FragCoord.xy) / 2, 0));
    Finish finish = Finish(color, material.roughness, 0.0, presence);
    Reflectance reflectance = ambientReflectanceOf(finish, normal, towardEye);
    vec3 own = mix(reflectance.diffuse * ambientLight(probe, normal), color, material.unlit);
    veil = vec4(opacity * (own + glow) + reflectance.mirrored * mirroredLight(probe, normal, towardEye, finish.roughness), 0.0);
    // Even clear glass shows its hue.
    vec3 hue = (color + 0.01) / (max(color.r, max(color.g, color.b)) + 0.01);
    tint = vec4((1.0 - 0.7 * opacity) * (1.0 - reflectance.mirrored) * mix(vec3(1.0), hue, 0.9 * presence), 1.0);
}
