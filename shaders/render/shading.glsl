// What a surface reflects of the light that comes straight to it.
#include "arriving_light.glsl"
#include "brdf.glsl"

uniform sampler2D albedos;
uniform sampler2D finishes;

const float largestRadiance = 1e4;  // it is summed in half floats

Finish finishAt(ivec2 pixel) {
    vec3 root = texelFetch(albedos, pixel, 0).rgb;
    vec3 finish = texelFetch(finishes, pixel, 0).rgb;
    return Finish(root * root, finish.r, finish.g, finish.b);
}

// A facet that faces away from the light is dark, although its smooth normals may not all face away. N.L is
// brought to 0 before any such facet begins, so that their outline does not show.
float smoothTerminator(float cosine, float faceting) {
    const float mostFaceting = 0.35;  // a box with smoothed normals must not go black
    float shift = clamp(faceting, 1e-4, mostFaceting);
    return max(cosine - shift * (1.0 - smoothstep(shift, 3.0 * shift, cosine)), 0.0);
}

vec3 reflectedAt(ivec2 pixel, vec3 towardLight, LightShape light) {
    vec3 normal = normalize(shadingNormalAt(pixel));
    float faceting = texelFetch(albedos, pixel, 0).a;
    if (isBackLit(pixel, towardLight)) return translucencyAt(pixel) * smoothTerminator(-dot(normal, towardLight), faceting);
    float cosine = max(dot(normal, towardLight), 1e-6);
    float fade = smoothTerminator(cosine, faceting) / cosine;
    return fade * reflectedLight(finishAt(pixel), normal, -normalize(rayThrough(pixel)), towardLight, light);
}
