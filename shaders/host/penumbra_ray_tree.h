// Builds the tree that the shaders trace, as the texels of one RGBA32UI buffer. It needs C++14 and the standard library.
//
//   PenumbraRayTree tree;
//   const PenumbraPlacedPart mesh = tree.addPart(penumbraPackMesh(triangleCount, triangleAt));
//   tree.setStill(tree.add(penumbraPackInstances({{mesh, worldFromMesh}})));
//   upload(tree.texels);
//
// Texel 0 holds the addresses of two trees of instances: one for what stands still, and one for what moves, or 0 for
// none. An instance names a part, which is a tree of triangles. Both kinds of tree have one layout, with no address in
// it but an instance's or a cut-out's, so a tree may be put anywhere in the buffer:
//
//   the grid's origin, and the tree's size in texels
//   the size of the grid's cells
//   the nodes, depth first. Each has its box in 16-bit cells, and the size of all that belongs to it, so that a ray
//   that misses the box skips ahead with no stack. A leaf has the top bit of that set, and its items follow it.
#pragma once
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "penumbra_constants.h"
#include "penumbra_hierarchy.h"

#define PENUMBRA_RAY_TREE_VERSION 1

using PenumbraTexel = std::array<std::uint32_t, 4>;
using PenumbraTexels = std::vector<PenumbraTexel>;

// It stops light from both its sides.
struct PenumbraTriangle {
    PenumbraPoint corners[3] = {};
    // Above 0, the triangle has a hole wherever its image's alpha times its corners' alpha is lower.
    float alphaCutoff = 0;
    std::uint32_t image = 0;  // the address of a packed image, or 0 for none
    float uvs[3][2] = {};
    std::uint8_t alphas[3] = {255, 255, 255};
    // Only in a tree of glass: each corner's penumbraTint(). Any image is then one of tints, and multiplies them.
    std::uint32_t tints[3] = {};

    PenumbraBox box() const {
        PenumbraBox around;
        for (const PenumbraPoint& corner : corners) {
            around.add(corner);
        }
        return around;
    }
};

// Packs the fraction of each channel of the light that passes a pane. Its roots are stored, as gamma does.
inline std::uint32_t penumbraTint(float red, float green, float blue) {
    const auto byteOf = [](float fraction) {
        return static_cast<std::uint32_t>(std::lround(255 * std::sqrt(std::fmin(std::fmax(fraction, 0.0F), 1.0F))));
    };
    return byteOf(red) | byteOf(green) << 8U | byteOf(blue) << 16U | 0xFF000000U;
}

enum class PenumbraWrap : std::uint32_t { Repeat, Clamp, Mirror };

// The finest level of a cut-out's texture.
struct PenumbraAlphaImage {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    const std::uint8_t* alphas = nullptr;  // row after row, from v = 0
    std::size_t stride = 1;                // bytes from one alpha to the next
    PenumbraWrap wrapU = PenumbraWrap::Repeat;
    PenumbraWrap wrapV = PenumbraWrap::Repeat;
    bool nearest = false;  // its texels are squares, and are not interpolated
};

// A pane's texture.
struct PenumbraTintImage {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    // Row after row, from v = 0: a penumbraTint(), with its top byte cleared where there is no glass.
    const std::uint32_t* tints = nullptr;
    PenumbraWrap wrapU = PenumbraWrap::Repeat;
    PenumbraWrap wrapV = PenumbraWrap::Repeat;
    bool nearest = false;
};

// A part that has been put in the buffer.
struct PenumbraPlacedPart {
    std::uint32_t address = 0;
    PenumbraBox box;
};

struct PenumbraInstance {
    PenumbraPlacedPart part;
    // As GLM and DirectXMath store it. If it flattens the part, the instance casts no shadow.
    std::array<float, 16> worldFromPart = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};
};

namespace penumbra_detail {

constexpr std::uint32_t leafBit = 0x80000000U;
constexpr double gridCells = 65530;  // the rest of the 16 bits are a margin

inline std::uint32_t bitsOf(double value) {
    const auto rounded = static_cast<float>(value);
    std::uint32_t bits = 0;
    std::memcpy(&bits, &rounded, sizeof bits);
    return bits;
}

// The cells that a tree's boxes are measured in.
class Grid {
public:
    explicit Grid(const PenumbraBox& box) {
        for (int axis = 0; axis < 3; ++axis) {
            const double side = std::max(box.side(axis), 1e-3F * box.longestSide());
            const double rounding = 2e-7 * std::max(std::fabs(box.low[axis]), std::fabs(box.high[axis]));
            cell_[axis] = static_cast<float>(std::max(std::max(side / gridCells, rounding), 1e-30));
            origin_[axis] = box.low[axis] - 2 * cell_[axis];
        }
    }

