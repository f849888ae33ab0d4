// Gradient shadow maps (Christian Schueler, 2005 and 2006): the map's own slope sets the bias, softens the
// comparison and tilts the kernel.
//
//   shadow map --> [gradientVisibility, each pixel] --> mask
//                    1. read eight depths on a circle of one texel
//                    2. fit a gradient to them
//                    3. compare them with the receiver's plane
//
// Offsets are in texels, and gradients in depth for each texel. To check a port, light a tilted plane with
// almost no constant bias: it must stay fully lit.
#include "common.h"

struct GradientParameters {
    float biasTexels;
    bool filteredDepth;   // interpolate depths, which rebuilds a plane exactly
    bool regression;      // fit all eight taps, rather than take differences at the centre
    bool slopeBias;       // bias in proportion to the gradient
    bool followGradient;  // tilt the kernel along it
    bool fuzzyCompare;    // fade over a band as deep as it
};

// The receiver's bilinear weights within the 2x2 texels around it.
vec2 texelFraction(Receiver receiver);
// The depths of the 2x2 texels around an offset from the receiver, in the order of a gather.
vec4 gatherCasterDepths(Receiver receiver, vec2 offset);

// The circle, as two sets of four points.
CONSTANT vec4 axialX = vec4(-1, 1, 0, 0);
CONSTANT vec4 axialY = vec4(0, 0, -1, 1);
CONSTANT vec4 diagonalX = 0.70710678 * vec4(-1, 1, -1, 1);
CONSTANT vec4 diagonalY = 0.70710678 * vec4(-1, -1, 1, 1);

// The nearest texel's centre is at most this many texels away along an axis.
CONSTANT float slopeBiasTexels = 0.5;
// Keeps the fuzzy band from vanishing on a surface that is square to the light.
CONSTANT float minBandTexels = 0.1;

// How far the map lies behind the receiver.
float depthBehind(GradientParameters parameters, Receiver receiver, float x, float y) {
    if (parameters.filteredDepth) {
        // Filtered here, because hardware weighs texels with only eight bits.
        vec2 position = texelFraction(receiver) + vec2(x, y);
        vec2 corner = floor(position) + 0.5 - texelFraction(receiver);
        vec4 depths = gatherCasterDepths(receiver, corner * receiver.texelSize);
        return bilinear(depths, fract(position)) - receiver.position.z;
    } else {
        return casterDepth(receiver, vec2(x, y) * receiver.texelSize) - receiver.position.z;
    }
}

vec4 depthsBehind(GradientParameters parameters, Receiver receiver, vec4 x, vec4 y) {
    return vec4(depthBehind(parameters, receiver, x[0], y[0]), depthBehind(parameters, receiver, x[1], y[1]),
                depthBehind(parameters, receiver, x[2], y[2]), depthBehind(parameters, receiver, x[3], y[3]));
}

float gradientVisibility(GradientParameters parameters, Receiver receiver) {
    vec4 axial = depthsBehind(parameters, receiver, axialX, axialY);
    vec4 diagonal = depthsBehind(parameters, receiver, diagonalX, diagonalY);

    vec2 gradient;
    if (parameters.regression) {
        // Least squares. On a circle the cross terms vanish, and the squared offsets sum to 4 on each axis.
        gradient = vec2(dot(axial, axialX) + dot(diagonal, diagonalX),
                        dot(axial, axialY) + dot(diagonal, diagonalY)) / 4.0;
    } else {
        gradient = axial.yw - depthBehind(parameters, receiver, 0.0, 0.0);
    }
    // A silhouette in the map is a step, which no plane fits. There the receiver's own slope stands in.
    float texel = max(receiver.texelSize.x, receiver.texelSize.y);
    vec4 residuals = axial - diagonal - gradient.x * (axialX - diagonalX) - gradient.y * (axialY - diagonalY);
    if (length(residuals) > texel) gradient = receiver.slope * receiver.texelSize;

    float bias = parameters.biasTexels * texel;
    if (parameters.slopeBias) {
        bias += slopeBiasTexels * length(gradient);
    }
    axial += bias;
    diagonal += bias;
    if (parameters.followGradient) {
        // Only toward the light: nothing deeper than the receiver can shade it.
        axial -= min(gradient.x * axialX + gradient.y * axialY, 0.0);
        diagonal -= min(gradient.x * diagonalX + gradient.y * diagonalY, 0.0);
    }

    vec4 visible;
    if (parameters.fuzzyCompare) {
        float band = length(gradient) + minBandTexels * texel;
        visible = clamp(axial / band + 1.0, 0.0, 1.0) + clamp(diagonal / band + 1.0, 0.0, 1.0);
    } else {
        visible = step(0.0, axial) + step(0.0, diagonal);
    }
    return (visible.x + visible.y + visible.z + visible.w) / 8.0;
}
