// The texture reads that each pixel costs, on a logarithmic scale from 1.
#include "bindings.h"
#include "heat.glsl"

uniform usampler2D heat;
uniform float offScreenReads;  // those of passes over the map, which all pixels share
uniform float fullScale;

layout(location = 0) out vec4 color;

void main() {
    float reads = float(texelFetch(heat, ivec2(gl_FragCoord.xy), 0).r) / HEAT_STEPS_PER_READ + offScreenReads;
    color = vec4(underLegend(barColor(log2(max(reads, 1.0)) / log2(fullScale)), textureSize(heat, 0).x), 1.0);
}
