// Within a texel of where a wall meets a floor, a map cannot tell inside from outside, and any bias lets a line of
// light into a closed room. The camera sees that corner finely, so its depth decides instead.
#include "receiver.h"

// The trace is in rigid space, where lengths and angles are the world's.
struct TracedPoint {
    ivec2 pixel;
    float viewDistance;
    vec3 position;
    vec3 normal;
};

TracedPoint tracedPointAt(ivec2 pixel) {
    float viewDistance = viewDistanceAt(pixel);
    TracedPoint traced = {pixel, viewDistance, rigidPosition(pixel, viewDistance), rigidNormalAt(pixel)};
    return traced;
}

// Where on the screen a point's ray toward the light is, after this distance.
ivec2 pixelTowardLight(TracedPoint start, float travelled) {
    vec3 place = pixelSpace(start.pixel, start.viewDistance).xyz;
#if LAMP
    place += travelled * (frame.lightInPixels.xyz - place) / length(start.position);
#else
    place += travelled * frame.lightInPixels.xyz;
#endif
    return ivec2(clamp(fromBottom(place.xy / max(place.z, 1e-30)), vec2(0.0), frame.screenSize - 1.0));
}

// Faces whose normals have a greater cosine are taken for one surface.
const float creaseCosine = 0.9;
// The first step is tried again, three and nine times as long.
const float strideGrowth = 3.0;
const float longestStride = 9.5;
// Rounding can put a receiver this many texels and pixels behind the wall that it touches.
const float behindWall = 0.1;
// The wall is looked for this many pixels past where the ray meets its plane, to land on it and not beside it.
const float pastWallPixels = 1.5;
// What is found there must lie within this many pixels of the plane.
const float onWallPixels = 0.2;
// It must not be the receiver's own floor, across which the plane of a thin bar's side runs on.
const float offFloorPixels = 0.05;

// `bias` and `texel` are the receiver's. The map is not trusted within the bias and two texels of a wall.
bool meetsWall(TracedPoint start, float bias, float texel) {
    float pixel = start.viewDistance * frame.pixelAngle;

    // A short step toward the light lands, on the screen, on any wall that stands there. In a corner of three faces
    // it can land on the wrong one, and a longer step is tried.
    TracedPoint wall = start;
    float toWall = 0.0;
    bool tooNearForMap = false;
    float stride = bias + 2.0 * texel + 2.0 * pixel;
    for (float longest = longestStride * stride; stride < longest; stride *= strideGrowth) {
        wall = tracedPointAt(pixelTowardLight(start, stride));
#if LAMP
        float facing = dot(wall.normal, start.position) / length(start.position);
#else
        float facing = wall.normal.z;
#endif
        toWall = dot(wall.normal, start.position - wall.position) / max(facing, 1e-3);
        float mapResolves = bias + (2.0 * texel + pixel) / max(facing, 1.0 / maxBiasSlope);
        bool anotherFace = wall.viewDistance > 0.0 && dot(wall.normal, start.normal) < creaseCosine;
        tooNearForMap = anotherFace && facing > 0.0 && toWall > -behindWall * (texel + pixel) && toWall < mapResolves;
        bool inCorner = anotherFace && distance(wall.position, start.position) <= longest;
        if (tooNearForMap || !inCorner) break;
    }
    if (!tooNearForMap) return false;

    // The wall must really reach the place where the ray meets its plane.
    ivec2 hit = pixelTowardLight(start, max(toWall, 0.0) + pastWallPixels * pixel);
    vec3 found = rigidPosition(hit, viewDistanceAt(hit));
    bool onWall = abs(dot(wall.normal, found - wall.position)) < onWallPixels * pixel;
    bool offFloor = abs(dot(start.normal, found - start.position)) > offFloorPixels * pixel;
    return onWall && offFloor;
}

bool hiddenByWall(Receiver receiver) {
    if (receiver.maxVisibility == 0.0) return false;
    TracedPoint start;
    start.pixel = receiver.pixel;
    start.viewDistance = receiver.viewDistance;
    start.position = rigidPosition(receiver.pixel, receiver.viewDistance);
#if LAMP
    start.normal = rigidNormalAt(receiver.pixel);
#else
    start.normal = alongMap(receiver.normal);
#endif
    float scale = magnificationAt(receiver.position.z);
    return meetsWall(start, receiver.bias / (scale * scale), longerTexelSide(receiver) / scale);
}
