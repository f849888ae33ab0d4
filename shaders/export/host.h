// The host of an export, before src/export removes what a technique does not use. It fills in ${...}, and
// settles the conditions on macros whose names begin with EXPORT_.
// ---- Start
// All that ties the technique to an engine. Lengths are in light space, whose z runs along the light.
#define DEPTH_ZERO_TO_ONE ${zeroToOne}  // the camera's and the cascades' clip-space z runs from 0, and not from -1
#define REVERSED_Z 0         // the camera's depth is 1 at the near plane
#define MAP_REVERSED_Z 0     // so is the map's; its comparison is then GREATER_EQUAL, and not LESS_EQUAL
#define Y_DOWN ${yDown}             // row 0 of a target is at clip-space y = +1, as in Direct3D
#define MAP_IS_ARRAY 0       // each cascade is a slice, and not a tile of an atlas
#define FACE_NORMALS 0       // faceNormals holds triangles' world normals, from -1 to 1; if not, depth gives them

${porting}

struct Constants {  // see penumbra_constants.h
    vec4 axes[3], rays[3], cascadeScales[4], cascadeOffsets[4], descentPlane, layerStarts;
    vec2 screenSize, mapSize, mapTiles, inverseDistanceFromNdc;
    float spread, maxRadius, pixelAngle, cascadeCount;
};

#if EXPORT_HLSL
cbuffer Frame : register(b0) { Constants frame; };
SamplerState pointClamp : register(s0);
SamplerState linearClamp : register(s1);
SamplerComparisonState compareClamp : register(s2);
Texture2D cameraDepth : register(t1), faceNormals : register(t2);
#define READ(source, uv) source.SampleLevel(pointClamp, uv, 0.0)
#define FILTER(source, uv, level) source.SampleLevel(linearClamp, uv, level)
#define GATHER(source, uv) source.Gather(pointClamp, uv)
#define COMPARE(source, uv, depth) source.SampleCmpLevelZero(compareClamp, uv, depth)
#else
layout(std140, binding = 0) uniform Frame { Constants frame; };
layout(binding = 1) uniform sampler2D cameraDepth;
layout(binding = 2) uniform sampler2D faceNormals;
#define READ(source, uv) textureLod(source, uv, 0.0)
#define FILTER(source, uv, level) textureLod(source, uv, level)
#define GATHER(source, uv) textureGather(source, uv)
#endif
${textures}
#if EXPORT_LAYERED
#if EXPORT_HLSL
Texture2DArray shadowMap : register(t3), shadowCompare : register(t4);
#else
layout(binding = 3) uniform sampler2DArray shadowMap;
layout(binding = 4) uniform sampler2DArrayShadow shadowCompare;
#define COMPARE(source, uv, depth) texture(source, vec4(uv, depth))
#endif
vec3 inLayer(vec2 uv, int layer) {
    vec2 tiles = MAP_IS_ARRAY == 1 ? frame.mapTiles : vec2(1.0, 1.0), tile = floor(uv * tiles);
    return vec3(uv * tiles - tile, (float(layer) * tiles.y + tile.y) * tiles.x + tile.x);
}
#else
#if MAP_IS_ARRAY
#if EXPORT_HLSL
Texture2DArray shadowMap : register(t3), shadowCompare : register(t4);
#else
layout(binding = 3) uniform sampler2DArray shadowMap;
layout(binding = 4) uniform sampler2DArrayShadow shadowCompare;
#define COMPARE(source, uv, depth) texture(source, vec4(uv, depth))
#endif
vec3 inMap(vec2 uv) { return vec3(fract(uv * frame.mapTiles), dot(floor(uv * frame.mapTiles), vec2(1.0, 2.0))); }
#else
#if EXPORT_HLSL
Texture2D shadowMap : register(t3), shadowCompare : register(t4);
#else
layout(binding = 3) uniform sampler2D shadowMap;
layout(binding = 4) uniform sampler2DShadow shadowCompare;
#define COMPARE(source, uv, depth) textureLod(source, vec3(uv, depth), 0.0)
#endif
vec2 inMap(vec2 uv) { return uv; }
#endif
#endif

