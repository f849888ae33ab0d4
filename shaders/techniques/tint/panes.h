// Tracing through a tree of glass. The passes call only castThroughGlass(), at the end.
#include "../parts/ray_tree.h"

// What a ray meets on its way to the light.
struct Passage {
    vec3 tint;          // the product of the panes'
    float nearestPane;  // its distance along the ray, or noHit
};

// Of a penumbraTint(). The last is 1 where there is glass.
vec4 unpackTint(uint bits) {
    vec4 roots = vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 255.0;
    return roots * roots;
}

vec4 imageTint(uint image, vec2 uv) {
    uvec4 header = treeTexel(image);
    vec2 place = placeInImage(header, uv);
    vec4 weights = bilinearWeights(imageFraction(header, place));
    vec4 tint = vec4(0.0);
    for (int i = 0; i < 4; ++i) {
        uint index = imageTexelAround(header, place, i);
        uvec4 words = treeTexel(image + 1u + (index >> 2));
        uvec2 pair = (index & 2u) == 0u ? words.xy : words.zw;
        tint += weights[i] * unpackTint((index & 1u) == 0u ? pair.x : pair.y);
    }
    return tint;
}

vec4 tintOf(Hit hit) {
    vec3 weights = hit.weights / dot(hit.weights, vec3(1.0));
    vec4 tint = weights.x * unpackTint(treeTexel(hit.address + 2u).w) + weights.y * unpackTint(treeTexel(hit.address + 3u).w) +
                weights.z * unpackTint(treeTexel(hit.address + 4u).w);
    uint image = treeTexel(hit.address + 1u).w;
    if (image != 0u) tint *= imageTint(image, uvOnTriangle(hit.address, weights));
    return tint;
}

void passThroughInstance(uint instance, Ray worldRay, inout Passage passage) {
    // Triangles that the ray meets at one distance are one pane, as on the edge between two.
    const float samePane = 2e-5;
    Ray ray = rayInInstance(instance, worldRay);
    Walk walk = beginWalk(treeTexel(instance + 3u).x, ray);
    float lastDistance = noHit;
    do {
        Hit hit = nextHit(walk, ray);
        if (hit.rayDistance != noHit && abs(hit.rayDistance - lastDistance) > samePane * hit.rayDistance) {
            vec4 tint = tintOf(hit);
            if (tint.a >= 0.5) {
                passage.tint *= tint.rgb;
                passage.nearestPane = passage.nearestPane == noHit ? hit.rayDistance : min(passage.nearestPane, hit.rayDistance);
            }
        }
        lastDistance = hit.rayDistance;
    } while (lastDistance != noHit);
}

// ---- The hook

// On ray hardware, make this a query that visits every pane, in any order.
Passage castThroughGlass(Ray ray) {
    uvec2 trees = treeTexel(0u).xy;  // what stands still, and what moves
    Passage passage = {vec3(1.0), noHit};
    do {
        Walk walk = beginWalk(trees.x, ray);
        bool found = seekItem(walk, ray.maxDistance);
        if (found) {
            do {
                passThroughInstance(walk.item, ray, passage);
                walk.item = walk.node;
                found = seekItem(walk, ray.maxDistance);
            } while (found);
        }
        trees = uvec2(trees.y, 0u);
    } while (trees.x != 0u);
    return passage;
}
