// Gradient shadow maps (Christian Schueler, 2005 and 2006): the map's own slope sets the bias, softens the
// comparison and tilts the kernel.
//
//   shadow map --> [visibility, each pixel] --> mask
//                    1. read eight depths on a circle of one texel
//                    2. fit a gradient to them
//                    3. compare them with the receiver's plane
//
// Offsets are in texels, and gradients in depth for each texel. To check a port, light a tilted plane with
// almost no constant bias: it must stay fully lit.

// The circle, as two sets of four points.
const vec4 axialX = vec4(-1, 1, 0, 0);
const vec4 axialY = vec4(0, 0, -1, 1);
const vec4 diagonalX = 0.70710678 * vec4(-1, 1, -1, 1);
const vec4 diagonalY = 0.70710678 * vec4(-1, -1, 1, 1);

// The nearest texel's centre is at most this many texels away along an axis.
const float gradientBiasTexels = 0.5;
// Keeps the fuzzy band from vanishing on a surface that is square to the light.
const float minBandTexels = 0.1;

// How far the map lies behind the receiver.
float depthBehind(Receiver receiver, float x, float y) {
#if LINEAR_DEPTH
    // Filtered here, because hardware weighs texels with only eight bits.
    vec2 position = texelFraction(receiver) + vec2(x, y);
    vec2 corner = floor(position) + 0.5 - texelFraction(receiver);
    vec4 depths = gatherCasterDepths(receiver, corner * receiver.texelSize);
    return bilinear(depths, fract(position)) - receiver.position.z;
#else
    return casterDepth(receiver, vec2(x, y) * receiver.texelSize) - receiver.position.z;
#endif
}

vec4 depthsBehind(Receiver receiver, vec4 x, vec4 y) {
    return vec4(depthBehind(receiver, x[0], y[0]), depthBehind(receiver, x[1], y[1]),
                depthBehind(receiver, x[2], y[2]), depthBehind(receiver, x[3], y[3]));
}

float visibility(Receiver receiver) {
    vec4 axial = depthsBehind(receiver, axialX, axialY);
    vec4 diagonal = depthsBehind(receiver, diagonalX, diagonalY);

    vec2 gradient;
#if REGRESSION_GRADIENT
    // Least squares. On a circle the cross terms vanish, and the squared offsets sum to 4 on each axis.
    gradient = vec2(dot(axial, axialX) + dot(diagonal, diagonalX),
                    dot(axial, axialY) + dot(diagonal, diagonalY)) / 4.0;
#else
    gradient = axial.yw - depthBehind(receiver, 0.0, 0.0);
#endif
    // A silhouette in the map is a step, which no plane fits. There the receiver's own slope stands in.
    float texel = longerTexelSide(receiver);
    shownPenumbra = texel;
    vec4 residuals = axial - diagonal - gradient.x * (axialX - diagonalX) - gradient.y * (axialY - diagonalY);
    if (length(residuals) > texel) gradient = receiver.slope * receiver.texelSize;

    float bias = constantBiasTexels * texel + roundingBias(1.0 / receiver.mapPerUnit.z, receiver.position);
#if GRADIENT_BIAS
    bias += gradientBiasTexels * length(gradient);
#endif
    axial += bias;
    diagonal += bias;
#if FOLLOW_GRADIENT
    // Only toward the light: nothing deeper than the receiver can shade it.
    axial -= min(gradient.x * axialX + gradient.y * axialY, 0.0);
    diagonal -= min(gradient.x * diagonalX + gradient.y * diagonalY, 0.0);
#endif

    vec4 visible;
#if FUZZY_COMPARE
    float band = length(gradient) + minBandTexels * texel;
    visible = clamp(axial / band + 1.0, 0.0, 1.0) + clamp(diagonal / band + 1.0, 0.0, 1.0);
#else
    visible = step(0.0, axial) + step(0.0, diagonal);
#endif
    return (visible.x + visible.y + visible.z + visible.w) / 8.0;
}
