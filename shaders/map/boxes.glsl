// Boxes in light space, and how to gather them with atomics.
#include "builder.h"
#include "host/conventions.h"
#include "host/cascades.h"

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

// A rectangle has its low corner in xy, and its high one in zw.
vec4 unitedRectangles(vec4 a, vec4 b) {
    return vec4(min(a.xy, b.xy), max(a.zw, b.zw));
}

vec2 extentOf(Box box) {
    return box.high.xy - box.low.xy;
}

// A caster nearer a lamp than this fraction of its unit is taken to be that far from it.
const float nearestToLamp = 0.02;

// How near the box comes to each plane through the lamp.
vec3 gapsOf(Box box) {
    return max(max(box.low.xyz, -box.high.xyz), 0.0);
}

// The part of an affine box that lies before one face, or within `margin` of its edges, as that face sees it.
Box boxInFace(Box affine, int face, float margin) {
#if CUBE_MAP
    if (RECT_LIGHT == 1) affine.low.z = max(affine.low.z, 1e-5 * frame.lampUnit);
    vec3 one = inFace(affine.low.xyz, face);
    vec3 other = inFace(affine.high.xyz, face);
    Box box = Box(min(one, other).xyzz, max(one, other).xyzz);
    box.low.zw = max(box.low.zw, (max(gapsOf(box).x, gapsOf(box).y) - margin) * frame.lampUnit / frame.coneRadius);
    return isEmpty(affine) ? emptyBox : box;
#else
    return affine;
#endif
}

// From there to light space.
Box projected(Box faced) {
#if LAMP
    vec2 scales = 1.0 / max(vec2(faced.low.z, faced.high.z) / frame.lampUnit, nearestToLamp);
    vec2 depths = frame.lampUnit * (1.0 - scales);
    Box box = Box(vec4(min(faced.low.xy * scales.x, faced.low.xy * scales.y), depths.xx),
                  vec4(max(faced.high.xy * scales.x, faced.high.xy * scales.y), depths.yy));
    return faced.high.z > 0.0 && !isEmpty(faced) ? box : emptyBox;
#else
    return faced;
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
