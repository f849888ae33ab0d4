// Tracing through the tree that penumbra_ray_tree.h builds, which also describes its layout. The passes call only
// castRay() and mayCastMore(), at the end.

#if HLSL
#if PN_WEBGPU
StructuredBuffer<uint4> rayTree : register(t6);
#else
Buffer<uint4> rayTree : register(t6);
#endif
#else
#if PN_WEBGPU
layout(std430, binding = 6) readonly buffer RayTreeBlock {
    uvec4 rayTree[];
};
#else
layout(binding = 6) uniform usamplerBuffer rayTree;
#endif
#endif

uvec4 treeTexel(uint address) {
    return BUFFER_ITEM(rayTree, address);
}

// Distances along it are in lengths of its direction, so they are the same in every instance's space.
struct Ray {
    vec3 origin;
    vec3 direction;
    float maxDistance;
};

const float noHit = -1.0;

// A step tests one box or one triangle, and a usual ray takes about a hundred. An invocation stops at this many,
// whatever the scene, which keeps it clear of a driver's limits.
const int maxRaySteps = 30000;
int raySteps = 0;

float largestOf(vec3 values) {
    return max(values.x, max(values.y, values.z));
}

// ---- Boxes

// One ray's place in one tree.
struct Walk {
    vec3 distancePerCell;  // the ray meets the plane at a number of cells at distancePerCell * cells + distanceAtOrigin
    vec3 distanceAtOrigin;
    uint item;  // the next one of the leaf that it is in
    uint node;  // the next one, which is also where that leaf ends
    uint end;
};

Walk beginWalk(uint tree, Ray ray) {
    uvec4 origin = treeTexel(tree);
    vec3 size = abs(ray.direction);
    vec3 inverseDirection = (2.0 * step(0.0, ray.direction) - 1.0) / max(size, 1e-12 * largestOf(size));
    Walk walk;
    walk.distancePerCell = uintBitsToFloat(treeTexel(tree + 1u).xyz) * inverseDirection;
    walk.distanceAtOrigin = (uintBitsToFloat(origin.xyz) - ray.origin) * inverseDirection;
    walk.node = tree + 2u;
    walk.item = walk.node;
    walk.end = tree + origin.w;
    return walk;
}

bool meetsBox(Walk walk, uvec3 box, float maxDistance) {
    const float rounding = 1.000001;  // after Thiago Ize, 2013
    vec3 low = vec3(box & 0xFFFFu) * walk.distancePerCell + walk.distanceAtOrigin;
    vec3 high = vec3(box >> 16) * walk.distancePerCell + walk.distanceAtOrigin;
    vec3 exits = max(low, high);
    return max(largestOf(min(low, high)), 0.0) <= rounding * min(min(exits.x, exits.y), min(exits.z, maxDistance));
}

// Goes on to the next leaf that the ray meets, unless the last one has items left. Returns false at the end.
bool seekItem(inout Walk walk, float maxDistance) {
    const uint leafBit = 0x80000000u;
    bool found = walk.item < walk.node;
    if (!found && walk.node < walk.end) {
        do {
            uvec4 node = treeTexel(walk.node);
            bool met = meetsBox(walk, node.xyz, maxDistance);
            found = met && node.w >= leafBit;
            walk.item = walk.node + 1u;
            walk.node += met && !found ? 1u : node.w & ~leafBit;
        } while (++raySteps < maxRaySteps && !found && walk.node < walk.end);
    }
    return found && raySteps < maxRaySteps;
}

// ---- Triangles

struct Hit {
    float rayDistance;
    vec3 weights;  // of the corners, times some number
    uint address;
    bool isCutOut;
};

// Each edge is tested by the volume that it spans with the ray. That changes only its sign from one triangle to its
// neighbour, so no ray slips between the two.
Hit hitTriangle(Ray ray, uint address) {
    uvec4 first = treeTexel(address);
    vec3 a = uintBitsToFloat(first.xyz) - ray.origin;
    vec3 b = uintBitsToFloat(treeTexel(address + 1u).xyz) - ray.origin;
    vec3 c = uintBitsToFloat(treeTexel(address + 2u).xyz) - ray.origin;
    Hit hit;
    hit.address = address;
    hit.isCutOut = first.w != 0u;
    hit.weights = vec3(dot(cross(c - b, c + b), ray.direction), dot(cross(a - c, a + c), ray.direction),
                       dot(cross(b - a, b + a), ray.direction));
    bool inside = largestOf(hit.weights) <= 0.0 || largestOf(-hit.weights) <= 0.0;

    vec3 normal = cross(b - a, c - a);
    float height = dot(a, normal);
    float rayDistance = height / dot(ray.direction, normal);
    // A ray that starts within rounding of a triangle's plane starts on that triangle.
    float rounding = 5e-7 * largestOf(max(abs(a), max(abs(b), abs(c))));
    bool apart = abs(height) > rounding * largestOf(abs(normal));
    hit.rayDistance = inside && apart && rayDistance > 0.0 && rayDistance < ray.maxDistance ? rayDistance : noHit;
    return hit;
}

