#include "render/luminance.glsl"

// A film's curve: a slight toe, and a shoulder long enough that a penumbra on pale stone keeps its width.
vec3 toneMap(vec3 exposed) {
    vec3 x = min(exposed, 1e4);
    x += 0.035 * luminanceOf(x) * min(luminanceOf(x), 8.0);  // so that strong colours burn out to white
    vec3 mapped = min(x * (x + 0.27) / (x * (0.98 * x + 0.55) + 0.4), 1.0);
    return mix(12.92 * mapped, 1.055 * pow(max(mapped, 1e-6), vec3(1.0 / 2.4)) - 0.055,
               step(0.0031308, mapped));
}
