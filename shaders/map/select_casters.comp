// Step 5, once for each level of the tree. Keeps the nodes that lie in a cone from some receiver toward the
// light, at the coarsest level that will do, and notes how far their shadows reach.
#include "casters.glsl"

// A simplified surface may stray by this much of the constant bias, or else of its narrowest penumbra.
const float errorPerBias = 0.6;
const float errorPerPenumbra = 0.04;
// Ground within this much of the constant bias of the lowest receiver is that receiver's own.
const float groundPerBias = 0.5;
// A caster adds nothing to an occluder behind it, as tiles add nothing to a roof. The occluder may be this
// fraction of the way to the nearest receiver, which keeps it clear of any bias.
const float backingFraction = 0.6;
// A node is tested at the finest level of the grid where it spans no more cells than this.
const int maxCellsAcross = 12;

int faceOfWork() {
    return int(fitted.cascades[gl_WorkGroupID.y].face);
}

float constantBiasOf(int cascade) {
    return builder.biasConstant * expectedTexel(cascade);
}

// How far outside the cone a filter may read.
float marginOf(int cascade) {
    return builder.kernelRadius + MAP_BORDER_TEXELS * expectedTexel(cascade);
}

// Rays that all rise meet nothing under the lowest receiver.
float groundHeightOf(int cascade) {
    float lowest = work.cascades[cascade].lowestHeight;
    return builder.keepsGround == 0 && lowest < builder.lampHeight ? lowest + groundPerBias * constantBiasOf(cascade) : -huge;
}

#if TRIANGLES
// The part of a triangle within a cascade's cone, exactly: a mountainside's box would say little. A plane is a
// line in barycentric coordinates, and every corner of that part is where two lines or edges meet.
const int lineCount = 6 + LAMP;
vec3 lines[lineCount];
mat3x4 affineCorners;

// `corner` is homogeneous, and lies on the two lines that are named.
void addIfInside(inout Box box, vec3 corner, int onLine, int onOther) {
    float sum = corner.x + corner.y + corner.z;
    bool meet = abs(sum) > 1e-6;  // where products are fused, parallel lines leave a little rounding
    corner /= meet ? sum : 1.0;
    float inside = meet ? min(min(corner.x, corner.y), corner.z) : -1.0;
    for (int i = 0; i < lineCount; ++i) inside = i == onLine || i == onOther ? inside : min(inside, dot(lines[i], corner));
    if (inside > -1e-5) box = united(box, projected(Box(affineCorners * corner, affineCorners * corner)));
}

Box boundsOf(CasterNode node, Box receivers, float margin, float groundHeight) {
    mat3x4 world = mat3x4(vec4(node.a, 1.0), vec4(node.b, 1.0), vec4(node.c, 1.0));
    affineCorners = builder.affineFromWorld * world;
    if (RECT_LIGHT == 1 && max(max(affineCorners[0].z, affineCorners[1].z), affineCorners[2].z) < 1e-5 * frame.lampUnit) return emptyBox;
    mat3x4 homogeneous;
    for (int i = 0; i < 3; ++i) {
        if (CUBE_MAP == 1) affineCorners[i] = inFace(affineCorners[i].xyz, faceOfWork()).xyzz;
        homogeneous[i] = homogeneousLightSpace(affineCorners[i].xyz);
    }
    mat4x3 light = transpose(homogeneous);
    vec3 aboveDeepest = (receivers.high.z + margin) * light[3] - light[2];
    vec3 widening = builder.spread * aboveDeepest + margin * light[3];
    lines = vec3[](widening + light[0] - receivers.low.x * light[3], widening - light[0] + receivers.high.x * light[3],
                   widening + light[1] - receivers.low.y * light[3], widening - light[1] + receivers.high.y * light[3],
#if LAMP
                   light[3] - 0.1 * nearestToLamp,
#endif
                   aboveDeepest, vec3(node.a.y, node.b.y, node.c.y) - groundHeight);
    for (int i = 0; i < lineCount; ++i) lines[i] /= max(max(abs(lines[i].x), abs(lines[i].y)), max(abs(lines[i].z), 1e-30));

    const mat3 edges = mat3(1.0);
    Box box = emptyBox;
    for (int i = 0; i < 3; ++i) addIfInside(box, edges[i], -1, -1);
    // Rotating the lines brings up every pair with constant indices, which keeps them in registers.
    for (int rotation = frame.zero; rotation < lineCount; ++rotation) {
        for (int i = 0; i < 3; ++i) addIfInside(box, cross(lines[0], edges[i]), 0, 0);
        for (int i = 1; i <= lineCount / 2; ++i) addIfInside(box, cross(lines[0], lines[i]), 0, i);
        vec3 first = lines[0];
        for (int i = 1; i < lineCount; ++i) lines[i - 1] = lines[i];
        lines[lineCount - 1] = first;
    }
    return box;
}
#else
float lampRadius() {
    return frame.spread * frame.lampUnit * (RECT_LIGHT == 1 ? length(frame.rectangleShape) : 1.0);
}

