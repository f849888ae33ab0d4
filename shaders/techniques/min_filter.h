// Wojciech Sterna's min filter (2018): the nearest depth around each texel, found once in the map, stands
// in for PCSS's blocker search.
//
//   shadow map --> [nearestInBlock] --> [separable minimum] --> [separable blur] --> nearest depths
//        |          1/8 x 1/8, R32F      over the search radius   over half of it          |
//        +---------------------> [minFilterVisibility, each pixel] <-----------------------+
//
// The two separable filters are ordinary ones, and are left to the host.
#include "common.h"

struct MinFilterParameters {
    int filterTaps;
};

// The stored depths of the 2x2 texels from this one.
vec4 gatherMapTexels(ivec2 texel);
// The filtered minimum at the receiver, as a light-space depth.
float nearestDepthAround(Receiver receiver);

// A minimum over the whole search is coarse anyway, so it starts from blocks of texels.
float nearestInBlock(ivec2 block, int blockTexels) {
    vec4 nearest = vec4(1.0, 1.0, 1.0, 1.0);
    for (int y = 0; y < blockTexels; y += 2) {
        for (int x = 0; x < blockTexels; x += 2) {
            nearest = min(nearest, gatherMapTexels(block * blockTexels + ivec2(x, y)));
        }
    }
    return min(min(nearest.x, nearest.y), min(nearest.z, nearest.w));
}

float minFilterVisibility(MinFilterParameters parameters, Receiver receiver, out float radius) {
    float blockerDistance = receiver.position.z - nearestDepthAround(receiver);
    radius = penumbraRadius(receiver, clamp(blockerDistance, 0.0, receiver.maxBlockerDistance));
    return filterDisc(receiver, radius, parameters.filterTaps);
}
