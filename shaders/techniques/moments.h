// Moment soft shadow mapping (Peters and Klein, 2015; Peters, Muenstermann, Wetzstein and Klein, 2016).
//
//   shadow map --> [sumRowsPass] --> [sumColumnsPass] --> summed-area table of four moments, 1/2 x 1/2
//                                                      |
//                                 [visibility, each pixel] --> mask
//                                   1. rebuild the depths in the search's square, and take the blockers' mean
//                                   2. rebuild those in the penumbra's square, and add up the blockers
//
// A square of any size takes sixteen reads, so the cost does not grow with the light.

// Sums wrap around, and their differences are still right while a square's own sum fits in 32 bits. So the
// largest square, in texels of the table, sets the precision.
const float maxHalfSide = 62.0;
const float fixedPointOne = 262143.0;
// Moments are pulled this far toward those of a valid distribution, since rounding can leave them invalid.
const float momentBias = 5e-6;
// Four moments leave a little light behind overlapping blockers. This much is cut off.
const float leakCutOff = 0.02;
// A square has the variance of a disc when half its side is this fraction of the radius.
const float squarePerDisc = 0.866;
// With more of the first square blocked than this, a pixel is dark.
const float umbraFraction = 0.99;
// Rounding leaves stray weights of about this size, which must not pass for a blocker.
const float strayFraction = 1e-3;

// Depth runs from -1 to 1. The authors' rotation of its four powers fills the unit cube, and so rounds best.
vec4 encodeMoments(float stored) {
    float z = 2.0 * stored - 1.0, z2 = z * z;
    return vec4(0.5 + z * (1.5 - 2.0 * z2), 4.0 * z2 * (1.0 - z2), 0.5 + z * (0.8660254 - 0.3849002 * z2),
                0.5 * z2 * (1.0 + z2));
}

vec4 decodeMoments(vec4 encoded) {
    vec2 odd = encoded.xz - 0.5;
    vec4 moments = vec4(1.7320508 * odd.y - odd.x / 3.0, encoded.w + 0.125 * encoded.y,
                        1.2990381 * odd.y - 0.75 * odd.x, encoded.w - 0.125 * encoded.y);
    return mix(moments, vec4(0.0, 0.628, 0.0, 0.628), momentBias);
}

ivec2 tableSize() {
    return mapSizeOver(2);
}

// The last pass's sums, clamped to the edge.
uvec4 loadSums(ivec2 texel) {
    return LOAD(summedMap, clampedTo(tableSize(), texel));
}

// One invocation walks along each row.
void sumRowsPass(ivec2 invocation) {
    int row = invocation.x;
    if (row >= tableSize().y) return;
    uvec4 sums = uvec4(0u);
    for (int x = 0; x < tableSize().x; ++x) {
        vec4 depths = gatherMap(2 * ivec2(x, row), 0);
        vec4 sum = vec4(0.0);
        for (int i = 0; i < 4; ++i) sum += encodeMoments(depths[i]);
        sums += uvec4(0.25 * fixedPointOne * sum + 0.5);
        STORE(tableImage, ivec2(x, row), sums);
    }
}

void sumColumnsPass(ivec2 invocation) {
    int column = invocation.x;
    if (column >= tableSize().x) return;
    uvec4 sums = uvec4(0u);
    for (int y = 0; y < tableSize().y; ++y) {
        sums += loadSums(ivec2(column, y));
        STORE(tableImage, ivec2(column, y), sums);
    }
}

// Of a row of the table: the sums from column x[0] to each of the other three.
void loadSpans(ivec4 x, int y, out uvec4 spans[3]) {
    uvec4 first = loadSums(ivec2(x[0], y));
    for (int i = 0; i < 3; ++i) spans[i] = loadSums(ivec2(x[i + 1], y)) - first;
}