Box boundsOf(CasterNode node, Box receivers, float margin, float groundHeight) {
    vec3 centre = 0.5 * (node.a + node.b);
    mat3 axes = mat3(0.0);
    for (int axis = 0; axis < 3; ++axis) axes[axis][axis] = 0.5 * (node.b - node.a)[axis];
    if (node.instance >= 0) {
        PlacedInstance instance = instances[node.instance];
        centre = vec4(centre, 1.0) * instance.rows;
        axes = transpose(mat3(instance.rows)) * axes;
        if (instance.boxOnly != 0) {
            centre = 0.5 * (instance.low + instance.high);
            axes = mat3(0.0);
            for (int axis = 0; axis < 3; ++axis) axes[axis][axis] = 0.5 * (instance.high - instance.low)[axis];
        }
    }
    vec4 middle = builder.affineFromWorld * vec4(centre, 1.0);
    vec4 radius = vec4(0.0);
    for (int axis = 0; axis < 3; ++axis) radius += abs(builder.affineFromWorld * vec4(axes[axis], 0.0));
    if (centre.y + abs(axes[0].y) + abs(axes[1].y) + abs(axes[2].y) < groundHeight) return emptyBox;
    return projected(boxInFace(Box(middle - radius, middle + radius), faceOfWork(), lampRadius()));
}
#endif

// The cells of one level that a box's shadow may touch.
struct Footprint {
    int level;
    ivec4 cells;
    vec2 cellSize;
    Box box;  // with xy from the grid's corner
    float margin;
};

Footprint footprintOf(Box box, Box receivers, float margin) {
    float radius = builder.spread * (receivers.high.z - box.low.z) + margin;
    ivec4 cells = gridCells(receivers, box.low.xy - radius, box.high.xy + radius);
    int across = max(cells.z - cells.x, cells.w - cells.y);
    int level = across < maxCellsAcross ? 0 : across < 4 * maxCellsAcross ? 1 : 2;
    vec4 corner = vec4(receivers.low.xy, 0.0, 0.0);
    return Footprint(level, cells >> (2 * level), extentOf(receivers) / float(gridSide(level)),
                     Box(box.low - corner, box.high - corner), margin);
}

bool shades(Footprint footprint, ivec2 cell, float deepestReceiver) {
    vec2 low = vec2(cell) * footprint.cellSize;
    vec2 gap = max(max(low - footprint.box.high.xy, footprint.box.low.xy - low - footprint.cellSize), 0.0);
    float blockerDistance = deepestReceiver - footprint.box.low.z;
    return blockerDistance > -footprint.margin && length(gap) <= builder.spread * blockerDistance + footprint.margin;
}