    PenumbraTexel origin(std::uint32_t size) const {
        return {{bitsOf(origin_[0]), bitsOf(origin_[1]), bitsOf(origin_[2]), size}};
    }
    PenumbraTexel cell() const { return {{bitsOf(cell_[0]), bitsOf(cell_[1]), bitsOf(cell_[2]), 0}}; }

    // Rounded outward, and a little more for the shader's own rounding.
    PenumbraTexel node(const PenumbraBox& box, std::uint32_t link) const {
        constexpr double margin = 0.25;
        PenumbraTexel texel = {{0, 0, 0, link}};
        for (int axis = 0; axis < 3; ++axis) {
            const auto low = static_cast<std::uint32_t>((1.0 * box.low[axis] - origin_[axis]) / cell_[axis] - margin);
            const auto high = static_cast<std::uint32_t>((1.0 * box.high[axis] - origin_[axis]) / cell_[axis] + margin + 1);
            texel[axis] = low | high << 16U;
        }
        return texel;
    }

private:
    PenumbraPoint origin_ = {};
    PenumbraPoint cell_ = {};
};

struct Cursor {
    std::size_t node = 0;
    std::size_t item = 0;
};

template <typename Append>
PenumbraBox packNode(const Hierarchy& hierarchy, const Grid& grid, const Append& append, Cursor& cursor, PenumbraTexels& texels) {
    const std::size_t place = texels.size();
    const Hierarchy::Node node = hierarchy.nodes()[cursor.node++];
    texels.emplace_back();
    PenumbraBox box;
    while (cursor.node < node.end) {
        box.add(packNode(hierarchy, grid, append, cursor, texels));
    }
    for (std::uint32_t item = 0; item < node.items; ++item) {
        box.add(append(hierarchy.leafItems()[cursor.item++], texels));
    }
    texels[place] = grid.node(box, static_cast<std::uint32_t>(texels.size() - place) | (node.items > 0 ? leafBit : 0));
    return box;
}

// `append(item, texels)` writes an item and returns its box, which must lie within `whole`.
template <typename Append>
PenumbraTexels packHierarchy(const Hierarchy& hierarchy, const PenumbraBox& whole, const Append& append) {
    PenumbraTexels texels(2);
    if (!hierarchy.nodes().empty()) {
        const Grid grid(whole);
        Cursor cursor;
        texels.reserve(2 + hierarchy.nodes().size() + 3 * hierarchy.leafItems().size());
        while (cursor.node < hierarchy.nodes().size()) {
            packNode(hierarchy, grid, append, cursor, texels);
        }
        texels[0] = grid.origin(static_cast<std::uint32_t>(texels.size()));
        texels[1] = grid.cell();
    }
    return texels;
}

constexpr std::ptrdiff_t mostTrianglesInLeaf = 8;

inline bool isFinite(const PenumbraPoint& point) {
    return std::fabs(point[0]) + std::fabs(point[1]) + std::fabs(point[2]) < endless;
}

// One that is not finite becomes a point, which no ray meets.
inline PenumbraTriangle finite(PenumbraTriangle triangle) {
    if (!std::all_of(triangle.corners, triangle.corners + 3, isFinite)) {
        std::fill_n(triangle.corners, 3, PenumbraPoint{});
    }
    return triangle;
}

// Three texels hold the corners, and beside them the cutoff, the image and the alphas. A cut-out has two more, of uvs.
// So has a pane, whose tints lie beside the last three.
inline void appendTriangle(const PenumbraTriangle& triangle, PenumbraTexels& texels) {
    const bool isPane = triangle.tints[0] != 0;
    const std::uint8_t* alphas = triangle.alphas;
    const auto packedAlphas = static_cast<std::uint32_t>(alphas[0] | alphas[1] << 8U | alphas[2] << 16U);
    const std::uint32_t besides[3] = {bitsOf(isPane ? 1 : triangle.alphaCutoff), triangle.image,
                                      isPane ? triangle.tints[0] : packedAlphas};
    for (int i = 0; i < 3; ++i) {
        const PenumbraPoint& corner = triangle.corners[i];
        texels.push_back({{bitsOf(corner[0]), bitsOf(corner[1]), bitsOf(corner[2]), besides[i]}});
    }
    for (int axis = 0; axis < 2 && besides[0] != 0; ++axis) {
        texels.push_back({{bitsOf(triangle.uvs[0][axis]), bitsOf(triangle.uvs[1][axis]), bitsOf(triangle.uvs[2][axis]),
                           triangle.tints[1 + axis]}});
    }
}

template <typename Image>
PenumbraTexel headerOf(const Image& image) {
    const std::uint32_t wraps = static_cast<std::uint32_t>(image.wrapU) | static_cast<std::uint32_t>(image.wrapV) << 2U;
    return {{image.width, image.height, wraps, image.nearest ? 1U : 0U}};
}

// A ray that met two pieces of a pane would be tinted twice. A cut-out is too large to store twice.
template <typename TriangleAt>
std::vector<Item> itemsOf(std::size_t triangles, const TriangleAt& triangleAt) {
    std::vector<Item> items;
    items.reserve(triangles);
    for (std::uint32_t id = 0; id < triangles; ++id) {
        const PenumbraTriangle triangle = finite(triangleAt(id));
        items.push_back({triangle.box(), id, triangle.tints[0] == 0 && triangle.alphaCutoff == 0});
    }
    return items;
}

inline void groupItems(Item* first, Item* last, int depth, std::vector<std::vector<Item>>& groups) {
    constexpr std::ptrdiff_t largestGroup = 1 << 19;
    constexpr std::ptrdiff_t fewItems = 64;
    const PenumbraBox box = boxOf(first, last);
    const double smallSide = 4 * box.longestSide() / gridCells;
    const std::ptrdiff_t smallItems =
        std::count_if(first, last, [&](const Item& item) { return item.box.longestSide() < smallSide; });
    if (last - first <= largestGroup && smallItems <= fewItems + (last - first) / 4) {
        groups.emplace_back(first, last);
        return;
    }
    Item* middle = splitItems(first, last, box.halfArea(), 1, depth);
    groupItems(first, middle, depth + 1, groups);
    groupItems(middle, last, depth + 1, groups);
}

inline PenumbraBox worldBoxOf(const PenumbraInstance& instance) {
    const Transform worldFromPart = transformOf(instance.worldFromPart.data());
    const PenumbraBox& own = instance.part.box;
    PenumbraBox box;
    for (unsigned i = 0; i < 8; ++i) {
        const Vector corner = worldFromPart.ofPoint({((i & 1U) != 0 ? own.high : own.low)[0],
                                                     ((i & 2U) != 0 ? own.high : own.low)[1],
                                                     ((i & 4U) != 0 ? own.high : own.low)[2]});
        if (!(dot(corner, corner) < endless)) {
            return {};
        }
        box.add(PenumbraPoint{{static_cast<float>(corner.x), static_cast<float>(corner.y), static_cast<float>(corner.z)}});
    }
    return box;
}

}  // namespace penumbra_detail

