// The transmittance of one light, as linear RGB.
#include "arriving_light.glsl"

uniform vec4 lightPlace;  // a lamp's position and 1, or the direction toward the sun and 0

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    color = vec4(arrivingAt(pixel), 1.0);
#if TRANSLUCENCY
    float depth = texelFetch(cameraDepth, pixel, 0).r;
    vec3 position = eye + distanceFromDepth(depth) * rayThrough(pixel);
    if (depth > 0.0) color.rgb = transmittanceAt(pixel, lightPlace.xyz - lightPlace.w * position);
#endif
}
