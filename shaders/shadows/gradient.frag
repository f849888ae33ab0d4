// Gradient shadow maps (Christian Schueler, 2005 and 2006): the map's own slope sets the bias, softens the
// comparison and tilts the kernel. Offsets are in texels throughout, and slopes in depth for each texel.
#define SMOOTH_SEAMS
#include "lib/technique.glsl"

// Eight points on a circle of one texel, as two sets of four.
const vec4 axialX = vec4(-1, 1, 0, 0);
const vec4 axialY = vec4(0, 0, -1, 1);
const vec4 diagonalX = sqrt(0.5) * vec4(-1, 1, -1, 1);
const vec4 diagonalY = sqrt(0.5) * vec4(-1, -1, 1, 1);

// How far the map lies behind the receiver.
float gapAt(Receiver receiver, vec2 texels) {
    vec2 uv = receiver.uv + texels / frame.atlasSize;
#if !LINEAR_DEPTH
    float stored = decodeDepth(textureLod(shadowDepths, uv, 0.0));
#else
    // Filtered here: packed bytes cannot be, and hardware weighs texels with only eight bits.
    vec2 corner = uv * frame.atlasSize + 0.5;
    float stored = bilinear(gatherStoredDepths(floor(corner)), fract(corner));
#endif
    return frame.depthRange * stored - receiver.position.z;
}

vec4 gapsAt(Receiver receiver, vec4 x, vec4 y) {
    return vec4(gapAt(receiver, vec2(x[0], y[0])), gapAt(receiver, vec2(x[1], y[1])),
                gapAt(receiver, vec2(x[2], y[2])), gapAt(receiver, vec2(x[3], y[3])));
}

float visibility(Receiver receiver) {
    vec4 axial = gapsAt(receiver, axialX, axialY);
    vec4 diagonal = gapsAt(receiver, diagonalX, diagonalY);

#if REGRESSION_GRADIENT
    // Least squares. On a circle the cross terms vanish, and the squared offsets sum to 4 on each axis.
    vec2 gradient = vec2(dot(axial, axialX) + dot(diagonal, diagonalX),
                         dot(axial, axialY) + dot(diagonal, diagonalY)) / 4.0;
#else
    vec2 gradient = vec2(axial[1], axial[3]) - gapAt(receiver, vec2(0.0));
#endif
    // A silhouette in the map is a step, which no plane fits. There the receiver's own slope stands in.
    float texel = max(receiver.texel.x, receiver.texel.y);
    vec4 residuals = axial - gradient.x * axialX - gradient.y * axialY - diagonal + gradient.x * diagonalX +
                     gradient.y * diagonalY;
    if (length(residuals) > texel) gradient = receiver.slope * receiver.texel;
    float steepness = length(gradient);

    float bias = biasConstant * texel + 2.0 * frame.depthStep;
#if GRADIENT_BIAS
    bias += 0.5 * steepness;
#endif
    axial += bias;
    diagonal += bias;
#if FOLLOW_GRADIENT
    // Only toward the light: nothing deeper than the receiver can shade it.
    axial -= min(gradient.x * axialX + gradient.y * axialY, 0.0);
    diagonal -= min(gradient.x * diagonalX + gradient.y * diagonalY, 0.0);
#endif

    shownPenumbra = texel;
#if FUZZY_COMPARE
    float band = steepness + 0.1 * texel;  // never zero, even on a surface square to the light
    vec4 lit = clamp(axial / band + 1.0, 0.0, 1.0) + clamp(diagonal / band + 1.0, 0.0, 1.0);
#else
    vec4 lit = step(0.0, axial) + step(0.0, diagonal);
#endif
    return dot(lit, vec4(1.0 / 8.0));
}
