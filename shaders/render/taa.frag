// Temporal anti-aliasing, after Brian Karis (2014) and Jorge Jimenez (2016). The history holds the picture as YCoCg
// and the light's visibility as its alpha, so the visibility that is scored goes through all that the picture does.

uniform sampler2D shadowMask;
uniform sampler2D picture;
uniform sampler2D cameraDepth;
uniform sampler2D motionVectors;
uniform sampler2D lastHistory;
uniform mat4 lastClipFromSkyUv;
uniform float frameWeight;  // 1 when there is no history

layout(location = 0) out vec4 history;
layout(location = 1) out float visibility;
#if LIT
layout(location = 2) out vec4 color;
#endif

// A box in these axes fits the colours of a neighbourhood more tightly than one in red, green and blue.
const mat3 yCoCgFromRgb = mat3(0.25, 0.5, -0.25, 0.5, 0.0, 0.5, 0.25, -0.5, -0.25);
const mat3 rgbFromYCoCg = mat3(1.0, 1.0, 1.0, 1.0, 0.0, -1.0, -1.0, 1.0, -1.0);

vec4 currentAt(ivec2 pixel) {
    vec4 current = vec4(0.0, 0.0, 0.0, texelFetch(shadowMask, pixel, 0).r);
#if LIT
    current.rgb = yCoCgFromRgb * texelFetch(picture, pixel, 0).rgb;
#endif
    return current;
}

// A Catmull-Rom filter in five bilinear taps. A bilinear one alone would blur the history with every move.
vec4 historyAt(vec2 uv, vec2 size) {
    vec2 centre = floor(uv * size - 0.5) + 0.5;
    vec2 t = uv * size - centre;
    vec2 before = t * (-0.5 + t * (1.0 - 0.5 * t));
    vec2 next = t * (0.5 + t * (2.0 - 1.5 * t));
    vec2 beyond = t * t * (0.5 * t - 0.5);
    vec2 inner = 1.0 - before - beyond;

    vec2 middle = (centre + next / inner) / size;
    vec2 low = (centre - 1.0) / size;
    vec2 high = (centre + 2.0) / size;
    vec4 arms = vec4(before.x * inner.y, beyond.x * inner.y, inner.x * before.y, inner.x * beyond.y);
    vec4 sum = inner.x * inner.y * textureLod(lastHistory, middle, 0.0) +
               arms.x * textureLod(lastHistory, vec2(low.x, middle.y), 0.0) +
               arms.y * textureLod(lastHistory, vec2(high.x, middle.y), 0.0) +
               arms.z * textureLod(lastHistory, vec2(middle.x, low.y), 0.0) +
               arms.w * textureLod(lastHistory, vec2(middle.x, high.y), 0.0);
    return sum / (inner.x * inner.y + dot(arms, vec4(1.0)));
}

vec2 lastUvOfSky(vec2 uv) {
    vec4 clip = lastClipFromSkyUv * vec4(uv, 1.0, 0.0);
    return clip.w > 0.0 ? 0.5 + 0.5 * clip.xy / clip.w : vec2(-1.0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 size = textureSize(shadowMask, 0);
    vec4 current = currentAt(pixel);

    // An edge moves with the surface in front, so the motion is that of the nearest pixel around.
    vec4 low = current;
    vec4 high = current;
    ivec2 nearest = pixel;
    float nearestDepth = 0.0;
    for (int i = 0; i < 9; ++i) {
        ivec2 beside = clamp(pixel + ivec2(i % 3, i / 3) - 1, ivec2(0), size - 1);
        vec4 value = currentAt(beside);
        low = min(low, value);
        high = max(high, value);
        float depth = texelFetch(cameraDepth, beside, 0).r;
        nearest = depth > nearestDepth ? beside : nearest;
        nearestDepth = max(nearestDepth, depth);
    }
    vec2 uv = gl_FragCoord.xy / vec2(size);
    vec2 lastUv = nearestDepth > 0.0 ? uv + texelFetch(motionVectors, nearest, 0).xy : lastUvOfSky(uv);

    history = current;
    if (frameWeight < 1.0 && lastUv == clamp(lastUv, 0.0, 1.0)) {
        history = mix(clamp(historyAt(lastUv, vec2(size)), low, high), current, frameWeight);
    }
    visibility = history.a;
#if LIT
    color = vec4(rgbFromYCoCg * history.rgb, 1.0);
#endif
}