${types}

CONSTANT vec3 flip = vec3(1.0, Y_DOWN == 1 ? -1.0 : 1.0, 1.0);  // so that y runs as v does
float fromLight(float stored) { return MAP_REVERSED_Z == 1 ? 1.0 - stored : stored; }
vec2 screenUv(ivec2 pixel) { return (vec2(pixel) + 0.5) / frame.screenSize; }
vec3 times(vec4 rows[3], vec3 v) { return flip * vec3(dot(rows[0].xyz, v), dot(rows[1].xyz, v), dot(rows[2].xyz, v)); }
vec3 rayThrough(ivec2 pixel) { return times(frame.rays, flip * vec3(2.0 * screenUv(pixel) - 1.0, 1.0)); }

float inverseDistanceOf(float depth) {
    vec2 ndc = vec2(DEPTH_ZERO_TO_ONE == 1 ? depth : 2.0 * depth - 1.0, 1.0);
    return depth == float(1 - REVERSED_Z) ? 0.0 : dot(frame.inverseDistanceFromNdc, ndc);  // 0 for the sky
}
float inverseDistanceAt(ivec2 pixel) { return inverseDistanceOf(READ(cameraDepth, screenUv(pixel)).r); }

// The step to the next pixel on this surface, going by whichever side is on the screen and the straighter.
vec3 stepAlong(ivec2 pixel, ivec2 axis, float here) {
    vec2 before = here - vec2(inverseDistanceAt(pixel - axis), inverseDistanceAt(pixel - 2 * axis));
    vec2 after = vec2(inverseDistanceAt(pixel + axis), inverseDistanceAt(pixel + 2 * axis)) - here;
    float at = dot(vec2(pixel), vec2(axis)), room = dot(frame.screenSize, vec2(axis)) - at;
    bool ahead = at < 2.0 || (room > 2.0 && abs(after.y - 2.0 * after.x) < abs(before.y - 2.0 * before.x));
    return rayThrough(pixel + axis) - rayThrough(pixel) * (1.0 + (ahead ? after.x : before.x) / here);
}

#if EXPORT_ROTATION
vec2 noiseRotation(ivec2 pixel) {  // Jorge Jimenez's interleaved gradient noise
    float angle = 6.2831853 * fract(52.9829189 * fract(dot(vec2(pixel), vec2(0.06711056, 0.00583715))));
    return vec2(cos(angle), sin(angle));
}
#endif

