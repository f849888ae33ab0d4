// What GLSL and HLSL write differently.
// READ takes the nearest texel and FILTER interpolates; both clamp to the edge.

#if HLSL
SamplerState pointClamp : register(s0);
SamplerState linearClamp : register(s1);
SamplerComparisonState compareClamp : register(s2);

#define READ(source, uv, level) source.SampleLevel(pointClamp, uv, level)
#define FILTER(source, uv, level) source.SampleLevel(linearClamp, uv, level)
#define GATHER(source, uv) source.Gather(pointClamp, uv)
#define LOAD(source, texel) source.Load(int3(texel, 0))
#define STORE(image, texel, value) image[texel] = (value)
#define GROUP_BARRIER() GroupMemoryBarrierWithGroupSync()
#define ATOMIC_ADD(word, amount, before) InterlockedAdd(word, amount, before)
#define ATOMIC_MAX(word, value) InterlockedMax(word, value)
#define ATOMIC_OR(word, bits) InterlockedOr(word, bits)
#else
#define READ(source, uv, level) textureLod(source, uv, level)
#define FILTER(source, uv, level) textureLod(source, uv, level)
#define GATHER(source, uv) textureGather(source, uv)
#define LOAD(source, texel) texelFetch(source, texel, 0)
#define STORE(image, texel, value) imageStore(image, texel, value)
#define GROUP_BARRIER() barrier()
#define ATOMIC_ADD(word, amount, before) before = atomicAdd(word, amount)
#define ATOMIC_MAX(word, value) atomicMax(word, value)
#define ATOMIC_OR(word, bits) atomicOr(word, bits)
#endif

#if HLSL
#define BUFFER_ITEM(source, index) source[index]
#else
#if PN_WEBGPU
#define BUFFER_ITEM(source, index) source[index]
#else
#define BUFFER_ITEM(source, index) texelFetch(source, int(index))
#endif
#endif

// Gathers the 2x2 words around a corner, which is given in texels.
#if PN_WEBGPU
#define WORD_AT(source, texel, size) LOAD(source, clamp(ivec2(texel), ivec2(0), ivec2(size) - 1)).r
#define GATHER_WORDS(source, corner, size) uvec4(WORD_AT(source, corner - vec2(1.0, 0.0), size), WORD_AT(source, corner, size), WORD_AT(source, corner - vec2(0.0, 1.0), size), WORD_AT(source, corner - 1.0, size))
#else
#define GATHER_WORDS(source, corner, size) GATHER(source, corner / vec2(size))
#endif

vec4 splat(float value) {
    return vec4(value, value, value, value);
}

// Where in its 2x2 texels each component of a gather lies.
ivec2 gatherOffset(int component) {
    return ivec2(component == 1 || component == 2 ? 1 : 0, component < 2 ? 1 : 0);
}

// The weights of the four values of a gather.
vec4 bilinearWeights(vec2 fraction) {
    vec2 rest = 1.0 - fraction;
    return vec4(rest.x * fraction.y, fraction.x * fraction.y, fraction.x * rest.y, rest.x * rest.y);
}

// Interpolates the four values of a gather.
float bilinear(vec4 values, vec2 fraction) {
    float lower = mix(values.w, values.z, fraction.x);
    float upper = mix(values.x, values.y, fraction.x);
    return mix(lower, upper, fraction.y);
}
