// Frosted glass blurs what is behind it, and glows with the light that falls on either side. No mask or map covers
// glass, so it casts a few shadow rays of its own.
#define HLSL 0
#define LISTED_LAMP 0
#define PN_WEBGPU 0
#include "host/constants.h"
#include "host/porting.h"
#include "pane.glsl"
#include "render/listed/listed_lamp.glsl"
#include "techniques/parts/ray_tree.h"

uniform sampler2D behind;
uniform vec3 eye;
uniform int lightCount;

layout(location = 0) out vec4 radiance;

const int taps = 8;

// Of Vogel's spiral in the unit disc, turned from pixel to pixel.
vec2 spiralTap(int index) {
    float angle = 2.3999632 * float(index) + 6.2831853 * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
    return sqrt((float(index) + 0.5) / float(taps)) * vec2(cos(angle), sin(angle));
}

vec3 blurredBehind(float alpha) {
    const float widestBlur = 0.12;  // of the screen's height
    vec2 size = vec2(textureSize(behind, 0));
    float radius = widestBlur * alpha * size.y;
    vec3 sum = vec3(0.0);
    for (int i = 0; i < taps; ++i) {
        sum += textureLod(behind, (gl_FragCoord.xy + radius * spiralTap(i)) / size, log2(max(radius, 1.0))).rgb;
    }
    return sum / float(taps);
}

// The rays end `reach` away.
float visibilityOf(LightShape light, float reach) {
    vec3 across = normalize(cross(light.centre, abs(light.centre.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
    vec3 right = light.radius * across + light.halfSize.x * light.right;
    vec3 up = light.radius * cross(light.centre, across) + light.halfSize.y * light.up;
    vec3 origin = eye + fromEye + 2e-4 * length(fromEye) * light.centre;
    float lit = 0.0;
    int rays = 0;
    do {
        vec2 place = spiralTap(rays);
        lit += castRay(Ray(origin, light.centre + place.x * right + place.y * up, reach)) == noHit ? 1.0 : 0.0;
    } while (++rays < taps && mayCastMore());
    return lit / float(rays);
}

// A thin, rough pane scatters the light from behind as its mirror image would from the front.
vec3 scattered(Pane pane, vec3 towardLight, LightShape light) {
    const float rescattered = 0.6;  // what one bounce among the roughest facets loses
    if (dot(pane.normal, towardLight) >= 0.0) {
        pane.finish.color *= pane.opacity;
        return reflectedLight(pane.finish, pane.normal, pane.towardEye, towardLight, light);
    }
    float alpha = max(pane.finish.roughness * pane.finish.roughness, 0.01);
    light = LightShape(reflect(light.centre, pane.normal), light.radius, light.halfSize, reflect(light.right, pane.normal), reflect(light.up, pane.normal));
    return pane.tint * (highlight(alpha, pane.normal, pane.towardEye, light) - rescattered * alpha * dot(pane.normal, towardLight));
}

vec3 glowOf(Pane pane) {
    const float endless = 1e30;
    vec3 position = eye + fromEye;
    vec3 sum = vec3(0.0);
    for (int index = 0; index < lightCount; ++index) {
        vec3 towardLight;
#if LIGHT_LIST
        ListedLight listed = lightAt(index);
        vec3 light = unshadowedLight(listed, position, 0.0, towardLight);
        Lamp lamp = lampOf(listed);
        bool isSun = listed.kind == sunKind;
        LightShape shape = isSun ? discAt(listed.axis, listed.size.z) : shapeFrom(position, lamp);
        float clearance = max(listed.clearance, lamp.size.z);
#else
        vec3 light = unshadowedLight(position, towardLight);
        Lamp lamp = theLamp();
        bool isSun = daylight.lamp.w == 0.0;
        LightShape shape = isSun ? discAt(daylight.axis, daylight.tanRadius) : shapeFrom(position, lamp);
        float clearance = lamp.size.z;
#endif
        if (light == vec3(0.0)) continue;
        float reach = isSun ? endless : 0.99 * distance(position, lamp.position) - clearance;
        sum += light * scattered(pane, towardLight, shape) * visibilityOf(shape, reach);
    }
    return sum;
}

void main() {
    Pane pane = thisPane();
    if (pane.finish.specular == 0.0) discard;
    float alpha = pane.finish.roughness * pane.finish.roughness * pane.finish.specular;
    radiance = vec4(min(pane.veil + pane.tint * blurredBehind(alpha) + pane.finish.specular * glowOf(pane), 1e4), 1.0);
}
