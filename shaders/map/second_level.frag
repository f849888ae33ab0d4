// The map's second level, for --far-tap-mips: one texel of each four, since a mean of depths lies on no surface.

uniform sampler2D sourceMap;

#if !WRITES_DEPTH
layout(location = 0) out vec4 storedDepth;
#endif

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    // Alternating corners leave the map as a whole unshifted.
    vec4 stored = texelFetch(sourceMap, min(2 * texel + (texel.yx & 1), textureSize(sourceMap, 0) - 1), 0);
#if WRITES_DEPTH
    gl_FragDepth = stored.r;
#else
    storedDepth = stored;
#endif
}
