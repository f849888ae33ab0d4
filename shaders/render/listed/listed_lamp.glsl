// A light of a list, as the lit picture has it.
#include "lights/light.glsl"
#include "render/lamp_shape.glsl"

Lamp lampOf(ListedLight light) {
    const float brightest = 3.3;
    vec3 color = light.intensity / (light.targetDistance * light.targetDistance);
    color *= brightest / max(max(color.r, color.g), max(color.b, brightest));
    return Lamp(light.position, light.targetDistance, light.axis, light.right, light.size, light.kind == rectKind, color);
}

// What it would give a point that faces `direction`. Close up, its size counts.
vec3 unshadowedLight(ListedLight light, vec3 point, float nearest, out vec3 direction) {
    float falloff = falloffAt(light, point, max(light.size.z, nearest), direction);
    if (light.kind == rectKind && falloff > 0.0) {
        vec3 offset = light.position - point;
        vec3 summed = lightOfRectangle(lampOf(light), offset / light.targetDistance);
        float strength = length(summed);
        direction = strength > 0.0 ? summed / strength : direction;
        falloff = strength / (light.targetDistance * light.targetDistance) * rangeWindow(light, dot(offset, offset));
        falloff = min(falloff, 1.0 / max(nearest * nearest, 1e-30));
    }
    return light.intensity * falloff;
}
