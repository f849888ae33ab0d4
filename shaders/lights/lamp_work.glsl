// What the passes that find the lamps' tiles and faces share.
#include "bindings.h"
#include "light.h"

layout(std430, binding = LAMP_WORK_BINDING) buffer LampWorks {
    LampWork lamps[];
};

bool mayReach(int lamp, ivec2 tile) {
    return all(greaterThanEqual(tile, lamps[lamp].rectangle.xy)) && all(lessThan(tile, lamps[lamp].rectangle.zw));
}
