#include "cells.glsl"

float visibility(Receiver receiver) {
    return adaptiveFilter(adaptiveParameters(), receiver, shownPenumbra);
}
