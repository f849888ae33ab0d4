#include "host/map_storage.glsl"
#include "geometry/material.glsl"

#if CUT_OUT
in vec2 surfaceUv;
#endif
#if !DEPTH_MAP
layout(location = 0) out vec4 storedDepth;
#endif

void main() {
#if CUT_OUT
    // The finest level keeps a leaf's coverage the same in every cascade.
    if (textureLod(materialTexture, surfaceUv, 0.0).a < material.alphaCutoff) discard;
#endif
#if !DEPTH_MAP
    storedDepth = encodeDepth(clamp(gl_FragCoord.z, 0.0, 1.0));
#endif
}
