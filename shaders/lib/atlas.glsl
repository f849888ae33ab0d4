// For passes over the map, or over a reduced copy of it, rather than over the screen.
#include "shadow_map.glsl"

struct AtlasTexel {
    vec2 uv;
    vec2 uvPerUnit;
    vec4 tile;  // the least and greatest uv that stay within this texel's cascade
};

AtlasTexel atlasTexel(vec2 targetSize) {
    vec2 tiles = tileCounts();
    vec2 uv = gl_FragCoord.xy / targetSize;
    vec2 tile = floor(uv * tiles);
    int cascade = min(int(tile.y * tiles.x + tile.x), cascadeCount - 1);
    return AtlasTexel(uv, 1.0 / (texelSizeOf(cascade) * frame.atlasSize),
                      vec4(tile / tiles + 0.5 / targetSize, (tile + 1.0) / tiles - 0.5 / targetSize));
}

vec4 sampleInTile(sampler2D source, AtlasTexel texel, vec2 uvOffset) {
    return textureLod(source, clamp(texel.uv + uvOffset, texel.tile.xy, texel.tile.zw), 0.0);
}
