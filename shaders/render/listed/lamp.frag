// Adds the glow of one lamp of a list.
#include "listed_lamp.glsl"
#include "render/lamp.glsl"

flat in int lightIndex;
in vec2 inSquare;

layout(location = 0) out vec4 radiance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 ray = rayThrough(pixel);
    float surfaceDistance = distanceFromDepth(texelFetch(cameraDepth, pixel, 0).r) * length(ray);
    // The haze ends within its square, with no edge to be seen.
    float fade = 1.0 - smoothstep(0.7, 1.0, max(abs(inSquare.x), abs(inSquare.y)));
    radiance = vec4(fade * withLamp(lampOf(lightAt(lightIndex)), vec3(0.0), normalize(ray), surfaceDistance), 0.0);
}
