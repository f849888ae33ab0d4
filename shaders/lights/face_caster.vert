// Casters, with an instance for each face that sees them. The viewport is the whole atlas, and four planes clip to
// the face's slot.
#include "atlas_face.glsl"

layout(location = POSITION_ATTRIBUTE) in vec3 position;
layout(location = LISTED_ATTRIBUTE) in uvec2 entry;
layout(binding = INSTANCES_UNIT) uniform samplerBuffer instances;

uniform int layer;

out float gl_ClipDistance[6 + LAYERED_MAP];
#if CLEARANCE
out vec4 fromLamp;  // and the clearance
#endif
#if CUT_OUT
layout(location = UV_ATTRIBUTE) in vec2 uv;
layout(location = COLOR_ATTRIBUTE) in vec4 color;

out vec2 surfaceUv;
out float vertexAlpha;
#endif

vec3 placedPosition() {
#if INSTANCED
    const int texelsPerInstance = 6;  // see geometry/instance.h
    int first = texelsPerInstance * int(entry.y);
    return vec4(position, 1.0) * mat3x4(texelFetch(instances, first), texelFetch(instances, first + 1), texelFetch(instances, first + 2));
#else
    return position;
#endif
}

void main() {
    AtlasFace face = faceAt(entry.x);
    vec3 world = placedPosition();
    vec4 clip = face.clipFromWorld * vec4(world, 1.0);
    gl_Position = vec4(face.slot.xy * clip.w + face.slot.zw * clip.xy, clip.zw);
    gl_ClipDistance[0] = clip.w + clip.x;
    gl_ClipDistance[1] = clip.w - clip.x;
    gl_ClipDistance[2] = clip.w + clip.y;
    gl_ClipDistance[3] = clip.w - clip.y;
    gl_ClipDistance[4] = clip.w - face.layerStarts[layer];
    // This takes a bulb's own small triangles away. Only the fragment shader can cut a hole in a large one.
    gl_ClipDistance[5] = distance(world, face.clearance.xyz) - face.clearance.w;
#if LAYERED_MAP
    gl_ClipDistance[6] = face.layerEnds[layer] - clip.w;
#endif
#if CLEARANCE
    fromLamp = vec4(world - face.clearance.xyz, face.clearance.w);
#endif
#if CUT_OUT
    surfaceUv = uv;
    vertexAlpha = color.a;
#endif
}
