// Wojciech Sterna's min filter (2018): the nearest depth around each texel, found once in the map, stands in for
// PCSS's blocker search.
//
//   shadow map --> [reducePass] --> [minimumPass] x, y --> [blurPass] x, y --> nearest depths
//        |          1/8 x 1/8       over the search radius  over half of it          |
//        +--------------------------> [visibility, each pixel] <---------------------+
#include "parts/atlas_filter.h"
#include "parts/disc_filter.h"

// A minimum over the whole search is coarse anyway, so it starts from blocks of this many texels.
const int blockTexels = 8;

vec4 reducePass(ivec2 block) {
    vec4 nearest = vec4(1.0);
    for (int y = 0; y < blockTexels; y += 2) {
        for (int x = 0; x < blockTexels; x += 2) {
            nearest = min(nearest, gatherMap(block * blockTexels + ivec2(x, y), 0));
        }
    }
    return splat(min(min(nearest.x, nearest.y), min(nearest.z, nearest.w)));
}

vec4 minimumPass(ivec2 block, ivec2 direction) {
    return filterAtlas(block, blockTexels, vec2(direction), frame.maxRadius, true);
}

vec4 blurPass(ivec2 block, ivec2 direction) {
    return filterAtlas(block, blockTexels, vec2(direction), 0.5 * frame.maxRadius, false);
}

float visibility(Receiver receiver) {
    float nearest = depthFromStored(receiver, FILTER(filteredMap, receiver.mapPosition.xy, 0.0).r);
    float radius = penumbraRadius(receiver, clamp(receiver.position.z - nearest, 0.0, receiver.maxBlockerDistance));
    shownPenumbra = radius;
    return filterDisc(receiver, radius, FILTER_TAPS);
}
