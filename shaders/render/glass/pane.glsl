// A fragment of glass. It takes the ambient light of the surface behind it.
#include "render/ambient/surroundings.glsl"
#include "render/material_maps.glsl"

struct Pane {
    Finish finish;   // its strength of highlight is 0 where the material is blended away, or has a hole
    float opacity;
    vec3 tint;       // of what is seen through it
    vec3 normal;     // on the camera's side
    vec3 towardEye;
    vec3 veil;       // the ambient light that it scatters and mirrors, and its own glow
};

// The rule is that of src/scene/panes.cpp. The solid part of a cut-out is in the depth buffer already, and hides itself.
Pane thisPane() {
    const float blends = 0.0;  // these are of PaneAlpha
    const float cuts = 1.0;
    vec4 paint = texture(materialTexture, surfaceUv) * surfaceColor;
    bool hasAlpha = material.alphaCutoff > 0.0;
    float present = !hasAlpha ? 1.0 : material.paneAlpha == blends ? paint.a : material.paneAlpha == cuts ? step(material.alphaCutoff, paint.a) : 1.0;
    float colored = min(20.0 * material.coverage * present, 1.0);
    vec3 color = paint.rgb * material.color;

    Pane pane;
    pane.opacity = material.opacity * (hasAlpha && material.paneAlpha > cuts ? 1.0 - material.transmission * (1.0 - paint.a) : present);
    pane.finish = Finish(color, material.roughness * READ_MAP(roughnessMap).g, 0.0, colored);
    pane.towardEye = -normalize(fromEye);
    vec3 normal = bentByMap(surfaceNormal);
    normal = dot(normal, normal) > 0.0 ? normalize(normal) : pane.towardEye;
    pane.normal = faceforward(normal, -pane.towardEye, normal);

    Probe probe = unpackProbe(texelFetch(halfProbes, ivec2(gl_FragCoord.xy) / 2, 0));
    Reflectance reflectance = ambientReflectanceOf(pane.finish, pane.normal, pane.towardEye);
    vec3 own = mix(reflectance.diffuse * ambientLight(probe, pane.normal), color, material.unlit);
    vec3 glow = material.emission * texture(emissionTexture, surfaceUv).rgb;
    pane.veil = pane.opacity * own + (material.transmission > 0.0 ? colored : pane.opacity) * glow +
                reflectance.mirrored * mirroredLight(probe, pane.normal, pane.towardEye, pane.finish.roughness);

    color *= material.paneFilter;
    // Blended glass is often given a dark colour that was meant for its surface alone, so only its hue tints the view.
    vec3 hue = (color + 0.01) / (max(color.r, max(color.g, color.b)) + 0.01);
    pane.tint = (1.0 - reflectance.mirrored) * (material.transmission > 0.0 ? (1.0 - pane.opacity) * mix(vec3(1.0), color, colored)
                                                                            : (1.0 - 0.7 * pane.opacity) * mix(vec3(1.0), hue, 0.9 * colored));
    return pane;
}
