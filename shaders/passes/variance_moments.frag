#include "variance.glsl"

layout(location = 0) out vec4 moments;

void main() {
    moments = depthMoments(varianceParameters(), ivec2(gl_FragCoord.xy));
}
