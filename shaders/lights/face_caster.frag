// Only a cut-out and a lamp's clearance have anything to decide.
#if CUT_OUT
#include "map/cut_out.glsl"
#endif

#if CLEARANCE
in vec4 fromLamp;
#endif

void main() {
#if CUT_OUT
    if (isHole()) discard;
#endif
#if CLEARANCE
    if (length(fromLamp.xyz) < fromLamp.w) discard;
#endif
}
