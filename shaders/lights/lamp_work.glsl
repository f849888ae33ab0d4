// What the passes that find the lamps' tiles and faces share.
#include "bindings.h"
#include "light.h"

layout(std430, binding = LAMP_WORK_BINDING) buffer LampWorks {
    LampWork lamps[];
};
