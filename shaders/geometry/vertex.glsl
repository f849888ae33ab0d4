// What Geometry gives a vertex shader.
#include "bindings.h"

layout(location = POSITION_ATTRIBUTE) in vec3 position;
layout(location = NORMAL_ATTRIBUTE) in vec3 normal;
layout(location = UV_ATTRIBUTE) in vec2 uv;
layout(location = COLOR_ATTRIBUTE) in vec4 color;
// The sine of the widest angle between this normal and a face that shares it.
layout(location = FACETING_ATTRIBUTE) in float faceting;

layout(location = CLIP_FROM_WORLD_UNIFORM) uniform mat4 clipFromWorld;
