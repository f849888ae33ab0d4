#include "host/hooks.glsl"
#include "techniques/moments.h"

uniform usampler2D summedMap;

ivec2 tableSize() {
    return (ivec2(frame.atlasSize) + 1) / 2;
}

uvec4 loadSums(ivec2 texel) {
    return texelFetch(summedMap, clamp(texel, ivec2(0), tableSize() - 1), 0);
}

#if SUMS_ROWS || SUMS_COLUMNS
layout(binding = OUTPUT_IMAGE_UNIT, rgba32ui) writeonly uniform uimage2D table;
#endif

void storeSums(ivec2 texel, uvec4 sums) {
#if SUMS_ROWS || SUMS_COLUMNS
    imageStore(table, texel, sums);
#endif
}

float visibility(Receiver receiver) {
    return momentsVisibility(MomentsParameters(frame.spread, EARLY_OUT == 1), receiver, shownPenumbra);
}
