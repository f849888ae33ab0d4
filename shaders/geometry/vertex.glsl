// What Geometry gives a vertex shader.
#include "bindings.h"

layout(location = POSITION_ATTRIBUTE) in vec3 position;
layout(location = NORMAL_ATTRIBUTE) in vec3 normal;
layout(location = UV_ATTRIBUTE) in vec2 uv;
layout(location = COLOR_ATTRIBUTE) in vec4 color;
// The sine of the widest angle between this normal and a face that shares it.
layout(location = FACETING_ATTRIBUTE) in float faceting;
layout(location = TANGENT_ATTRIBUTE) in vec4 tangent;

uniform mat4 clipFromWorld;

#if INSTANCED
layout(location = INSTANCE_ATTRIBUTE) in mat3x4 instanceRows;

vec3 placedPosition() {
    return vec4(position, 1.0) * instanceRows;
}

// The cofactors turn normals as the inverse transpose does, and exist for a flattened instance too.
vec3 placedNormal() {
    mat3 rows = mat3(instanceRows);
    vec3 turned = normal * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
    return turned * (determinant(rows) < 0.0 ? -1.0 : 1.0) / max(length(turned), 1e-30);
}

vec4 placedTangent() {
    vec3 turned = tangent.xyz * mat3(instanceRows);
    return vec4(turned / max(length(turned), 1e-30), determinant(mat3(instanceRows)) < 0.0 ? -tangent.w : tangent.w);
}
#else
vec3 placedPosition() {
    return position;
}

vec3 placedNormal() {
    return normal;
}

vec4 placedTangent() {
    return tangent;
}
#endif
