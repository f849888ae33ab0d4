// Which cascade serves a pixel: its view distance decides, with a fade before each split.
#include "map/layout.h"
#include "shadow_constants.h"

layout(std140, binding = MAP_LAYOUT_BINDING) uniform LayoutBlock {
    MapLayout map;
};

// The last cascade in use has no end, so those after it are never chosen.
// For each cascade: 1 well before its end, falling to 0 there.
vec4 cascadeWeights(float viewDistance) {
    return clamp((1.0 - viewDistance / map.splits) / max(frame.cascadeBlend, 1e-5), 0.0, 1.0);
}

// The first cascade whose weight is over the threshold. A random threshold dithers the seams.
int chooseCascade(vec4 weights, float threshold) {
    int cascade = MAX_CASCADES - 1;
    for (int i = MAX_CASCADES - 2; i >= 0; --i) cascade = weights[i] > threshold ? i : cascade;
    return cascade;
}

// The texel's longer side, running smoothly from one cascade to the next.
float blendedTexel(vec4 weights) {
    float texel = 0.0;
    for (int i = MAX_CASCADES - 1; i >= 0; --i) {
        texel = mix(texel, max(map.cascades[i].texelSize.x, map.cascades[i].texelSize.y), i == MAX_CASCADES - 1 ? 1.0 : weights[i]);
    }
    return texel;
}
