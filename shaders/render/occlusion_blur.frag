// Averages 4x4 pixels of ambient occlusion, those of other surfaces left out.
#include "camera.glsl"

uniform sampler2D noisyOpenness;

layout(location = 0) out vec2 openness;

void main() {
    float viewDistance = texelFetch(noisyOpenness, ivec2(gl_FragCoord.xy), 0).g;
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 4; ++i) {
        vec2 corner =
            (floor(gl_FragCoord.xy) + 2.0 * vec2(i & 1, i >> 1)) / vec2(textureSize(noisyOpenness, 0));
        vec4 weights = sameSurface(textureGather(noisyOpenness, corner, 1), viewDistance);
        sum += vec2(dot(weights, textureGather(noisyOpenness, corner, 0)), dot(weights, vec4(1.0)));
    }
    openness = vec2(clamp(sum.x / sum.y, 0.0, 1.0), viewDistance);
}
