// What a surface reflects of the light that comes straight to it.
#include "camera.glsl"

uniform sampler2D albedos;

vec3 albedoAt(ivec2 pixel) {
    vec3 root = texelFetch(albedos, pixel, 0).rgb;
    return root * root;
}

// A faint, broad highlight, as on honed stone.
float sheen(vec3 normal, vec3 towardLight, vec3 towardEye) {
    vec3 halfway = towardLight + towardEye;
    float alignment = dot(normal, halfway);
    float spread = 1.0 - 0.93 * min(alignment * alignment / max(dot(halfway, halfway), 1e-6), 1.0);
    return 0.0003 / (spread * spread);
}

// A facet that faces away from the light is dark, although its smooth normals may not all face away. N.L is
// brought to 0 before any such facet begins, so that their outline does not show.
float smoothTerminator(float cosine, float faceting) {
    const float mostFaceting = 0.35;  // a box with smoothed normals must not go black
    float shift = clamp(faceting, 1e-4, mostFaceting);
    return max(cosine - shift * (1.0 - smoothstep(shift, 3.0 * shift, cosine)), 0.0);
}

// Toward the eye, for a light that would give a white surface which faces it a radiance of 1.
vec3 reflectedAt(ivec2 pixel, vec3 towardLight) {
    vec3 normal = shadingNormalAt(pixel);
    float cosine = smoothTerminator(dot(normal, towardLight), texelFetch(albedos, pixel, 0).a);
    return cosine * (albedoAt(pixel) + sheen(normal, towardLight, -normalize(rayThrough(pixel))));
}
