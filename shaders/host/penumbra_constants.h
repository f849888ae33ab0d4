// Fills the shaders' uniform block, once a frame. It needs C++14 and the standard library, and nothing else.
#pragma once
#include <cmath>

#define PENUMBRA_CONSTANTS_VERSION 2

enum class PenumbraLampKind { None, Spot, Sphere, Rectangle };

// A light at a finite distance. Its map has one view for a spot, six for a sphere and five for a rectangle.
struct PenumbraLamp {
    PenumbraLampKind kind = PenumbraLampKind::None;
    float position[3] = {};
    float forward[3] = {};  // a unit vector, the way that it shines; 0 means down the y axis, which suits a sphere
    float right[3] = {};    // a unit vector square to that, along a rectangle's width; 0 means any
    float radius = 0;       // of a spot's disc, or of a sphere
    float width = 0;        // of a rectangle
    float height = 0;
    float coneDegrees = 0;  // a spot's full angle
    // About how far away the things that it lights are. Casters within a fifth of this get penumbrae that are too
    // narrow, so keep it under five times the nearest one's distance. 0 means 25 times the lamp's radius.
    float targetDistance = 0;
    float nearDistance = 0;  // of the nearest caster; 0 means a fiftieth of the target's distance, or less
    float farDistance = 0;   // of the farthest receiver; 0 means 100 times the target's distance
    // For a layered map: how far along a view's axis the second, third and fourth layers begin.
    float layerDistances[3] = {};
    // Scales the border that each view leaves for filters. A narrower one gives finer texels, but hardens the
    // widest penumbrae where they cross from one view to the next.
    float borderScale = 1;
};

// What the modes that reuse the last frame must know of it.
struct PenumbraHistory {
    bool valid = false;         // the last frame ran these passes, at this size and under this light
    bool viewIsStill = false;   // neither the camera nor any object has moved since, and there is no jitter
    bool objectsMoved = false;  // some object has
    int frameIndex = 0;         // it also steps the noise of an export that was made with --taa
    float view[16] = {};  // the last frame's
    float projection[16] = {};
};

// Matrices are as GLM and DirectXMath store them, with the translation in elements 12 to 14.
struct PenumbraInputs {
    float view[16];        // rigid, and of either hand
    float projection[16];  // perspective; it may be jittered or infinite

    // A lamp needs `lamp`, below. Of this group, it needs only cascadeSize, screenWidth and screenHeight.
    // For a technique with no map, leave cascadeSize at 0. The cascades, `up` and `layerTops` are then not read.
    float cascades[4][16];  // orthographic clip-from-world matrices, finest first, and all rotated alike
    int cascadeCount;       // 1 to 4
    int cascadeSize;        // texels along the side of one cascade, or of one view of a lamp
    float towardLight[3];
    float lightDiameterDegrees;
    float up[3];               // a unit vector
    float layerTops[4];        // heights along `up`: the highest caster's, and three more for a layered map
    float maxBlockerDistance;  // over 0; it scales stored radii, so the scene's diagonal will do
    int screenWidth;
    int screenHeight;

    // Under the sun, the rest may be left as it is.
    float cascadeSplits[4] = {};  // for PN_CASCADES_BY_DISTANCE: the view distance at which each cascade ends
    float cascadeBlend = 0;       // and the fraction of that distance over which it fades into the next
    int atlasColumns = 0;         // 0 means two cascades in a row, or three faces of a cube
    int depthBits = 0;            // of the map's precision; 0 suits 24- and 32-bit depth
    float normalScale = 0;        // face normals are texel * normalScale + normalOffset; 0 means as they are
    float normalOffset = 0;
    PenumbraLamp lamp = {};
    PenumbraHistory history = {};
};

// These three mirror the structs of the same names in the host shader, which explains each field.
struct PenumbraFrame {
    float rigidFromPixel[3][4];
    float rigidFromWorld[3][4];
    float worldFromPixel[3][4];
    float previousPixelFromPixel[3][4];
    float lightInPixels[4];
    float descentPlane[4];
    float screenSize[2], mapSize[2], mapTiles[2];
    float inverseDistanceFromNdc[2], normalFromStored[2], rectangleShape[2];
    float spread, maxBlockerDistance, maxRadius, pixelAngle;
    float lampUnit, coneRadius, sceneNearZ, sceneDepth;
    float depthStep, cascadeBlend;
    int cascadeCount, zero;
    int phase, historyValid, viewIsStill, objectsMoved;
};

