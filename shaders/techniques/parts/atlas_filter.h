// One direction of a separable filter over a reduced copy of the map. It is as wide in the world in every cascade.

// A wider filter takes longer strides.
const float maxFilterSteps = 32.0;
// Cut off at the radius, a Gaussian with this exponent there has the variance of a disc.
const float edgeExponent = 1.1;

// A Gaussian, or the minimum. `divisor` is the copy's, and `radius` is in light space.
vec4 filterAtlas(ivec2 texel, int divisor, vec2 direction, float radius, bool takeMinimum) {
    vec2 size = vec2(mapSizeOver(divisor));
    vec2 uv = (vec2(texel) + 0.5) / size;
    vec2 tile = floor(uv * frame.mapTiles);
    vec2 leastUv = tile / frame.mapTiles + 0.5 / size;
    vec2 greatestUv = (tile + 1.0) / frame.mapTiles - 0.5 / size;

    vec2 texelsPerUnit = size / (map.cascades[cascadeOfTile(tile)].texelSize * frame.mapSize);
    float radiusTexels = max(radius * dot(direction, texelsPerUnit), 1.0);
    float steps = min(ceil(radiusTexels), maxFilterSteps);
    float stride = ceil(radiusTexels) / steps;

    vec4 least = READ(filteredMap, uv, 0.0);
    vec4 sum = least;
    float weights = 1.0;
    for (float i = 1.0; i <= steps; ++i) {
        vec2 offset = direction * i * stride / size;
        vec4 before = READ(filteredMap, clamp(uv - offset, leastUv, greatestUv), 0.0);
        vec4 after = READ(filteredMap, clamp(uv + offset, leastUv, greatestUv), 0.0);
        float along = i * stride / radiusTexels;
        float weight = exp(-edgeExponent * along * along);
        least = min(least, min(before, after));
        sum += weight * (before + after);
        weights += 2.0 * weight;
    }
    return takeMinimum ? least : sum / weights;
}
