// Step 6. Fits each cascade around its receivers and their kernels, and places its layers.
#include "builder.glsl"
#include "share_atlas.glsl"

layout(local_size_x = LAMP == 1 ? MAX_LAMP_CASCADES : MAX_CASCADES) in;

// Stable sizes step by 19%, and shrink only when three steps too large. A jump of the camera starts afresh.
const float sizesPerOctave = 13.0 * 0.30103;
const float shrinkHysteresis = 1.7;
// Thin things far away come and go with each frame, so a size must have been too large for this many in a row.
const float framesBeforeShrinking = 20.0;
// Centres move this many texels at a time, so that reduced copies of the map hold still as well.
const float snapTexels = 4.0;
// Sixteen bits then resolve half a texel. What lies farther from the receivers is flattened, but only under a
// light that is next to a point: a wider one needs its distances, and has widened the texels to hold its kernels.
const float maxLayeredRangeTexels = 32768.0;
const float pointLikeSpread = 0.001;

// A filter of one width reads the ground around its receiver, which may slope this steeply.
const float steepestKernel = 8.0;

// Texels may be this much finer than is wanted, where the atlas has the room, before they step.
const float growthHysteresis = 1.3;

vec2 steppedUp(vec2 size) {
    return exp2(ceil(log2(size) * sizesPerOctave) / sizesPerOctave);
}

// No size under `needed` will do, and there is no use for one under `wanted`.
vec2 stableSize(vec2 needed, vec2 wanted, vec2 previous, inout float framesTooLarge) {
    const float oneStep = exp2(1.0 / sizesPerOctave);
    vec2 aim = max(needed, wanted * inversesqrt(oneStep));
    bool tooLarge = builder.hasHistory != 0 && any(greaterThan(previous, shrinkHysteresis * aim));
    framesTooLarge = tooLarge ? framesTooLarge + 1.0 : 0.0;
    if (builder.hasHistory == 0 || any(greaterThan(abs(log2(previous / aim)), vec2(1.0)))) return steppedUp(aim);
    // What has just outgrown its size is likely to go on growing, so it gets a step to spare.
    vec2 next = steppedUp(max(needed * oneStep, aim));
    bvec2 outgrown = lessThan(previous, max(needed, wanted / growthHysteresis));
    if (any(outgrown)) return mix(previous, next, outgrown);
    return framesTooLarge >= framesBeforeShrinking ? next : previous;
}

vec2 snapped(vec2 position, vec2 origin, vec2 texel) {
    return origin + round((position - origin) / (snapTexels * texel)) * snapTexels * texel;
}

// A pivot may lie this fraction of the receivers' diagonal from their middle.
const float pivotReach = 0.125;
// Three to a decade, so that a scene in centimetres gets the same pivots as in metres.
const float spacingsPerOctave = 3.0 * 0.30103;

// As the sun turns, texels crawl over a caster in proportion to its distance from the pivot, and sharp shadows have
// theirs among the receivers. A new pivot lies on the last one's grid, so nothing pops.
vec3 pivotAmong(Box receivers, vec2 texel, vec3 previous) {
    mat3 lightFromWorld = mat3(builder.affineFromWorld);
    vec3 middle = 0.5 * (receivers.low.xyz + receivers.high.xyz);
    float reach = pivotReach * distance(receivers.low.xyz, receivers.high.xyz);
    if (builder.hasHistory == 0) {
        // Round coordinates give neighbouring views the same one.
        float spacing = exp2(floor(log2(reach) * spacingsPerOctave) / spacingsPerOctave);
        return round(middle * lightFromWorld / spacing) * spacing;
    }
    vec3 last = lightFromWorld * previous;
    return distance(last, middle) <= reach ? previous : vec3(snapped(middle.xy, last.xy, texel), middle.z) * lightFromWorld;
}

#if LAYERED_MAP
// Each band of blockers is sampled at its own offset, so a wall cut cleanly in two would let light through the cut.
// So where casters may cross a cut, a layer runs on through this fraction of the next,
const float layerOverlap = 0.15;
// or if it is more, as far as a wall this steep to the light falls across a penumbra's radius.
const float steepestCutWall = 4.0;

uvec2 layerBins;
// For each layer: 1 if casters lie on both sides of its lower cut, and otherwise 0.
vec4 cutIsCrossed;

// The highest bin that holds a caster, from this one down; -1 if there is none.
int highestCasterBin(int from) {
    int upper = from < 32 ? -1 : findMSB(layerBins.y & (~0u >> (63 - from)));
    return upper >= 0 ? 32 + upper : from < 0 ? -1 : findMSB(layerBins.x & (~0u >> max(31 - from, 0)));
}

