// Second pass: each cell looks at its eight neighbours, to pool their searches and to decide whether it is
// settled, as lit, dark or the inside of a wide penumbra, or needs work at each pixel.
#include "adaptive_cells.glsl"

uniform sampler2D cellStates;
uniform sampler2D cellRadii;

layout(location = 0) out vec4 resolved;  // visibility; whether it is settled; whether it has light
layout(location = 1) out vec4 pooledRadii;

void main() {
    ivec2 index = ivec2(gl_FragCoord.xy);
    uint anywhere = 0u;
    uint everywhere = ~0u;
    float litSum = 0.0;
    vec4 radiusSum = vec4(0.0);
    vec4 weightSum = vec4(0.0);
    for (int i = 0; i < 9; ++i) {
        ivec2 offset = ivec2(i % 3, i / 3) - 1;
        vec2 state = fetchClamped(cellStates, index + offset).rg;
        anywhere |= decodeFlags(state.y);
        everywhere &= decodeFlags(state.y);
        litSum += state.x;

        vec4 radii = fetchClamped(cellRadii, index + offset);
        vec4 weights = sign(radii) / float(1 + abs(offset.x) + abs(offset.y));
        radiusSum += weights * radii;
        weightSum += weights;
    }
    pooledRadii = radiusSum / max(weightSum, 1e-6);

    vec2 own = fetchClamped(cellStates, index).rg;
    uint flags = decodeFlags(own.y);
    // Inside a wide penumbra one cell's search may well see only light, or only shadow.
    bool interpolated = (everywhere & isSmooth) != 0u && (anywhere & isFiltered) != 0u;
    bool dark = !interpolated && (flags & hasLight) == 0u && (anywhere & openingFound) == 0u;
    bool lit = (flags & hasShadow) == 0u && (anywhere & blockerFound) == 0u;
    resolved = vec4(interpolated ? litSum / 9.0 : own.x, dark || lit || interpolated, !dark, 0.0);
}
