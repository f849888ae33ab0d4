// What is too bright to show, at half the size. Only that blooms, so that shadows keep their depth.
#include "exposure.glsl"
#include "render/luminance.glsl"

uniform sampler2D radiance;

layout(location = 0) out vec3 glare;

void main() {
    const float threshold = 3.0;
    const float mostExcess = 30.0;  // or one sparkling pixel would flash
    float gain = adaptedExposure();
    glare = vec3(0.0);
    for (int i = 0; i < 4; ++i) {
        ivec2 pixel = min(2 * ivec2(gl_FragCoord.xy) + ivec2(i & 1, i >> 1), textureSize(radiance, 0) - 1);
        vec3 exposed = gain * texelFetch(radiance, pixel, 0).rgb;
        float luminance = max(luminanceOf(exposed), threshold);
        glare += 0.25 * exposed / luminance * min(luminance - threshold, mostExcess);
    }
}