// Covers the casters from the top with slabs of this many bins, and says whether the layers sufficed.
bool cover(int cascade, int width, out vec4 starts) {
    starts = vec4(-huge, huge, huge, huge);
    cutIsCrossed = vec4(0.0);
    int top = highestCasterBin(layerBinCount - 1);
    for (int layer = 1; layer < MAP_LAYERS; ++layer) {
        top = highestCasterBin(top - width);
        if (top < 0) continue;
        starts[layer] = descentOfLayerBin(cascade, float(top + 1));
        cutIsCrossed[layer - 1] = highestCasterBin(top + 1) > top ? 1.0 : 0.0;
    }
    return highestCasterBin(top - width) < 0;
}

// The thinnest slabs that hold every caster. Empty space takes none. Even a thin sheet can lie in two bins, and if
// that split it in one cascade and not in the next, their layers would hold different casters at the seam.
vec4 placeLayers(int cascade) {
    layerBins = uvec2(work.cascades[cascade].layerBins[0], work.cascades[cascade].layerBins[1]);
    vec4 starts;
    for (int width = 2; !cover(cascade, width, starts); ++width) continue;
    return starts;
}
#endif

void main() {
    int cascade = int(gl_LocalInvocationIndex);
    Box receivers = work.cascades[cascade].receivers;
    Box box = united(receivers, unordered(work.cascades[cascade].kernels));
    Room room = work.cascades[cascade].room;
    vec2 extent = extentOf(box) + 2.0 * builder.kernelRadius;
    const float borders = 2.0 * MAP_BORDER_TEXELS + snapTexels;
    vec2 texel = extent / (room.wanted - borders);
    if (builder.isStable != 0) {
        vec2 previous = fitted.cascades[cascade].texelSize;
        vec2 needed = extent / (room.largest - borders);
        float framesTooLarge = pivots[cascade].w;
        texel = stableSize(needed * builder.tileSize, texel * builder.tileSize, previous * builder.tileSize, framesTooLarge) / builder.tileSize;
        pivots[cascade].w = framesTooLarge;
    }
    vec2 size = SHARED_ATLAS == 1 ? min(ceil((extent / texel + borders) / tileAlignment) * tileAlignment, room.largest) : room.largest;
    if (SHARED_ATLAS == 1 && cascade >= work.cascadesInUse) size = vec2(0.0);
    fitted.cascades[cascade].tileSize = size;
    fitted.cascades[cascade].tileCentre = room.corner + 0.5 * size;
    vec3 pivot = LAMP == 1 ? vec3(0.0) : pivotAmong(receivers, texel, pivots[cascade].xyz);
    vec2 origin = (mat3(builder.affineFromWorld) * pivot).xy;
    pivots[cascade].xyz = pivot;
    fitted.cascades[cascade].centre = snapped(0.5 * (box.low.xy + box.high.xy), origin, texel) + builder.jitter * texel;
    fitted.cascades[cascade].texelSize = texel;

    float longer = max(texel.x, texel.y);
    fitted.cascades[cascade].biasTexel = max(longer, expectedTexel(cascade));
    float margin = steepestKernel * builder.kernelRadius + 2.0 * MAP_BORDER_TEXELS * longer;
    float nearZ = box.low.z - margin;
#if LAYERED_MAP
    nearZ = max(nearZ, receivers.low.z - maxLayeredRangeTexels * longer * (1.0 + frame.spread / pointLikeSpread));
    vec4 starts = placeLayers(cascade);
    float bottom = receivers.high.w + margin;
    vec4 ends = min(vec4(starts.yzw, huge), bottom);
    fitted.cascades[cascade].layerStarts = starts;
    vec4 overlaps = layerOverlap * (vec4(ends.yzw, bottom) - ends);
    for (int layer = 0; layer < MAP_LAYERS; ++layer) {
        float fall = steepestCutWall * frame.spread * magnificationAt(ends[layer]);
        overlaps[layer] = max(overlaps[layer], min(fall, 1.0) * (bottom - ends[layer]));
    }
    fitted.cascades[cascade].layerEnds = ends + cutIsCrossed * overlaps;
#endif
    fitted.cascades[cascade].highestCaster = box.low.w;
    fitted.cascades[cascade].nearZ = nearZ;
    fitted.cascades[cascade].depthRange = receivers.high.z + margin - nearZ;
}
