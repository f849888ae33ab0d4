// Smooths stair steps after the manner of Timothy Lottes's FXAA: find the edge through this pixel, follow it
// to its ends, and blend across it by the coverage that a straight line would give. Alpha holds luma.

uniform sampler2D picture;

layout(location = 0) out vec4 smoothed;

float lumaAt(vec2 uv) {
    return textureLod(picture, uv, 0.0).a;
}

void main() {
    vec2 texel = 1.0 / vec2(textureSize(picture, 0));
    vec2 uv = gl_FragCoord.xy * texel;
    vec4 upRight = textureGather(picture, uv + 0.5 * texel, 3);
    vec4 downLeft = textureGather(picture, uv - 0.5 * texel, 3);
    float middle = upRight.w;
    vec2 ahead = upRight.zx;  // the neighbours at +x and +y
    vec2 behind = downLeft.xz;
    float brightest = max(middle, max(max(ahead.x, ahead.y), max(behind.x, behind.y)));
    float contrast = brightest - min(middle, min(min(ahead.x, ahead.y), min(behind.x, behind.y)));
    bool isEdge = contrast > max(0.022, 0.09 * brightest);

    // The edge lies across the axis on which luma bends most, on the side where it changes most.
    vec2 bend =
        2.0 * abs(ahead + behind - 2.0 * middle) + abs(upRight.y - ahead.yx) + abs(downLeft.w - behind.yx);
    bool upright = bend.x > bend.y;
    vec2 sides = upright ? vec2(ahead.x, behind.x) : vec2(ahead.y, behind.y);
    bool facesAhead = abs(sides.x - middle) > abs(sides.y - middle);
    float other = facesAhead ? sides.x : sides.y;
    vec2 across = (upright ? vec2(texel.x, 0.0) : vec2(0.0, texel.y)) * (facesAhead ? 1.0 : -1.0);
    vec2 along = upright ? vec2(0.0, texel.y) : vec2(texel.x, 0.0);

    float onEdge = 0.5 * (middle + other);
    float tolerance = 0.25 * abs(other - middle);
    vec2 reach = vec2(0.0);  // toward each end
    vec2 change = vec2(0.0);
    bvec2 going = bvec2(isEdge);
    for (float stride = 1.0; any(going) && stride < 9.0; stride *= 1.3) {
        reach += vec2(going) * floor(stride);
        change =
            vec2(lumaAt(uv + 0.5 * across + reach.x * along), lumaAt(uv + 0.5 * across - reach.y * along)) -
            onEdge;
        going = bvec2(vec2(going) * step(abs(change), vec2(tolerance)));
    }
    // Only the half of a step that runs out toward the other side's shade is blended.
    float nearerChange = reach.x < reach.y ? change.x : change.y;
    float coverage = nearerChange * (other - middle) > 0.0
                         ? 0.5 - (min(reach.x, reach.y) - 0.5) / max(reach.x + reach.y - 1.0, 1.0)
                         : 0.0;
    // A speck or a hair has no ends to find.
    float alone = abs(0.25 * (ahead.x + ahead.y + behind.x + behind.y) - middle) / max(contrast, 1e-4);
    float shift = isEdge ? max(coverage, 0.55 * alone * alone) : 0.0;
    smoothed = vec4(textureLod(picture, uv + shift * across, 0.0).rgb, 1.0);
}
