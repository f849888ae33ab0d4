// Rays from a pixel's surface to the light, and how wide a blocker's penumbra is on the screen.
#include "ray_tree.h"

// The light as one point sees it, in rigid space. Its outline is centre + x * right + y * up, for (x, y) in the unit
// disc or, for a rectangle, in the square from -1 to 1.
struct LightInView {
    vec3 centre;
    vec3 right;
    vec3 up;
};

#if SPHERE_LIGHT
// Of a sphere's apparent radius. From inside, the sphere shrinks to leave the point just outside.
float sphereSine(vec3 centre) {
    return clamp(frame.spread * frame.lampUnit / length(centre), 1e-6, 0.95);
}
#endif

LightInView lightSeenFrom(vec3 rigid) {
    LightInView light;
    float radius = max(frame.spread, 1e-6);
#if LAMP
    light.centre = -rigid;
    radius *= frame.lampUnit;
#else
    light.centre = vec3(0.0, 0.0, -1.0);
#endif
#if SPHERE_LIGHT
    float sine = sphereSine(light.centre);
    vec3 across = normalize(cross(rigid, abs(rigid.y) < 0.9 * length(rigid) ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
    float tangent = sine * inversesqrt(1.0 - sine * sine);
    light.right = tangent * length(rigid) * across;
    light.up = tangent * cross(rigid, across);
#else
    vec2 halfSides = radius * max(frame.rectangleShape, 1e-4);
    light.right = vec3(halfSides.x, 0.0, 0.0);
    light.up = vec3(0.0, halfSides.y, 0.0);
#endif
    return light;
}

// ---- Where rays go

// Which point of the unit square a pixel's ray stands for, in 32-bit fractions. Each step along x, y or the pixel's
// rays adds a constant, which makes a lattice. The constants were searched for, so that the rays within a filter of
// any width cover the square evenly.
uvec2 latticePoint(ivec2 pixel, uint index) {
    const uvec2 perColumn = uvec2(0xB0E3A99Fu, 0x76898F7Eu);
    const uvec2 perRow = uvec2(0xC4CBB38Bu, 0xB16B0D74u);
    const uvec2 perRay = uvec2(0xD0129866u, 0x4ADA87F5u);
    uvec2 fractions = uint(pixel.x) * perColumn + uint(pixel.y) * perRow + index * perRay;
#if TEMPORAL_NOISE
    const uvec2 perFrame = uvec2(0xC13FA9A9u, 0x91E10DA6u);  // Martin Roberts's R2 sequence
    fractions += uint(frame.phase) * perFrame;
#endif
    return fractions;
}

// Even points of the square give even points of the light.
vec2 placeOnLight(uvec2 fractions) {
    vec2 square = vec2(fractions >> 8) / 16777216.0;
#if RECT_LIGHT
    return 2.0 * square - 1.0;
#else
    return sqrt(square.x) * rotationBy(fullCircle * square.y);
#endif
}

// A place on the part of the light that is above a surface's horizon.
vec2 placeOverHorizon(LightInView light, vec3 normal, uvec2 fractions) {
    const uvec2 perTry = uvec2(0x9E3779B9u, 0x6A09E668u);
    const int mostTries = 8;
    vec2 rise = vec2(dot(normal, light.right), dot(normal, light.up));
    vec2 place;
    bool above;
    int tries = 0;
    do {
        place = placeOnLight(fractions + uint(tries) * perTry);
        above = dot(normal, light.centre) + dot(rise, place) > 0.0;
    } while (!above && ++tries < mostTries);
    // So little of the light is up that its highest point will do.
    return above ? place : rise / max(length(rise), 1e-30);
}

vec3 worldDirection(vec3 rigid) {
    return rigid.x * frame.rigidFromWorld.x.xyz + rigid.y * frame.rigidFromWorld.y.xyz + rigid.z * frame.rigidFromWorld.z.xyz;
}

// A position that comes from depth may lie a little under its triangle, so rays start a little off it. Any more than
// these would shift the thinnest shadows.
const float liftPixels = 0.005;     // along the normal, for the rasteriser's rounding of corners
const float liftOfPosition = 3e-7;  // likewise, for the rounding of the position itself
const float liftOfDistance = 2.5e-5;  // toward the eye, for errors of depth

// In rigid space.
vec3 liftAt(ivec2 pixel, float viewDistance, vec3 normal, vec3 world) {
    float depthError = liftOfDistance;
#if !REVERSED_Z
    depthError += 2.4e-7 * abs(frame.inverseDistanceFromNdc.x) * viewDistance;  // such depth is coarse far away
#endif
    float alongNormal = liftPixels * frame.pixelAngle * viewDistance + liftOfPosition * largestOf(abs(world));
    return alongNormal * normal - depthError * viewDistance * rigidRay(pixel);
}

#if LISTED_LAMP
// How far along a ray of rigid space the lamp's clearance begins, or 1 if the ray misses it.
float distanceToClearance(vec3 origin, vec3 direction) {
    float nearest = -dot(origin, direction) / dot(direction, direction);
    vec3 miss = origin + nearest * direction;
    float depth = listed.clearance * listed.clearance - dot(miss, miss);
    return depth > 0.0 ? max(nearest - sqrt(depth / dot(direction, direction)), 0.0) : 1.0;
}
#endif

// `side` is 1 for the side of the surface that the camera sees, and -1 for the other.
Ray rayFromSide(ivec2 pixel, float side, uint index) {
    float viewDistance = viewDistanceAt(pixel);
    vec3 normal = rigidNormalAt(pixel);
    LightInView light = lightSeenFrom(rigidPosition(pixel, viewDistance));
    vec2 place = placeOverHorizon(light, side * normal, latticePoint(pixel, index));

    Ray ray;
    ray.origin = worldPosition(pixel, viewDistance);
    vec3 offset = side * liftAt(pixel, viewDistance, normal, ray.origin);
    ray.origin += worldDirection(offset);
    vec3 direction = light.centre + place.x * light.right + place.y * light.up;
#if SPHERE_LIGHT
    float sine = sphereSine(light.centre);
    direction *= (1.0 - sine * sine) / (1.0 + sine * sqrt(max(1.0 - dot(place, place), 0.0)));  // to its surface
#endif
#if LAMP
    ray.direction = worldDirection(direction - offset);
    ray.maxDistance = 0.9999;  // just short of the lamp, which may lie on a ceiling
#if LISTED_LAMP
    ray.maxDistance = min(ray.maxDistance, distanceToClearance(offset - light.centre, direction - offset));
#endif
#else
    ray.direction = worldDirection(direction);
    ray.maxDistance = 1e30;
#endif
    return ray;
}

Ray rayToLight(ivec2 pixel, uint index) {
    return rayFromSide(pixel, 1.0, index);
}

// The side that faces the light's centre.
float sideTowardLight(ivec2 pixel) {
    vec3 centre = lightSeenFrom(rigidPosition(pixel, viewDistanceAt(pixel))).centre;
    return dot(rigidNormalAt(pixel), centre) < 0.0 ? -1.0 : 1.0;
}

// ---- How soft a shadow is

// A blocker's softness is the radius of its penumbra, over the radius of the light's outline.
float softnessOf(float rayDistance) {
#if LAMP
    return max(rayDistance / (1.0 - rayDistance), 1e-12);
#else
    return max(rayDistance, 1e-12);
#endif
}

// A pixel's surface, along one axis of the screen.
struct Slope {
    float inverseDistance;
    float growth;          // what that gains in each pixel, as a fraction of itself
    float pixelOffPlane;   // what it gains, likewise, for a point that is a pixel's width off the plane
    float penumbraPixels;  // a penumbra's radius, for a softness of 1
};

Slope slopeAlong(ivec2 pixel, ivec2 axis) {
    float viewDistance = viewDistanceAt(pixel);
    vec3 normal = rigidNormalAt(pixel);
    vec3 sight = rigidRay(pixel);
    vec3 turn = rigidRay(pixel + axis) - sight;
    float facing = min(dot(normal, sight), -1e-3);
    Slope slope;
    slope.inverseDistance = 1.0 / viewDistance;
    slope.growth = dot(normal, turn) / facing;
    slope.pixelOffPlane = frame.pixelAngle / -facing;

    // One pixel's step, in terms of the light's right and up, by Cramer's rule.
    LightInView light = lightSeenFrom(rigidPosition(pixel, viewDistance));
    vec3 pace = viewDistance * (turn - slope.growth * sight);
    vec3 toward = normalize(light.centre);
    vec3 acrossUp = cross(light.up, toward);
    vec2 moved = vec2(dot(pace, acrossUp), dot(pace, cross(toward, light.right)));
    slope.penumbraPixels = abs(dot(light.right, acrossUp)) / max(length(moved), 1e-30);
    return slope;
}

// Whether a point that lies `pixels` away is on the same surface, which may bend a little. `gain` is what the inverse
// distance gains there on the plane.
bool isInPlane(Slope slope, float gain, float pixels, float inverseDistance) {
    const float bend = 0.2;  // pixels off the plane, for each pixel along it
    const float rounding = 1e-4;
    float offPlane = abs(inverseDistance / slope.inverseDistance - 1.0 - gain);
    return inverseDistance > 0.0 && offPlane < bend * pixels * slope.pixelOffPlane + rounding;
}

// The same along the slope's own axis, either way.
bool isOnSlope(Slope slope, int pixels, float inverseDistance) {
    return isInPlane(slope, float(pixels) * slope.growth, float(abs(pixels)), inverseDistance);
}