// The least and greatest distance to a receiver that it shades; the greatest is -huge if there is none.
vec2 receiverDistances(int cascade, Footprint footprint) {
    vec2 distances = vec2(huge, -huge);
    for (int y = footprint.cells.y; y <= footprint.cells.w; ++y) {
        for (int x = footprint.cells.x; x <= footprint.cells.z; ++x) {
            ivec2 cell = ivec2(x, y);
            int slot = gridIndex(cascade, footprint.level, cell);
            float deepest = unordered(work.grid[slot].deepestReceiver);
            if (!shades(footprint, cell, deepest)) continue;
            distances.x = min(distances.x, -unordered(work.grid[slot].nearestReceiver) - footprint.box.high.z);
            distances.y = max(distances.y, deepest - footprint.box.low.z);
        }
    }
    return distances;
}

void markCaster(int cascade, Footprint footprint) {
    for (int y = footprint.cells.y; y <= footprint.cells.w; ++y) {
        for (int x = footprint.cells.x; x <= footprint.cells.z; ++x) {
            ivec2 cell = ivec2(x, y);
            int slot = gridIndex(cascade, footprint.level, cell);
            if (!shades(footprint, cell, unordered(work.grid[slot].deepestReceiver))) continue;
            RAISE(work.grid[slot].nearestCaster, ordered(-footprint.box.low.z));
            RAISE(work.grid[slot].highestCaster, ordered(-footprint.box.low.w));
        }
    }
}

void markLayerBins(int cascade, Box box) {
    ivec2 bins = ivec2(layerBin(cascade, box.high.w), layerBin(cascade, box.low.w));
    for (int word = 0; word < layerBinCount / 32; ++word, bins -= 32) {
        uint bits = bins.x > 31 || bins.y < 0 ? 0u : (~0u << max(bins.x, 0)) & (~0u >> max(31 - bins.y, 0));
        if ((bits & ~work.cascades[cascade].layerBins[word]) != 0u) atomicOr(work.cascades[cascade].layerBins[word], bits);
    }
}

void main() {
    int index = nodeRange.x + int(gl_GlobalInvocationID.x);
    int cascade = int(gl_WorkGroupID.y);
    if (index >= nodeRange.y) return;
    CasterNode node = nodes[index];
    bool considered = node.parent < 0 || candidates[candidateIndex(node.parent)].state == refined;
    Box box = considered ? boundsOf(node, work.cascades[cascade].receivers, marginOf(cascade), groundHeightOf(cascade)) : emptyBox;
    candidates[candidateIndex(index)].state = culled;
    if (isEmpty(box)) return;

    Box receivers = work.cascades[cascade].receivers;
    Footprint footprint = footprintOf(box, receivers, marginOf(cascade));
    vec2 distances = receiverDistances(cascade, footprint);
    if (distances.y == -huge) return;

    float tolerance = max(errorPerBias * constantBiasOf(cascade), errorPerPenumbra * frame.spread * distances.x);
    tolerance /= magnificationAt(box.low.z);
    if (node.instance >= 0) tolerance /= max(instances[node.instance].scale, 1e-20);
    if (nodes[index].error > tolerance) {
        candidates[candidateIndex(index)].state = refined;
        return;
    }
    candidates[candidateIndex(index)].state = selected;
    candidates[candidateIndex(index)].box = box;
    candidates[candidateIndex(index)].hiddenFrom = box.low.z + backingFraction * max(distances.x + box.high.z - box.low.z, 0.0);
    markCaster(cascade, footprint);
#if LAYERED_MAP
    markLayerBins(cascade, box);
#endif
    float radius = min(builder.spread * max(distances.y, 0.0), widestKernel());
    Box kernels = Box(vec4(max(box.low.xy - radius, receivers.low.xy) - radius, box.low.zw),
                      vec4(min(box.high.xy + radius, receivers.high.xy) + radius, box.low.zw));
    RAISE_BOX(work.cascades[cascade].kernels, kernels);
}
