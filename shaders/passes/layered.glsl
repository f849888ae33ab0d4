#include "cells.glsl"
#include "techniques/layered.h"

CellResult searchCell(ivec2 index) {
    return layeredSearch(adaptiveParameters(), index);
}

CellResult sampleCell(ivec2 index) {
    return layeredSample(adaptiveParameters(), index);
}

float visibility(Receiver receiver) {
    return layeredFilter(adaptiveParameters(), receiver, shownPenumbra);
}
