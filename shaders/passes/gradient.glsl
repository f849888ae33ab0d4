#include "techniques/gradient.h"

float visibility(Receiver receiver) {
    shownPenumbra = max(receiver.texelSize.x, receiver.texelSize.y);
    GradientParameters parameters;
    parameters.biasTexels = frame.biasConstant + roundingBias(1.0 / receiver.mapPerUnit.z, receiver.position) / shownPenumbra;
    parameters.filteredDepth = LINEAR_DEPTH == 1;
    parameters.regression = REGRESSION_GRADIENT == 1;
    parameters.slopeBias = GRADIENT_BIAS == 1;
    parameters.followGradient = FOLLOW_GRADIENT == 1;
    parameters.fuzzyCompare = FUZZY_COMPARE == 1;
    return gradientVisibility(parameters, receiver);
}
