// One of the boxes that held the moving casters in the last frame, as a strip of 14 vertices.
#include "caster_view.glsl"
#include "moving_boxes.glsl"

flat out int layer;

void main() {
    bvec3 high = notEqual(ivec3(0x287A, 0x02AF, 0x31E3) >> gl_VertexID & 1, ivec3(0));
    placeInTile(homogeneousInView(mix(moving.lows[gl_InstanceID].xyz, moving.highs[gl_InstanceID].xyz, high)));
    gl_Position.z = 0.5 * gl_Position.w;
    layer = view.y;
}
