#if CUT_OUT
#include "cut_out.glsl"
#endif

#if !DEPTH_MAP
layout(location = 0) out vec4 storedDepth;
#endif

vec4 encodeDepth(float depth) {
#if PACKED_MAP
    return unpackUnorm4x8(depth < 1.0 ? uint(depth * 4294967296.0) : 0xFFFFFFFFu);
#else
    return vec4(depth);
#endif
}

void main() {
#if CUT_OUT
    if (isHole()) discard;
#endif
#if !DEPTH_MAP
    storedDepth = encodeDepth(clamp(gl_FragCoord.z, 0.0, 1.0));
#endif
}
