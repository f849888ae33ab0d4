// How much of a light arrives at each pixel, and how much of that shows on the camera's side.
#include "camera.glsl"

uniform sampler2D arrivingLight;
uniform sampler2D translucencies;

vec3 arrivingAt(ivec2 pixel) {
    vec4 mask = texelFetch(arrivingLight, pixel, 0);
    return COLORED_MASK == 1 ? mask.rgb : mask.rrr;
}

// The colour that a surface scatters from its far side.
vec3 translucencyAt(ivec2 pixel) {
    vec3 root = TRANSLUCENCY == 1 ? texelFetch(translucencies, pixel, 0).rgb : vec3(0.0);
    return root * root;
}

bool isBackLit(ivec2 pixel, vec3 towardLight) {
    return TRANSLUCENCY == 1 && isTranslucentAt(pixel) && dot(faceNormalAt(pixel), towardLight) < 0.0;
}

vec3 transmittanceAt(ivec2 pixel, vec3 towardLight) {
    return arrivingAt(pixel) * (isBackLit(pixel, towardLight) ? translucencyAt(pixel) : vec3(1.0));
}