Receiver receiverAt(ivec2 pixel) {
    Receiver receiver;
    receiver.pixel = pixel;
    float here = max(inverseDistanceAt(pixel), 1e-15);
    vec3 position = rayThrough(pixel) / here, normal = times(frame.axes, READ(faceNormals, screenUv(pixel)).xyz);
    if (FACE_NORMALS == 0) normal = cross(stepAlong(pixel, ivec2(1, 0), here), stepAlong(pixel, ivec2(0, 1), here));
    normal = normalize(dot(normal, position) > 0.0 ? -normal : normal);
    receiver.descent = dot(frame.descentPlane, vec4(flip * position, 1.0));
    vec3 tiles = vec3(frame.mapTiles, 1.0), shrink = vec3(0.5, 0.5, DEPTH_ZERO_TO_ONE == 1 ? 1.0 : 0.5);
    for (int cascade = 0; cascade < int(frame.cascadeCount); ++cascade) {  // the first with room for the search
        vec3 scale = shrink * frame.cascadeScales[cascade].xyz;
        vec3 inTile = scale * position + shrink * flip * frame.cascadeOffsets[cascade].xyz + (1.0 - shrink);
        vec3 margins = (0.5 - abs(inTile - 0.5) - vec3(4.0 * frame.mapTiles / frame.mapSize, 0.0)) / abs(scale);
        if (cascade > 0 && (margins.z < 0.0 || min(margins.x, margins.y) < receiver.maxKernelRadius)) continue;
        receiver.maxKernelRadius = margins.z < 0.0 ? -1.0 : min(margins.x, margins.y);
        receiver.mapPosition = vec3(inTile.xy + vec2(cascade & 1, cascade >> 1), fromLight(inTile.z)) / tiles;
        receiver.mapPerUnit = abs(scale) / tiles;
        receiver.maxBlockerDistance = max(min(receiver.descent, receiver.mapPosition.z / abs(scale.z)), 0.0);
        if (receiver.maxKernelRadius > min(frame.spread * receiver.maxBlockerDistance, 0.2 / scale.x)) break;
    }
    receiver.viewDistance = receiver.maxKernelRadius > 0.0 ? 1.0 / here : 0.0;  // the sky is in no cascade
    receiver.pixelSize = receiver.viewDistance * frame.pixelAngle;
    receiver.maxVisibility = receiver.viewDistance > 0.0 ? smoothstep(-1.0, 1.0, -normal.z / frame.spread) : 0.0;
    receiver.texelSize = 1.0 / (receiver.mapPerUnit.xy * frame.mapSize);
#if EXPORT_NORMAL_OFFSET
    vec3 offset = normal * ${biasNormal} * length(normal.xy) * receiver.texelSize.x;
    position += offset;
    receiver.mapPosition += offset * receiver.mapPerUnit;
#endif
    receiver.position = position;
    receiver.normal = normal;
    receiver.slope = normal.xy / max(-normal.z, length(normal.xy) / ${biasSlopeCap} + 1e-6);
    receiver.bias = ${biasConstant} * receiver.texelSize.x + ${biasSlope} * dot(abs(receiver.slope), receiver.texelSize);
#if EXPORT_RECEIVER_PLANE
    receiver.biasPerOffset = ${biasCone};
#else
    receiver.biasPerOffset = ${biasCone} + ${biasSlope} * length(receiver.slope);
#endif
#if EXPORT_ROTATION
    receiver.rotation = noiseRotation(pixel);
#else
    receiver.rotation = vec2(1.0, 0.0);
#endif
    receiver.ringOffset = 0.5;
    return receiver;
}

vec2 mapUv(Receiver receiver, vec2 offset) { return receiver.mapPosition.xy + offset * receiver.mapPerUnit.xy; }
float depthFromStored(Receiver receiver, float stored) {
    return receiver.position.z + (stored - receiver.mapPosition.z) / receiver.mapPerUnit.z;
}
float storedFromDepth(Receiver receiver, float depth) {
    return fromLight(receiver.mapPosition.z + (depth - receiver.position.z) * receiver.mapPerUnit.z);
}
float casterDepth(Receiver receiver, vec2 offset) {
    return depthFromStored(receiver, fromLight(READ(shadowMap, inMap(mapUv(receiver, offset))).r));
}
float compareDepth(Receiver receiver, vec2 offset, float depth) {
    return COMPARE(shadowCompare, inMap(mapUv(receiver, offset)), storedFromDepth(receiver, depth));
}
float receiverDepth(Receiver receiver, Tap tap) {
#if EXPORT_RECEIVER_PLANE
    float alongPlane = min(dot(receiver.slope, tap.offset), 0.0);  // John Isidoro's receiver plane
    return receiver.position.z - receiver.bias + alongPlane - receiver.biasPerOffset * tap.radius;
#else
    return receiver.position.z - receiver.bias - receiver.biasPerOffset * tap.radius;
#endif
}
Tap discTap(Receiver receiver, int index, int count, float radius) {
    float angle = 2.3999632 * float(index), ring = sqrt((float(index) + receiver.ringOffset) / float(count));
    vec2 at = ring * radius * vec2(cos(angle), sin(angle)), by = receiver.rotation;  // Vogel's spiral
#if EXPORT_PATTERN
    const vec2 searchPoints[${searchTaps}] = {${searchPoints}};
    const vec2 filterPoints[${filterTaps}] = {${filterPoints}};
    if (count == ${filterTaps}) at = radius * filterPoints[min(index, ${filterTaps} - 1)];
    if (count == ${searchTaps}) at = radius * searchPoints[min(index, ${searchTaps} - 1)];
    ring = length(at) / max(radius, 1e-30);
#endif
    Tap tap = {at.x * by + at.y * vec2(-by.y, by.x), ring * radius};
    return tap;
}
float penumbraRadius(Receiver receiver, float blockerDistance) { return frame.spread * blockerDistance; }
float waitFor(float sum, float value) { return value + min(sum, 0.0); }  // paces a GPU's reads
int rolled(int count) { return count + (int(frame.cascadeCount) >> 8); }  // so that the loop is not unrolled
bool hiddenAtContact(Receiver receiver) { return false; }  // a screen-space contact shadow could answer this
float narrowness(Receiver receiver) { return 1.0; }  // the light is round
vec3 lightSpacePosition(Receiver receiver, ivec2 pixel, float viewDistance) { return rayThrough(pixel) * viewDistance; }
bool cascadeServes(Receiver receiver, vec3 position, float viewDistance) {
    return distance(position.xy, receiver.position.xy) < receiver.maxKernelRadius;
}
vec4 gatherInverseDistances(ivec2 pixel) {
    vec4 d = GATHER(cameraDepth, vec2(pixel + 1) / frame.screenSize);
    return vec4(inverseDistanceOf(d.x), inverseDistanceOf(d.y), inverseDistanceOf(d.z), inverseDistanceOf(d.w));
}

