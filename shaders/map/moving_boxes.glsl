#include "builder.h"

layout(std140, binding = MOVING_BOXES_BINDING) uniform MovingBlock {
    MovingBoxes moving;
};
