// Boxes in light space, and how to gather them with atomics.
#include "builder.h"
#include "host/shadow_constants.h"

layout(std140, binding = BUILDER_CONSTANTS_BINDING) uniform BuilderBlock {
    BuilderConstants builder;
};

const float huge = 1e30;
const Box emptyBox = Box(vec4(huge), vec4(-huge));

bool isEmpty(Box box) {
    return any(greaterThan(box.low.xyz, box.high.xyz));
}

Box united(Box a, Box b) {
    return Box(min(a.low, b.low), max(a.high, b.high));
}

vec2 extentOf(Box box) {
    return box.high.xy - box.low.xy;
}

// A caster nearer a lamp than this fraction of the target's distance is taken to be that far from it.
const float nearestToLamp = 0.02;

// Takes a box in affine coordinates: light space itself for the sun, and (x w, y w, w, w) for a spot light.
Box projected(Box affine) {
#if SPOT_LIGHT
    vec2 scales = 1.0 / max(vec2(affine.low.z, affine.high.z), nearestToLamp);
    vec2 depths = builder.targetDistance * (1.0 - scales);
    Box box = Box(vec4(min(affine.low.xy * scales.x, affine.low.xy * scales.y), depths.xx),
                  vec4(max(affine.high.xy * scales.x, affine.high.xy * scales.y), depths.yy));
    return affine.high.z > 0.0 ? box : emptyBox;
#else
    return affine;
#endif
}

uint ordered(float value) {
    uint bits = floatBitsToUint(value);
    return bits ^ (uint(int(bits) >> 31) | 0x80000000u);
}

float unordered(uint bits) {
    return bits == 0u ? -huge : uintBitsToFloat(bits ^ (uint(~int(bits) >> 31) | 0x80000000u));
}

Box unordered(AtomicBox stored) {
    Box box;
    for (int i = 0; i < 4; ++i) {
        box.low[i] = -unordered(stored.low[i]);
        box.high[i] = unordered(stored.high[i]);
    }
    return box;
}

// Most values change nothing, and a read is far cheaper than an atomic.
#define RAISE(slot, bits) if (slot < (bits)) atomicMax(slot, bits)
#define RAISE_BOX(stored, box)                              \
    for (int axis = 0; axis < 4; ++axis) {                  \
        RAISE(stored.low[axis], ordered(-box.low[axis]));   \
        RAISE(stored.high[axis], ordered(box.high[axis]));  \
    }
