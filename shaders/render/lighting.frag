// The lit picture.
#include "radiance.glsl"

uniform float exposure;
uniform sampler2D meanBrightness;

layout(location = 0) out vec4 color;  // sRGB, and luma for the anti-aliasing

// A dim picture is raised toward a brightness at which it can be read. A bright one is left as it is.
float adaptation() {
    const float readable = 0.4;
    const float mostGain = 8.0;
    float shortfall = readable / max(texelFetch(meanBrightness, ivec2(0), 0).r, 1e-3);
    return clamp(shortfall * shortfall, 1.0, mostGain);  // brightness grows about as the root of the light
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float gain = AUTO_EXPOSURE == 1 ? adaptation() : 1.0;
    vec3 encoded = toneMap(radianceAt(pixel) * exposure * gain) + ditherAt(pixel) / 255.0;
    color = vec4(encoded, luminanceOf(encoded));
}