// Whether a matrix leaves a part some volume, so that rays can be taken into the part's own space.
inline bool penumbraCanInstance(const std::array<float, 16>& worldFromPart) {
    using namespace penumbra_detail;
    const Transform transform = transformOf(worldFromPart.data());
    const Vector* rows = transform.rows;
    const double size = std::sqrt(dot(rows[0], rows[0]) + dot(rows[1], rows[1]) + dot(rows[2], rows[2]));
    return size > 1e-12 && std::fabs(dot(rows[0], cross(rows[1], rows[2]))) > 1e-12 * size * size * size;
}

struct PenumbraPackedPart {
    PenumbraTexels texels;
    PenumbraBox box;
};

// The tree of a mesh that deforms. Keep it, and pack it again in each pose: the result keeps its size.
// `triangleAt(i)` returns the mesh's i-th PenumbraTriangle, here and below.
class PenumbraPart {
public:
    template <typename TriangleAt>
    PenumbraPart(std::size_t triangles, const TriangleAt& triangleAt)
        : hierarchy_(penumbra_detail::itemsOf(triangles, triangleAt), penumbra_detail::mostTrianglesInLeaf) {}

    template <typename TriangleAt>
    PenumbraPackedPart pack(const TriangleAt& triangleAt) const {
        using namespace penumbra_detail;
        PenumbraPackedPart packed;
        for (const Item& item : hierarchy_.leafItems()) {
            packed.box.add(finite(triangleAt(item.id)).box());
        }
        packed.texels = packHierarchy(hierarchy_, packed.box, [&](const Item& item, PenumbraTexels& texels) {
            const PenumbraTriangle triangle = finite(triangleAt(item.id));
            appendTriangle(triangle, texels);
            return triangle.box();
        });
        return packed;
    }

private:
    penumbra_detail::Hierarchy hierarchy_;
};

using PenumbraGroup = std::vector<penumbra_detail::Item>;