// The next triangle of a part that the ray meets, in the order of the tree and not of distance.
Hit nextHit(inout Walk walk, Ray ray) {
    Hit hit = {noHit, vec3(1.0), 0u, false};
    bool inLeaf;
    do {
        inLeaf = seekItem(walk, ray.maxDistance);
        if (inLeaf) {
            do {
                hit = hitTriangle(ray, walk.item);
                walk.item += hit.isCutOut ? 5u : 3u;
                ++raySteps;
            } while (hit.rayDistance == noHit && walk.item < walk.node);
        }
    } while (inLeaf && hit.rayDistance == noHit);
    return hit;
}

// ---- Cut-outs

// Takes a coordinate into the image, by a PenumbraWrap.
float wrapped(float coordinate, uint wrap, float texels) {
    if (wrap == 2u) coordinate = 1.0 - abs(2.0 * fract(0.5 * coordinate) - 1.0);
    return wrap == 0u ? fract(coordinate) : clamp(coordinate, 0.5 / texels, 1.0 - 0.5 / texels);
}

// In texels from the centre of the image's first.
vec2 placeInImage(uvec4 header, vec2 uv) {
    vec2 size = vec2(header.xy);
    return vec2(wrapped(uv.x, header.z & 3u, size.x), wrapped(uv.y, header.z >> 2, size.y)) * size - 0.5;
}

// The number of one of the four texels around that place, in the order of a gather.
uint imageTexelAround(uvec4 header, vec2 place, int corner) {
    vec2 size = vec2(header.xy);
    vec2 texel = floor(place) + vec2(gatherOffset(corner));
    texel += size * (step(texel, vec2(-0.5)) - step(size, texel));
    return uint(texel.y) * header.x + uint(texel.x);
}

vec2 imageFraction(uvec4 header, vec2 place) {
    return header.w == 1u ? step(0.5, fract(place)) : fract(place);
}

float imageAlpha(uint image, vec2 uv) {
    uvec4 header = treeTexel(image);
    vec2 place = placeInImage(header, uv);
    vec4 alphas;
    for (int i = 0; i < 4; ++i) {
        uint index = imageTexelAround(header, place, i);
        uvec4 words = treeTexel(image + 1u + (index >> 4));
        uvec2 pair = (index & 8u) == 0u ? words.xy : words.zw;
        alphas[i] = float(((index & 4u) == 0u ? pair.x : pair.y) >> (8u * (index & 3u)) & 255u);
    }
    return bilinear(alphas, imageFraction(header, place)) / 255.0;
}

vec2 uvOnTriangle(uint address, vec3 weights) {
    return vec2(dot(weights, uintBitsToFloat(treeTexel(address + 3u).xyz)),
                dot(weights, uintBitsToFloat(treeTexel(address + 4u).xyz)));
}

bool isInHole(Hit hit) {
    vec3 weights = hit.weights / dot(hit.weights, vec3(1.0));
    uint corners = treeTexel(hit.address + 2u).w;
    // Interpolation may leave an alpha of 1 a little short of it.
    float alpha = min(dot(weights, vec3(uvec3(corners, corners >> 8, corners >> 16) & 255u)) / 254.99, 1.0);
    uint image = treeTexel(hit.address + 1u).w;
    if (image != 0u) alpha *= imageAlpha(image, uvOnTriangle(hit.address, weights));
    return alpha < uintBitsToFloat(treeTexel(hit.address).w);
}

// ---- Instances

Ray rayInInstance(uint instance, Ray ray) {
    Rows partFromWorld = {uintBitsToFloat(treeTexel(instance)), uintBitsToFloat(treeTexel(instance + 1u)),
                          uintBitsToFloat(treeTexel(instance + 2u))};
    ray.origin = transformed(partFromWorld, vec4(ray.origin, 1.0));
    ray.direction = transformed(partFromWorld, vec4(ray.direction, 0.0));
    return ray;
}

float castInInstance(uint instance, Ray worldRay) {
    Ray ray = rayInInstance(instance, worldRay);
    Walk walk = beginWalk(treeTexel(instance + 3u).x, ray);
    float rayDistance;
    bool passesThrough;
    do {
        Hit hit = nextHit(walk, ray);
        rayDistance = hit.rayDistance;
        passesThrough = rayDistance != noHit && hit.isCutOut && isInHole(hit);
    } while (passesThrough);
    return rayDistance;
}

// ---- The hook

// The distance to something that stops this ray of the world, or noHit. It need not be the nearest.
// On ray hardware, make this a query that ends at its first hit.
float castRay(Ray ray) {
    uvec2 trees = treeTexel(0u).xy;  // what stands still, and what moves
    float rayDistance = noHit;
    do {
        Walk walk = beginWalk(trees.x, ray);
        bool found = seekItem(walk, ray.maxDistance);
        if (found) {
            do {
                rayDistance = castInInstance(walk.item, ray);
                walk.item = walk.node;
                found = rayDistance == noHit && seekItem(walk, ray.maxDistance);
            } while (found);
        }
        trees = uvec2(trees.y, 0u);
    } while (rayDistance == noHit && trees.x != 0u);
    // A ray that has run out of steps is deep in a thicket, so it counts as stopped at once.
    return rayDistance == noHit && raySteps >= maxRaySteps ? 0.0 : rayDistance;
}

// Where rays are dear, an invocation leaves out its later ones, so that those which it does begin can finish.
bool mayCastMore() {
    return raySteps < maxRaySteps / 5;
}
