// The tree of casters, and the instances that its nodes may belong to.
#include "builder.glsl"
#include "geometry/instance.h"

layout(std430, binding = CASTER_NODES_BINDING) readonly buffer CasterNodes {
    CasterNode nodes[];
};
layout(std430, binding = INSTANCES_BINDING) readonly buffer Instances {
    PlacedInstance instances[];
};
