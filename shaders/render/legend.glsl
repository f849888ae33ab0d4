// A caption and a colour bar at the foot of the picture.

uniform sampler2D legend;  // red is ink, green marks the bar, and blue is the place along it
uniform int legendScale;

// The view's colour for a place along the bar, from 0 to 1.
vec3 barColor(float place);

vec3 underLegend(vec3 color, int screenWidth) {
    ivec2 size = textureSize(legend, 0) * legendScale;
    ivec2 inLegend = ivec2(gl_FragCoord.xy) - ivec2((screenWidth - size.x) / 2, 6 * legendScale);
    if (any(lessThan(inLegend, ivec2(0))) || any(greaterThanEqual(inLegend, size))) return color;
    vec3 texel = texelFetch(legend, inLegend / legendScale, 0).rgb;
    return texel.g > 0.5 ? barColor(texel.b) : vec3(0.03 + 0.9 * texel.r);
}