struct PenumbraCascade {
    float centre[2], texelSize[2], tileCentre[2], tileSize[2];
    float nearZ, depthRange, servedDistances[2];
    float biasTexel, highestCaster, face, padding;
    float layerStarts[4], layerEnds[4];
};

struct PenumbraConstants {
    PenumbraFrame frame;
    float splits[4];
    PenumbraCascade cascades[8];
};

namespace penumbra_detail {

constexpr double radiansPerDegree = 3.14159265358979323846 / 180;
constexpr float endless = 1e30F;

struct Vector {
    double x, y, z;
};

inline Vector vectorAt(const float* first, int stride = 1) {
    return {first[0], first[stride], first[2 * stride]};
}

inline Vector operator+(Vector a, Vector b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

inline Vector operator*(double scale, Vector a) {
    return {scale * a.x, scale * a.y, scale * a.z};
}

inline double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vector cross(Vector a, Vector b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline Vector normalized(Vector a) {
    return 1 / std::sqrt(dot(a, a)) * a;
}

// An affine transform: three rows, and what is added to each.
struct Transform {
    Vector rows[3];
    Vector offset;

    Vector ofDirection(Vector a) const { return {dot(rows[0], a), dot(rows[1], a), dot(rows[2], a)}; }
    Vector ofPoint(Vector a) const { return ofDirection(a) + offset; }

    Transform after(const Transform& first) const {
        Transform both = {{}, ofPoint(first.offset)};
        for (int i = 0; i < 3; ++i) {
            both.rows[i] = rows[i].x * first.rows[0] + rows[i].y * first.rows[1] + rows[i].z * first.rows[2];
        }
        return both;
    }

    Transform inverse() const {
        const double scale = 1 / dot(rows[0], cross(rows[1], rows[2]));
        const Vector a = scale * cross(rows[1], rows[2]);
        const Vector b = scale * cross(rows[2], rows[0]);
        const Vector c = scale * cross(rows[0], rows[1]);
        Transform back = {{{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}}, {}};
        back.offset = -1.0 * back.ofDirection(offset);
        return back;
    }
};

inline Transform transformOf(const float* matrix) {
    return {{vectorAt(matrix, 4), vectorAt(matrix + 1, 4), vectorAt(matrix + 2, 4)}, vectorAt(matrix + 12)};
}

inline void store(Vector xyz, double w, float* out) {
    out[0] = static_cast<float>(xyz.x);
    out[1] = static_cast<float>(xyz.y);
    out[2] = static_cast<float>(xyz.z);
    out[3] = static_cast<float>(w);
}

inline void store(double x, double y, float* out) {
    out[0] = static_cast<float>(x);
    out[1] = static_cast<float>(y);
}

inline void store(const Transform& transform, float out[3][4]) {
    store(transform.rows[0], transform.offset.x, out[0]);
    store(transform.rows[1], transform.offset.y, out[1]);
    store(transform.rows[2], transform.offset.z, out[2]);
}

// To (x d, y d, d), for a view distance d and a place (x, y) in pixels from the bottom left.
inline Transform pixelFromWorld(const float* view, const float* projection, const PenumbraInputs& inputs) {
    const Vector distance = vectorAt(projection + 3, 4);
    const Transform pixelFromView = {{0.5 * inputs.screenWidth * (vectorAt(projection, 4) + distance),
                                      0.5 * inputs.screenHeight * (vectorAt(projection + 1, 4) + distance), distance},
                                     {}};
    return pixelFromView.after(transformOf(view));
}

inline Vector anySquareTo(Vector forward) {
    return normalized(cross(forward, std::fabs(forward.x) < 0.7 ? Vector{1, 0, 0} : Vector{0, 0, 1}));
}

inline Vector givenOr(const float* given, Vector otherwise) {
    return dot(vectorAt(given), vectorAt(given)) > 0 ? vectorAt(given) : otherwise;
}

inline Transform rigidFromWorld(const PenumbraInputs& inputs) {
    const PenumbraLamp& lamp = inputs.lamp;
    if (lamp.kind == PenumbraLampKind::None && inputs.cascadeSize == 0) {
        const Vector forward = -1.0 * normalized(vectorAt(inputs.towardLight));
        const Vector across = anySquareTo(forward);
        return {{across, cross(across, forward), forward}, {}};
    }
    if (lamp.kind == PenumbraLampKind::None) {
        return {{normalized(vectorAt(inputs.cascades[0], 4)), normalized(vectorAt(inputs.cascades[0] + 1, 4)),
                 -1.0 * normalized(vectorAt(inputs.towardLight))},
                {}};
    }
    const Vector forward = givenOr(lamp.forward, {0, -1, 0});
    const Vector right = givenOr(lamp.right, anySquareTo(forward));
    Transform rigid = {{right, cross(right, forward), forward}, {}};
    rigid.offset = -1.0 * rigid.ofDirection(vectorAt(lamp.position));
    return rigid;
}

// The perspective view that a lamp draws each face with. Lengths are the world's at a distance of `unit`.
struct LampView {
    int faces = 1;
    double radius = 0;  // of the disc that stands for the lamp
    double unit = 1;
    double coneRadius = 0;
    double halfSide = 0;  // of the map, which leaves room for kernels around the cone
    double nearDistance = 0;
    double farDistance = 0;
    double maxBlockerDistance = 0;

    double lightSpaceZ(double distance) const { return unit - unit * unit / distance; }
};

inline LampView viewOf(const PenumbraLamp& lamp) {
    LampView view;
    // A rectangle's points spread as widely as those of a disc of this radius.
    const bool rectangle = lamp.kind == PenumbraLampKind::Rectangle;
    view.radius = rectangle ? std::hypot(lamp.width, lamp.height) / std::sqrt(6.0) : lamp.radius;
    const double target = lamp.targetDistance > 0 ? lamp.targetDistance : view.radius > 0 ? 25 * view.radius : 1;
    view.unit = target;
    view.coneRadius = view.unit * std::tan(0.5 * radiansPerDegree * lamp.coneDegrees);
    if (lamp.kind != PenumbraLampKind::Spot) {
        view.faces = rectangle ? 5 : 6;
        // A small lamp can have casters very near it, and the near plane follows the unit.
        if (view.radius > 0) {
            view.unit = std::fmin(std::fmax(100 * view.radius, 0.02 * view.unit), view.unit);
        }
        view.coneRadius = 1.05 * view.unit;  // faces overlap, so that a cell of pixels can straddle an edge
    }
    view.nearDistance = std::fmax(lamp.nearDistance, 0.02 * view.unit);
    view.farDistance = std::fmax(lamp.farDistance > 0 ? lamp.farDistance : 100 * target, 2 * view.nearDistance);
    // Blockers are looked for from a fifth of the way to the target.
    view.maxBlockerDistance = std::fmin(view.lightSpaceZ(view.farDistance) - view.lightSpaceZ(view.nearDistance),
                                        4 * view.unit * view.unit / target);
    const double widestKernel = 2 * view.radius / view.unit * view.maxBlockerDistance;
    view.halfSide = 1.03 * view.coneRadius + lamp.borderScale * std::fmin(widestKernel, 0.5 * view.coneRadius);
    return view;
}

inline void describeLamp(const PenumbraInputs& inputs, PenumbraConstants& out) {
    const PenumbraLamp& lamp = inputs.lamp;
    const LampView view = viewOf(lamp);
    PenumbraFrame& frame = out.frame;
    frame.cascadeCount = view.faces;
    frame.spread = static_cast<float>(view.radius / view.unit);
    frame.maxBlockerDistance = static_cast<float>(view.maxBlockerDistance);
    frame.lampUnit = static_cast<float>(view.unit);
    frame.coneRadius = static_cast<float>(view.coneRadius);
    frame.descentPlane[2] = 1;
    if (lamp.kind == PenumbraLampKind::Rectangle && view.radius > 0) {
        store(0.5 * lamp.width / view.radius, 0.5 * lamp.height / view.radius, frame.rectangleShape);
    }
    for (int face = 0; face < view.faces && inputs.cascadeSize > 0; ++face) {
        PenumbraCascade& cascade = out.cascades[face];
        store(2 * view.halfSide / inputs.cascadeSize, 2 * view.halfSide / inputs.cascadeSize, cascade.texelSize);
        cascade.nearZ = static_cast<float>(view.lightSpaceZ(view.nearDistance));
        cascade.depthRange = static_cast<float>(view.lightSpaceZ(view.farDistance)) - cascade.nearZ;
        cascade.face = static_cast<float>(face);
        store(0, endless, cascade.servedDistances);
        cascade.layerStarts[0] = cascade.nearZ;
        for (int layer = 1; layer < 4; ++layer) {
            const double start = lamp.layerDistances[layer - 1];
            cascade.layerStarts[layer] = start > 0 ? static_cast<float>(view.lightSpaceZ(start)) : endless;
        }
    }
}

inline void describeSun(const PenumbraInputs& inputs, const Transform& rigid, PenumbraConstants& out) {
    PenumbraFrame& frame = out.frame;
    frame.cascadeCount = inputs.cascadeCount;
    frame.spread = static_cast<float>(std::tan(0.5 * radiansPerDegree * inputs.lightDiameterDegrees));
    frame.maxBlockerDistance = inputs.maxBlockerDistance;

    // How steeply the ray to the sun's lowest point rises. It is the longest way up to any height.
    const Vector up = rigid.ofDirection(vectorAt(inputs.up));
    const double rise = std::fmax(-up.z - frame.spread * std::hypot(up.x, up.y), 1e-3);
    store(-1 / rise * up, 0, frame.descentPlane);

    for (int i = 0; i < inputs.cascadeCount && inputs.cascadeSize > 0; ++i) {
        const Transform clipFromRigid = transformOf(inputs.cascades[i]).after(rigid.inverse());
        const Vector scale = {clipFromRigid.rows[0].x, clipFromRigid.rows[1].y, clipFromRigid.rows[2].z};
        const Vector offset = clipFromRigid.offset;
        PenumbraCascade& cascade = out.cascades[i];
        store(-offset.x / scale.x, -offset.y / scale.y, cascade.centre);
        store(2 / (scale.x * inputs.cascadeSize), 2 / (scale.y * inputs.cascadeSize), cascade.texelSize);
        // This is the stretch from a clip-space z of 0 to 1. The shader knows whether there is more.
        cascade.nearZ = static_cast<float>(std::fmin(-offset.z / scale.z, (1 - offset.z) / scale.z));
        cascade.depthRange = static_cast<float>(1 / std::fabs(scale.z));
        const double start = i > 0 ? (1 - inputs.cascadeBlend) * inputs.cascadeSplits[i - 1] : 0;
        store(start, inputs.cascadeSplits[i], cascade.servedDistances);
        out.splits[i] = i + 1 < inputs.cascadeCount ? inputs.cascadeSplits[i] : endless;
        for (int layer = 0; layer < 4; ++layer) {
            cascade.layerStarts[layer] = static_cast<float>(-inputs.layerTops[layer] / rise);
        }
    }
}

// Completes the cascades, and gives each its tile.
inline void layOutAtlas(const PenumbraInputs& inputs, PenumbraConstants& out) {
    PenumbraFrame& frame = out.frame;
    const int usualColumns = frame.cascadeCount > 4 ? 3 : frame.cascadeCount > 1 ? 2 : 1;
    const int columns = inputs.atlasColumns > 0 ? inputs.atlasColumns : usualColumns;
    const int rows = (frame.cascadeCount + columns - 1) / columns;
    const double side = inputs.cascadeSize;
    store(columns, rows, frame.mapTiles);
    store(columns * side, rows * side, frame.mapSize);
    for (int i = 0; i < frame.cascadeCount; ++i) {
        PenumbraCascade& cascade = out.cascades[i];
        const int row = i / columns;
        store((i % columns + 0.5) * side, (row + 0.5) * side, cascade.tileCentre);
        store(side, side, cascade.tileSize);
        cascade.biasTexel = std::fmax(cascade.texelSize[0], cascade.texelSize[1]);
        cascade.highestCaster = cascade.layerStarts[0];
        for (int layer = 0; layer < 4; ++layer) {
            cascade.layerEnds[layer] = layer < 3 ? cascade.layerStarts[layer + 1] : endless;
        }
    }
    frame.sceneNearZ = out.cascades[frame.cascadeCount - 1].nearZ;
    frame.sceneDepth = out.cascades[frame.cascadeCount - 1].depthRange;
    frame.depthStep = std::ldexp(1.0F, inputs.depthBits > 0 ? -inputs.depthBits : -22);
    frame.cascadeBlend = inputs.cascadeBlend;
}

inline void describeCamera(const PenumbraInputs& inputs, const Transform& rigid, PenumbraFrame& frame) {
    const float* projection = inputs.projection;
    const Transform pixel = pixelFromWorld(inputs.view, projection, inputs);
    store(pixel.inverse(), frame.worldFromPixel);
    store(rigid.after(pixel.inverse()), frame.rigidFromPixel);
    if (inputs.lamp.kind == PenumbraLampKind::None) {
        store(pixel.ofDirection(-1.0 * rigid.rows[2]), 0, frame.lightInPixels);
    } else {
        store(pixel.ofPoint(vectorAt(inputs.lamp.position)), 1, frame.lightInPixels);
    }
    store(inputs.screenWidth, inputs.screenHeight, frame.screenSize);
    store(1.0 / projection[14], -projection[10] / (1.0 * projection[11] * projection[14]),
          frame.inverseDistanceFromNdc);
    store(inputs.normalScale != 0 ? inputs.normalScale : 1, inputs.normalOffset, frame.normalFromStored);
    frame.pixelAngle = 2 / std::fabs(projection[5] * static_cast<float>(inputs.screenHeight));

    const PenumbraHistory& history = inputs.history;
    const Transform previous = history.valid ? pixelFromWorld(history.view, history.projection, inputs) : pixel;
    store(previous.after(pixel.inverse()), frame.previousPixelFromPixel);
    frame.phase = history.frameIndex & 255;
    frame.historyValid = history.valid ? 1 : 0;
    frame.viewIsStill = history.viewIsStill ? 1 : 0;
    frame.objectsMoved = history.objectsMoved ? 1 : 0;
}

}  // namespace penumbra_detail

// Upload the result as it is.
inline PenumbraConstants penumbraConstants(const PenumbraInputs& inputs) {
    using namespace penumbra_detail;
    PenumbraConstants out = {};
    store({endless, endless, endless}, endless, out.splits);
    store(1, 1, out.frame.rectangleShape);
    const Transform rigid = rigidFromWorld(inputs);
    store(rigid, out.frame.rigidFromWorld);
    if (inputs.lamp.kind == PenumbraLampKind::None) {
        describeSun(inputs, rigid, out);
    } else {
        describeLamp(inputs, out);
    }
    out.frame.maxRadius = std::fmax(out.frame.spread, 1e-6F) * out.frame.maxBlockerDistance;
    if (inputs.cascadeSize > 0) {
        layOutAtlas(inputs, out);
    }
    describeCamera(inputs, rigid, out.frame);
    return out;
}

// How many views a lamp's map has.
inline int penumbraLampViewCount(const PenumbraLamp& lamp) {
    return penumbra_detail::viewOf(lamp).faces;
}

// The clip-from-world matrix to draw one of those views with. Its w is the distance along the view's axis.
// The two switches are the host shader's DEPTH_ZERO_TO_ONE and MAP_REVERSED_Z.
inline void penumbraLampMatrix(const PenumbraLamp& lamp, int view, bool zeroToOne, bool reversed, float matrix[16]) {
    using namespace penumbra_detail;
    const Transform faceFromRigid[6] = {
        {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {}},  {{{0, 0, -1}, {0, 1, 0}, {1, 0, 0}}, {}},
        {{{0, 0, 1}, {0, 1, 0}, {-1, 0, 0}}, {}}, {{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}, {}},
        {{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}, {}}, {{{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}}, {}}};
    PenumbraInputs inputs = {};
    inputs.lamp = lamp;
    float face[3][4];
    store(faceFromRigid[view].after(rigidFromWorld(inputs)), face);

    const LampView lens = viewOf(lamp);
    const double depthScale = lens.farDistance / (lens.farDistance - lens.nearDistance);
    for (int column = 0; column < 4; ++column) {
        const double w = face[2][column];
        double z = depthScale * (column == 3 ? w - lens.nearDistance : w);
        z = reversed ? w - z : z;
        z = zeroToOne ? z : 2 * z - w;
        const double zoom = lens.unit / lens.halfSide;
        store({zoom * face[0][column], zoom * face[1][column], z}, w, matrix + 4 * column);
    }
}
