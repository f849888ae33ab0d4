// The camera's rays and the G-buffer, for the lighting passes.

uniform sampler2D cameraDepth;
uniform sampler2D faceNormals;
uniform sampler2D shadingNormals;
uniform vec3 eye;
uniform mat4 rayFromPixel;  // (x, y, 1) to the step from the eye that goes one unit along the view
uniform float nearDistance;

vec3 rayThrough(ivec2 pixel) {
    return mat3(rayFromPixel) * vec3(vec2(pixel) + 0.5, 1.0);
}

// Far beyond everything for the sky.
float distanceFromDepth(float depth) {
    return nearDistance / max(depth, 1e-12);
}

vec3 decodeNormal(vec4 stored) {
    return stored.xyz * (1023.0 / 511.0) - 1.0;
}

vec3 faceNormalAt(ivec2 pixel) {
    return decodeNormal(texelFetch(faceNormals, pixel, 0));
}

bool isTranslucentAt(ivec2 pixel) {
    return texelFetch(faceNormals, pixel, 0).a == 0.0;
}

vec3 shadingNormalAt(ivec2 pixel) {
    return decodeNormal(texelFetch(shadingNormals, pixel, 0));
}

// Of four samples, how much each lies on the surface at `viewDistance`.
vec4 sameSurface(vec4 distances, float viewDistance) {
    return max(1.0 - 25.0 * abs(distances / viewDistance - 1.0), 1e-3);
}

// Martin Roberts's R2 sequence, just within half a step either way: added before rounding, it hides banding.
float ditherAt(ivec2 pixel) {
    return 0.98 * (fract(dot(vec2(pixel & 255), vec2(0.7548777, 0.5698403))) - 0.5);
}
