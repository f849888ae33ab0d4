// Puts the still casters' depth back.

#if LAYERED_MAP
uniform sampler2DArray stillMap;
#else
uniform sampler2D stillMap;
#endif

flat in int layer;

void main() {
#if LAYERED_MAP
    gl_FragDepth = texelFetch(stillMap, ivec3(gl_FragCoord.xy, layer), 0).r;
#else
    gl_FragDepth = texelFetch(stillMap, ivec2(gl_FragCoord.xy), 0).r;
#endif
}