// Divides a large mesh, such as a whole level, into groups that each make a part. Their grids are then fine enough for
// their triangles, and they can be packed on several threads.
template <typename TriangleAt>
std::vector<PenumbraGroup> penumbraGroupTriangles(std::size_t triangles, const TriangleAt& triangleAt) {
    PenumbraGroup items = penumbra_detail::itemsOf(triangles, triangleAt);
    std::vector<PenumbraGroup> groups;
    if (!items.empty()) {
        penumbra_detail::groupItems(items.data(), items.data() + items.size(), 0, groups);
    }
    return groups;
}

// The tree of triangles that keep their shape. It cuts long ones into pieces, so it traces faster than a PenumbraPart.
template <typename TriangleAt>
PenumbraPackedPart penumbraPackGroup(PenumbraGroup group, const TriangleAt& triangleAt) {
    using namespace penumbra_detail;
    PenumbraPackedPart packed;
    packed.box = boxOf(group);
    const Hierarchy hierarchy(std::move(group), mostTrianglesInLeaf, [&](std::uint32_t id) {
        const PenumbraTriangle triangle = triangleAt(id);
        return Corners{{triangle.corners[0], triangle.corners[1], triangle.corners[2]}};
    });
    packed.texels = packHierarchy(hierarchy, packed.box, [&](const Item& item, PenumbraTexels& texels) {
        appendTriangle(finite(triangleAt(item.id)), texels);
        return item.box;
    });
    return packed;
}

// Likewise, for a whole mesh.
template <typename TriangleAt>
PenumbraPackedPart penumbraPackMesh(std::size_t triangles, const TriangleAt& triangleAt) {
    return penumbraPackGroup(penumbra_detail::itemsOf(triangles, triangleAt), triangleAt);
}

// An instance is four texels: the rows that take a ray into its part's space, and the part's address.
inline PenumbraTexels penumbraPackInstances(const std::vector<PenumbraInstance>& instances) {
    using namespace penumbra_detail;
    std::vector<Item> items;
    for (std::uint32_t id = 0; id < instances.size(); ++id) {
        const PenumbraBox box = worldBoxOf(instances[id]);
        if (!box.isEmpty() && penumbraCanInstance(instances[id].worldFromPart)) {
            items.push_back({box, id});
        }
    }
    const PenumbraBox whole = boxOf(items);
    return packHierarchy(Hierarchy(std::move(items), 1), whole, [&](const Item& item, PenumbraTexels& texels) {
        float rows[3][4];
        store(transformOf(instances[item.id].worldFromPart.data()).inverse(), rows);
        for (const float* row : rows) {
            texels.push_back({{bitsOf(row[0]), bitsOf(row[1]), bitsOf(row[2]), bitsOf(row[3])}});
        }
        texels.push_back({{instances[item.id].part.address, 0, 0, 0}});
        return item.box;
    });
}

// One texel describes the image, and each that follows holds 16 alphas.
inline PenumbraTexels penumbraPackImage(const PenumbraAlphaImage& image) {
    const std::size_t count = std::size_t{image.width} * image.height;
    PenumbraTexels texels(1 + (count + 15) / 16);
    texels[0] = penumbra_detail::headerOf(image);
    for (std::size_t i = 0; i < count; ++i) {
        texels[1 + i / 16][i / 4 % 4] |= std::uint32_t{image.alphas[i * image.stride]} << (8 * (i % 4));
    }
    return texels;
}

// Likewise, with 4 tints in each.
inline PenumbraTexels penumbraPackTints(const PenumbraTintImage& image) {
    const std::size_t count = std::size_t{image.width} * image.height;
    PenumbraTexels texels(1 + (count + 3) / 4);
    texels[0] = penumbra_detail::headerOf(image);
    for (std::size_t i = 0; i < count; ++i) {
        texels[1 + i / 4][i % 4] = image.tints[i];
    }
    return texels;
}

// Lays packed things out in one buffer.
struct PenumbraRayTree {
    PenumbraTexels texels = PenumbraTexels(1);

    // Returns its address.
    std::uint32_t add(const PenumbraTexels& packed) {
        texels.insert(texels.end(), packed.begin(), packed.end());
        return static_cast<std::uint32_t>(texels.size() - packed.size());
    }
    PenumbraPlacedPart addPart(const PenumbraPackedPart& part) { return {add(part.texels), part.box}; }

    // Each takes the address of packed instances. Add what moves last, so that you can cut it off and add it again.
    void setStill(std::uint32_t address) { texels[0][0] = address; }
    void setMoving(std::uint32_t address) { texels[0][1] = address; }
};
