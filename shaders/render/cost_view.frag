// The texture reads that each pixel costs, on a logarithmic scale from 1.
#include "bindings.h"
#include "legend.glsl"

uniform usampler2D heat;
uniform float offScreenReads;  // those of passes over the map, which all pixels share
uniform float fullScale;

layout(location = 0) out vec4 color;

vec3 barColor(float place) {
    const vec3 stops[5] = vec3[](vec3(0.03, 0.03, 0.12), vec3(0.2, 0.18, 0.55), vec3(0.7, 0.2, 0.45),
                                 vec3(0.98, 0.55, 0.12), vec3(1.0, 0.98, 0.7));
    float along = clamp(place, 0.0, 1.0) * 4.0;
    int stop = min(int(along), 3);
    return mix(stops[stop], stops[stop + 1], along - float(stop));
}

void main() {
    float reads = float(texelFetch(heat, ivec2(gl_FragCoord.xy), 0).r) / HEAT_STEPS_PER_READ + offScreenReads;
    color = vec4(underLegend(barColor(log2(max(reads, 1.0)) / log2(fullScale)), textureSize(heat, 0).x), 1.0);
}
