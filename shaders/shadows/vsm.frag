// Variance shadow maps (Donnelly and Lauritzen, 2006): the map is blurred once, and a pixel takes one tap.
#define SMOOTH_SEAMS
#include "lib/technique.glsl"
#include "moments.glsl"

uniform sampler2D blurredMoments;
uniform float blurRadius;

float visibility(Receiver receiver) {
    shownPenumbra = blurRadius;
    vec2 moments = textureLod(blurredMoments, receiver.uv, 0.0).xy;
    float depth = (receiver.position.z - receiver.bias) / frame.depthRange - 0.5;
    return reduceBleeding(chebyshev(moments, depth, 2e-4));
}
