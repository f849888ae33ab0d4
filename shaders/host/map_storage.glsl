// Depth from 0 to 1, to and from a texel of the map.

#if PACKED_MAP
vec4 encodeDepth(float depth) {
    return unpackUnorm4x8(depth < 1.0 ? uint(depth * 4294967296.0) : 0xFFFFFFFFu);
}
float decodeDepth(vec4 texel) {
    return float(packUnorm4x8(texel)) / 4294967296.0;
}
#else
vec4 encodeDepth(float depth) {
    return vec4(depth);
}
float decodeDepth(vec4 texel) {
    return texel.r;
}
#endif
