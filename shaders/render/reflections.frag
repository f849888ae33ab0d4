// Where a polished surface mirrors something that is on screen, that takes the place of the probes' guess.
#include "ambient/at_pixel.glsl"
#include "bindings.h"

uniform sampler2D unreflected;  // the radiance so far, with mips
uniform mat4 clipFromWorld;

layout(location = 0) out vec4 radiance;

const int strides = 20;
const int halvings = 4;
const float thickness = 0.03;  // of what the depth buffer shows, as a fraction of its distance

// Its texture coordinates and its depth, which are all linear along a line on the screen.
vec3 onScreen(vec4 clip) {
    return vec3(0.5 + 0.5 * clip.xy / clip.w, nearDistance / clip.w);
}

float depthAt(vec2 uv) {
    return textureLod(cameraDepth, uv, 0.0).r;
}

// The fraction of the way at which the ray meets a surface, or 0. Its strides lengthen as it goes.
float firstHit(vec3 from, vec3 to) {
    float before = 0.0;
    float after = 0.0;
    bool found = false;
    for (int i = 1; i <= strides && !found; ++i) {
        before = after;
        after = float(i * i) / float(strides * strides);
        vec3 point = mix(from, to, after);
        float depth = depthAt(point.xy);
        found = depth > 1.002 * point.z && depth < (1.0 + thickness) * max(point.z, mix(from.z, to.z, before));
    }
    for (int i = 0; i < halvings; ++i) {
        float middle = 0.5 * (before + after);
        vec3 point = mix(from, to, middle);
        if (depthAt(point.xy) > point.z) {
            after = middle;
        } else {
            before = middle;
        }
    }
    return found ? after : 0.0;
}

// Its radiance, and how far that can be trusted.
vec4 seenAlong(vec3 position, float viewDistance, vec3 direction, float alpha) {
    vec4 start = clipFromWorld * vec4(position, 1.0);
    vec4 heading = clipFromWorld * vec4(direction, 0.0);
    vec3 from = onScreen(start);
    vec3 to = onScreen(start + heading * viewDistance * min(4.0, 0.8 / max(-heading.w, 1e-3)));
    vec2 room = mix(from.xy, 1.0 - from.xy, greaterThan(to.xy, from.xy)) / max(abs(to.xy - from.xy), 1e-6);
    to = mix(from, to, min(min(room.x, room.y), 1.0));

    float along = firstHit(from, to);
    vec2 uv = mix(from.xy, to.xy, along);
    vec2 size = vec2(textureSize(unreflected, 0));
    float pixels = length((uv - from.xy) * size);
    float facing = -dot(decodeNormal(textureLod(shadingNormals, uv, 0.0)), direction);
    float trust = (1.0 - smoothstep(0.7, 1.0, along)) * smoothstep(1.0, 3.0, pixels) * smoothstep(0.0, 0.2, facing);
    return vec4(textureLod(unreflected, uv, log2(max(2.0 * alpha * pixels, 1.0))).rgb, trust);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    radiance = texelFetch(unreflected, pixel, 0);
    Finish finish = finishAt(pixel);
    float depth = texelFetch(cameraDepth, pixel, 0).r;
    if (depth == 0.0 || finish.roughness >= ROUGHEST_MIRROR) return;

    float viewDistance = distanceFromDepth(depth);
    vec3 normal = normalize(shadingNormalAt(pixel));
    vec3 towardEye = -normalize(rayThrough(pixel));
    vec4 seen = seenAlong(eye + viewDistance * rayThrough(pixel), viewDistance, reflect(-towardEye, normal), finish.roughness * finish.roughness);
    float trust = seen.a * (1.0 - smoothstep(0.4 * ROUGHEST_MIRROR, ROUGHEST_MIRROR, finish.roughness));

    Ambient ambient = ambientAt(pixel, viewDistance, finish.color);
    vec3 guessed = ambient.openness * mirroredLight(ambient.probe, normal, towardEye, finish.roughness);
    // The highlights already stand for the lamps, so a ray that meets one must not add it again.
    const float brightestMirrored = 4.0;
    vec3 change = ambientReflectanceOf(finish, normal, towardEye).mirrored * (min(seen.rgb, brightestMirrored) - guessed);
    radiance.rgb = max(radiance.rgb + trust * change, 0.0);
}