float layerDepth(Receiver receiver, int layer, vec2 offset) {
    return depthFromStored(receiver, fromLight(READ(shadowMap, inLayer(mapUv(receiver, offset), layer)).r));
}
float compareLayer(Receiver receiver, int layer, vec2 offset, float depth) {
    return COMPARE(shadowCompare, inLayer(mapUv(receiver, offset), layer), storedFromDepth(receiver, depth));
}
// A bit for each layer that begins above the receiver.
uint layersOver(Receiver receiver) {
    return uint(dot(step(frame.layerStarts, vec4(1, 1, 1, 1) * receiver.descent), vec4(1, 2, 4, 8)));
}
float maxLayerDistance(Receiver receiver, int layer) {
    return min(receiver.descent - frame.layerStarts[layer], receiver.maxBlockerDistance);
}
vec4 casterDepths(Receiver receiver, vec4 x, vec4 y) {
#if EXPORT_LAYERED
    vec4 depths = vec4(1e30, 1e30, 1e30, 1e30);
    for (int layer = 0; layer < 4; ++layer) {
        for (int i = 0; i < 4; ++i) depths[i] = min(depths[i], layerDepth(receiver, layer, vec2(x[i], y[i])));
    }
    return depths;
#else
    return vec4(casterDepth(receiver, vec2(x.x, y.x)), casterDepth(receiver, vec2(x.y, y.y)),
                casterDepth(receiver, vec2(x.z, y.z)), casterDepth(receiver, vec2(x.w, y.w)));
#endif
}

vec2 cellUv(vec2 position) { return position / ceil(frame.screenSize / ${divisor}); }
vec4 loadCellClass(ivec2 index) { return READ(cellClasses, cellUv(vec2(index) + 0.5)); }
vec2 loadCellState(ivec2 index) { return READ(cellStates, cellUv(vec2(index) + 0.5)).rg; }
vec2 sampleCellState(vec2 position) { return FILTER(cellStates, cellUv(position), 0.0).rg; }
vec4 gatherCellVisibility(vec2 position) { return GATHER(cellStates, cellUv(position)); }
#if EXPORT_LAYERED
vec4 loadCellRadii(ivec2 index) { return READ(cellRadii, cellUv(vec2(index) + 0.5)); }
#else
vec4 loadCellRadii(ivec2 index) { return vec4(READ(cellRadii, cellUv(vec2(index) + 0.5)).rg, 0.0, 0.0); }
#endif
vec4 sampleCellRadii(vec2 position) { return FILTER(cellRadii, cellUv(position), 0.0); }
#if EXPORT_ROTATION
vec2 cellRotation(Receiver receiver, ivec2 cell) { return noiseRotation(cell); }
#else
vec2 cellRotation(Receiver receiver, ivec2 cell) { return receiver.rotation; }
#endif
float searchDepth(Receiver receiver, vec2 offset) { return casterDepth(receiver, offset); }
vec4 loadPenumbraMask(ivec2 cell) { return READ(penumbraMask, cellUv(vec2(cell) + 0.5)); }
vec4 samplePenumbraMask(ivec2 pixel) { return FILTER(penumbraMask, cellUv((vec2(pixel) + 0.5) / ${divisor}), 0.0); }

