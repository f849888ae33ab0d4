// Adds one light of a list, through its mask, to the sums of all.
#include "lights/false_color.glsl"
#include "listed_lamp.glsl"
#include "render/luminance.glsl"
#include "render/shading.glsl"

uniform sampler2D shadowMask;
uniform int lightIndex;

// The light that arrives, and all that would if nothing were in the way. With COUNTS, the number of lights.
layout(location = 0) out vec2 sums;
#if LIT || FALSE_COLOR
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

    float weight = luminanceOf(light.intensity) * falloff * max(dot(faceNormalAt(pixel), direction), 0.0);
    vec4 mask = texelFetch(shadowMask, pixel, 0);
    vec3 visibility = COLORED_MASK == 1 ? mask.rgb : mask.rrr;
    sums = COUNTS == 1 ? vec2(weight > 0.0) : weight * vec2(visibility.g, 1.0);
#if LIT
    vec3 direct = visibility * unshadowedLight(light, position, 0.0, direction);
    LightShape shape = light.kind == sunKind ? discAt(light.axis, light.size.z) : shapeFrom(position, lampOf(light));
    radiance = vec4(min(direct * reflectedAt(pixel, direction, shape), largestRadiance), 0.0);
#endif
#if FALSE_COLOR
    radiance = vec4(sums.x * falseColorOf(lightIndex), 0.0);
#endif
}