// The mean over a square around the receiver. Its edges cut through texels, so each corner is interpolated,
// but only once the integers have been subtracted.
vec4 momentsAround(Receiver receiver, float halfSide) {
    vec2 halfSides = clamp(0.5 * halfSide / receiver.texelSize, 0.5, maxHalfSide);
    vec2 centre = receiver.mapPosition.xy / (2.0 * receiver.mapPerUnit.xy * receiver.texelSize) - 1.0;
    vec4 corners = vec4(centre - halfSides, centre + halfSides), cuts = fract(corners);
    ivec4 x = ivec4(floor(corners.xxzz)) + ivec4(0, 1, 0, 1), y = ivec4(floor(corners.yyww)) + ivec4(0, 1, 0, 1);
    vec3 across = vec3(-cuts.x, 1.0 - cuts.z, cuts.z), down = vec3(-cuts.y, 1.0 - cuts.w, cuts.w);
    uvec4 first[3], spans[3];
    loadSpans(x, y[0], first);
    vec4 sum = vec4(0.0, 0.0, 0.0, 0.0);
    for (int row = 0; row < rolled(3); ++row) {
        loadSpans(x, y[row + 1], spans);
        for (int i = 0; i < 3; ++i) sum += across[i] * down[row] * vec4(spans[i] - first[i]);
    }
    return decodeMoments(sum / (4.0 * halfSides.x * halfSides.y * fixedPointOne));
}

// Three depths, one of them `z`, have these moments and the least possible weight before `z`: the Hamburger
// moment problem. Returns that weight, and its sum of distances from `z`.
vec2 blockersBefore(vec4 moments, float z) {
    // The other two are the roots of a quadratic, which a Cholesky factorisation of the Hankel matrix gives.
    // Over a few texels, rounding can still take a pivot below what the bias gave it, which would leave specks.
    float variance = max(moments.y - moments.x * moments.x, 0.5 * momentBias);
    float skew = moments.z - moments.x * moments.y, slope = skew / variance;
    float pivot = max(moments.w - moments.y * moments.y - slope * skew, 0.5 * momentBias);
    float c2 = (z * z - moments.y - slope * (z - moments.x)) / pivot;
    float c1 = (z - moments.x) / variance - slope * c2, c0 = 1.0 - c1 * moments.x - c2 * moments.y;
    float middle = -0.5 * c1 / c2, gap = sqrt(max(middle * middle - c0 / c2, 1e-12));
    vec2 depths = middle + vec2(-gap, gap);
    vec2 weights = (moments.y - moments.x * (z + depths.yx) + z * depths.yx) / ((depths - z) * (depths - depths.yx));
    weights = vec2(depths.x < z ? weights.x : 0.0, depths.y < z ? weights.y : 0.0);
    return vec2(clamp(weights.x + weights.y, 0.0, 1.0), dot(weights, z - depths));
}

// The bound forgives a little of the receiver's own slope.
const float spannedFraction = 0.6;

// The fraction of the square that is blocked, and the blockers' mean distance.
vec2 blockersAround(Receiver receiver, float radius) {
    // One depth serves the whole square, so the bias must span most of it.
    float halfSide = squarePerDisc * radius;
    float bias = receiver.bias + spannedFraction * halfSide * (abs(receiver.slope.x) + abs(receiver.slope.y));
    float z = 2.0 * (receiver.mapPosition.z - bias * receiver.mapPerUnit.z) - 1.0;
    vec2 blockers = blockersBefore(momentsAround(receiver, halfSide), z);
    return vec2(blockers.x, bias + 0.5 * blockers.y / ((blockers.x + strayFraction) * receiver.mapPerUnit.z));
}

float visibility(Receiver receiver) {
    float radius = min(frame.spread * receiver.maxBlockerDistance, receiver.maxKernelRadius);
    vec2 blockers = blockersAround(receiver, radius);
#if EARLY_OUT
    if (blockers.x > umbraFraction) return 0.0;
#endif
    // The search's bias hides near blockers, so one that finds nothing leaves a radius for a blocker at the bias.
    radius = min(radius, frame.spread * blockers.y);
    shownPenumbra = radius;
    return clamp(1.0 - blockersAround(receiver, radius).x / (1.0 - leakCutOff), 0.0, 1.0);
}