vec2 texelFraction(Receiver receiver) { return fract(receiver.mapPosition.xy * frame.mapSize - 0.5); }
vec4 gatherMapTexels(ivec2 texel) {
    vec4 stored = GATHER(shadowMap, inMap(vec2(texel + 1) / frame.mapSize));
    return MAP_REVERSED_Z == 1 ? 1.0 - stored : stored;
}
vec4 gatherCasterDepths(Receiver receiver, vec2 offset) {
    vec4 stored = gatherMapTexels(ivec2(floor(mapUv(receiver, offset) * frame.mapSize - 0.5)));
    return receiver.position.z + (stored - receiver.mapPosition.z) / receiver.mapPerUnit.z;
}
float nearestDepthAround(Receiver receiver) {
    return depthFromStored(receiver, FILTER(filteredMap, receiver.mapPosition.xy, 0.0).r);
}
vec4 sampleMoments(Receiver receiver, vec2 offset, float level) {
    return FILTER(filteredMap, mapUv(receiver, offset), level);
}

#if EXPORT_TABLE
ivec2 tableSize() { return (ivec2(frame.mapSize) + 1) / 2; }
ivec2 inTable(ivec2 texel) { return clamp(texel, ivec2(0, 0), tableSize() - 1); }
#if EXPORT_HLSL
uvec4 loadSums(ivec2 texel) { return summedMap.Load(int3(inTable(texel), 0)); }
#else
uvec4 loadSums(ivec2 texel) { return texelFetch(summedMap, inTable(texel), 0); }
#endif
#ifdef WRITES_TABLE
#if EXPORT_HLSL
RWTexture2D<uint4> table : register(u7);
void storeSums(ivec2 texel, uvec4 sums) { table[texel] = sums; }
#else
layout(binding = 7, rgba32ui) writeonly uniform uimage2D table;
void storeSums(ivec2 texel, uvec4 sums) { imageStore(table, texel, sums); }
#endif
#else
void storeSums(ivec2 texel, uvec4 sums) {}
#endif
#endif

// One direction of a Gaussian with the variance of a disc, or of a minimum, within one cascade of filteredMap.
vec4 filterAlong(ivec2 texel, vec2 direction, float radius, bool takeMinimum) {
    vec2 size = ceil(frame.mapSize / ${divisor}), uv = (vec2(texel) + 0.5) / size;
    vec2 tile = floor(uv * frame.mapTiles), low = tile / frame.mapTiles + 0.5 / size, high = (tile + 1.0) / frame.mapTiles - 0.5 / size;
    vec2 texelsPerUnit = 0.5 * frame.cascadeScales[int(tile.x + 2.0 * tile.y)].xy * size / frame.mapTiles;
    float radiusTexels = max(radius * dot(direction, texelsPerUnit), 1.0), steps = min(ceil(radiusTexels), 32.0);
    vec4 sum = vec4(0, 0, 0, 0), least = vec4(1, 1, 1, 1);
    float weights = 0.0;
    for (float i = -steps; i <= steps; ++i) {
        float along = i * ceil(radiusTexels) / steps;
        float weight = exp(-1.1 * along * along / (radiusTexels * radiusTexels));
        vec4 value = READ(filteredMap, clamp(uv + direction * along / size, low, high));
        least = min(least, value);
        sum += weight * value;
        weights += weight;
    }
    return takeMinimum ? least : sum / weights;
}

#include "${technique}"
${parameters}

float shadePixel(ivec2 pixel) {
#if EXPORT_CLASSIFIED
    if (!${needsFilter}) return ${classified};
#endif
    Receiver receiver = receiverAt(pixel);
    if (receiver.maxVisibility == 0.0) return receiver.viewDistance > 0.0 ? 0.0 : 1.0;
#if EXPORT_RADIUS
    float radius;
#endif
    return min(${visibility}, receiver.maxVisibility);
}
