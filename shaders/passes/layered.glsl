#include "cells.glsl"
#include "techniques/layered.h"

float visibility(Receiver receiver) {
    return layeredFilter(adaptiveParameters(), receiver, shownPenumbra);
}
