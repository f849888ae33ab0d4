// Taps of the shadow map, at light-space offsets from a receiver.
#include "map_storage.glsl"
#include "receiver.glsl"

uniform sampler2D shadowDepths;
#if MAP_IS_DEPTH
uniform sampler2DShadow shadowCompare;
#endif

// Four texels around the corner that is given, in the order of textureGather; from 0 to 1.
vec4 gatherStoredDepths(vec2 corner) {
#if MAP_FORMAT_RGBA8
    vec4 depths;
    const vec2 sides[4] = vec2[](vec2(-0.5, 0.5), vec2(0.5, 0.5), vec2(0.5, -0.5), vec2(-0.5, -0.5));
    for (int i = 0; i < 4; ++i) {
        depths[i] = decodeDepth(textureLod(shadowDepths, (corner + sides[i]) / frame.atlasSize, 0.0));
    }
    return depths;
#else
    return textureGather(shadowDepths, corner / frame.atlasSize);
#endif
}

float bilinear(vec4 gathered, vec2 fraction) {
    vec2 rows = mix(gathered.wx, gathered.zy, fraction.x);
    return mix(rows.x, rows.y, fraction.y);
}

// The bilinear share of four texels that are no nearer than a depth from 0 to 1.
float compareAt(vec2 uv, float stored, float level) {
#if MAP_IS_DEPTH
    return textureLod(shadowCompare, vec3(uv, stored), level);
#else
    vec2 texels = uv * frame.atlasSize + 0.5;
    return bilinear(step(stored, gatherStoredDepths(floor(texels))), fract(texels));
#endif
}

// The second level's texels are twice as wide, which a tap this far out can afford.
float levelFor(Receiver receiver, vec2 offset) {
#if FAR_TAP_MIPS
    return length(offset / receiver.texel) > 6.0 ? 1.0 : 0.0;
#else
    return 0.0;
#endif
}

// Depth of what the light meets first.
float casterDepth(Receiver receiver, vec2 offset) {
    vec2 uv = receiver.uv + offset * receiver.uvPerUnit;
    return frame.depthRange * decodeDepth(textureLod(shadowDepths, uv, levelFor(receiver, offset)));
}

// One hardware comparison tap: 0 shadowed, 1 lit.
float litShare(Receiver receiver, vec2 offset, float offsetLength) {
    float level = levelFor(receiver, offset);
    float depth = receiverDepth(receiver, offset, offsetLength) - level * 2.0 * receiver.bias;
    return compareAt(receiver.uv + offset * receiver.uvPerUnit, depth * receiver.storedPerUnit, level);
}

float litShare(Receiver receiver, vec2 offset) {
    return litShare(receiver, offset, length(offset));
}
