// The number of lights that reach each pixel, on a logarithmic scale from 0.
#include "render/heat.glsl"

uniform sampler2D lightSums;
uniform float fullScale;

layout(location = 0) out vec4 color;

void main() {
    float lights = texelFetch(lightSums, ivec2(gl_FragCoord.xy), 0).r;
    color = vec4(underLegend(barColor(log2(1.0 + lights) / log2(1.0 + fullScale)), textureSize(lightSums, 0).x), 1.0);
}
