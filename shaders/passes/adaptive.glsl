#include "cells.glsl"

CellResult searchCell(ivec2 index) {
    return adaptiveSearch(adaptiveParameters(), index);
}

CellResult sampleCell(ivec2 index) {
    return adaptiveSample(adaptiveParameters(), index);
}

float visibility(Receiver receiver) {
    return adaptiveFilter(adaptiveParameters(), receiver, shownPenumbra);
}
