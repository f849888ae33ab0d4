// A pass that classifies each cell, ahead of its search. One pass for both would run out of registers.
#include "cell_grid.h"
#include "cells.h"

// Nine cells' searches are pooled, so each takes fewer taps than PCSS would.
const int pooledSearchTaps = (SEARCH_TAPS + 1) / 2;
// Near blockers have small penumbrae, so the taps crowd toward the centre by this much; see crowdedTap().
const float cellCrowding = 0.7;

vec4 classifyPass(ivec2 index) {
    Cell cell = classifyCell(index, cellPixels, receiverAt(index * cellPixels + cellPixels / 2));
    int flags = (cell.hasShadow ? 1 : 0) | (cell.hasLight ? 2 : 0) | (cell.isFlat ? 4 : 0) | (cell.facesAway ? 8 : 0);
    int searched = cell.searched.x + cellPixels * cell.searched.y;
    return vec4(float(flags), float(searched), cell.pixelStep, cell.nearestBlocker);
}

Cell loadCell(ivec2 index) {
    vec4 stored = LOAD(cellClasses, index);
    int flags = int(stored.x);
    int searched = int(stored.y);
    Cell cell;
    cell.hasShadow = (flags & 1) != 0;
    cell.hasLight = (flags & 2) != 0;
    cell.isFlat = (flags & 4) != 0;
    cell.facesAway = (flags & 8) != 0;
    cell.searched = ivec2(searched & 3, searched >> 2);
    cell.pixelStep = stored.z;
    cell.nearestBlocker = stored.w;
    return cell;
}
