// The map's second level: one texel of each four, since a mean of depths lies on no surface.

uniform sampler2D shadowDepths;

#if !MAP_IS_DEPTH
layout(location = 0) out vec4 storedDepth;
#endif

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    // Alternating corners leave the level as a whole unshifted.
    vec4 stored = texelFetch(shadowDepths, 2 * texel + (texel.yx & 1), 0);
#if MAP_IS_DEPTH
    gl_FragDepth = stored.r;
#else
    storedDepth = stored;
#endif
}
