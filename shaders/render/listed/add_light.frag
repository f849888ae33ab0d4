// Adds one light of a list, through its mask, to the sums of all.
#include "lights/false_color.glsl"
#include "listed_lamp.glsl"
#include "render/luminance.glsl"
#include "render/shading.glsl"

uniform sampler2D shadowMask;
uniform int lightIndex;

// The light that arrives, and all that would if nothing were in the way. With COUNTS, the number of lights.
layout(location = 0) out vec2 sums;
#if LIT || FALSE_COLOR || TRANSMITTANCE
layout(location = 1) out vec4 radiance;
#endif

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(cameraDepth, pixel, 0).r;
    ListedLight light = lightAt(lightIndex);
    vec3 position = eye + distanceFromDepth(depth) * rayThrough(pixel);
    vec3 direction;
    float falloff = falloffAt(light, position, 0.0, direction);
    if (depth == 0.0 || falloff <= 0.0) discard;

    float signedWeight = luminanceOf(light.intensity) * falloff * dot(faceNormalAt(pixel), direction);
    float weight = max(signedWeight, 0.0);
    sums = COUNTS == 1 ? vec2(weight > 0.0) : weight * vec2(texelFetch(shadowMask, pixel, 0).r, 1.0);
#if TRANSMITTANCE
    radiance = (isBackLit(pixel, direction) ? -signedWeight : weight) * vec4(transmittanceAt(pixel, direction), 1.0);
#endif
#if LIT
    vec3 direct = arrivingAt(pixel) * unshadowedLight(light, position, 0.0, direction);
    LightShape shape = light.kind == sunKind ? discAt(light.axis, light.size.z) : shapeFrom(position, lampOf(light));
    radiance = vec4(min(direct * reflectedAt(pixel, direction, shape), largestRadiance), 0.0);
#endif
#if FALSE_COLOR
    radiance = vec4(sums.x * falseColorOf(lightIndex), 0.0);
#endif
}
