// Sorts triangles or instances into nested boxes, for penumbra_ray_tree.h. It needs C++14 and the standard library.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

using PenumbraPoint = std::array<float, 3>;

struct PenumbraBox {
    PenumbraPoint low = {{3e38F, 3e38F, 3e38F}};
    PenumbraPoint high = {{-3e38F, -3e38F, -3e38F}};

    void add(const PenumbraBox& other) {
        for (int axis = 0; axis < 3; ++axis) {
            low[axis] = std::min(low[axis], other.low[axis]);
            high[axis] = std::max(high[axis], other.high[axis]);
        }
    }
    void add(const PenumbraPoint& point) { add(PenumbraBox{point, point}); }
    PenumbraBox within(const PenumbraBox& other) const {
        PenumbraBox common;
        for (int axis = 0; axis < 3; ++axis) {
            common.low[axis] = std::max(low[axis], other.low[axis]);
            common.high[axis] = std::min(high[axis], other.high[axis]);
        }
        return common;
    }
    bool isEmpty() const { return low[0] > high[0] || low[1] > high[1] || low[2] > high[2]; }
    float side(int axis) const { return high[axis] - low[axis]; }
    float longestSide() const { return std::max(side(0), std::max(side(1), side(2))); }
    float centre(int axis) const { return 0.5F * (low[axis] + high[axis]); }
    double halfArea() const { return 1.0 * side(0) * side(1) + (1.0 * side(0) + side(1)) * side(2); }
};

namespace penumbra_detail {

// A triangle or an instance, while it is being sorted.
struct Item {
    PenumbraBox box;
    std::uint32_t id;
    bool mayBeCut = false;  // into pieces, which then each stand for the whole triangle in a leaf of their own
};

inline PenumbraBox boxOf(const Item* first, const Item* last) {
    PenumbraBox box;
    for (const Item* item = first; item != last; ++item) {
        box.add(item->box);
    }
    return box;
}

inline PenumbraBox boxOf(const std::vector<Item>& items) {
    return boxOf(items.data(), items.data() + items.size());
}

// What lies in one of a row of bins. An item may run through several.
struct Bin {
    PenumbraBox box;
    std::uint32_t beginning = 0;  // items
    std::uint32_t ending = 0;
};

constexpr int mostBins = 16;

// A place in such a row, by the surface area heuristic (Goldsmith and Salmon, 1987; in bins, Wald, 2007).
struct Parting {
    int firstBin = 0;     // of the upper side
    double cost = 1e300;  // the sum of each side's half area times its items
    bool lowerIsLarger = true;
};

// Of those that have items on both sides, and at most `spare` more than `items` in all.
inline Parting cheapestParting(const Bin* bins, int count, double items, double spare) {
    double upperAreas[mostBins];
    PenumbraBox side;
    for (int bin = count - 1; bin > 0; --bin) {
        side.add(bins[bin].box);
        upperAreas[bin] = side.halfArea();
    }
    side = {};
    double lowerCount = 0;
    double upperCount = items;
    Parting best;
    for (int bin = 1; bin < count; ++bin) {
        side.add(bins[bin - 1].box);
        lowerCount += bins[bin - 1].beginning;
        upperCount -= bins[bin - 1].ending;
        const double cost = side.halfArea() * lowerCount + upperAreas[bin] * upperCount;
        if (lowerCount > 0 && upperCount > 0 && lowerCount + upperCount <= items + spare && cost < best.cost) {
            best = {bin, cost, side.halfArea() >= upperAreas[bin]};
        }
    }
    return best;
}

// ---- Splits, which share out whole items

// Items can be split by their centres along x, y or z, or by their size, which takes a floor away from what is on it.
constexpr int keyCount = 4;
using Keys = std::array<float, keyCount>;

inline Keys keysOf(const Item& item) {
    return {{item.box.centre(0), item.box.centre(1), item.box.centre(2), item.box.longestSide()}};
}

// Sorts items into even ranges of each key.
class Binning {
public:
    Binning(const Item* first, const Item* last)
        : count_(static_cast<int>(std::min(last - first, std::ptrdiff_t{mostBins}))), least_(keysOf(*first)) {
        Keys most = least_;
        for (const Item* item = first; item != last; ++item) {
            const Keys keys = keysOf(*item);
            for (int key = 0; key < keyCount; ++key) {
                least_[key] = std::min(least_[key], keys[key]);
                most[key] = std::max(most[key], keys[key]);
            }
        }
        for (int key = 0; key < keyCount; ++key) {
            const float range = most[key] - least_[key];
            binsPerUnit_[key] = range > 1e-30F ? 0.999F * static_cast<float>(count_) / range : 0;
        }
    }

    int count() const { return count_; }
    int binOf(const Keys& keys, int key) const { return static_cast<int>((keys[key] - least_[key]) * binsPerUnit_[key]); }

private:
    int count_;
    Keys least_;
    Keys binsPerUnit_ = {};
};

struct Split {
    int key = -1;  // -1 if no key tells the items apart
    Parting parting;
};

inline Split cheapestSplit(const Item* first, const Item* last, const Binning& binning) {
    Bin bins[keyCount][mostBins];
    for (const Item* item = first; item != last; ++item) {
        const Keys keys = keysOf(*item);
        for (int key = 0; key < keyCount; ++key) {
            Bin& bin = bins[key][binning.binOf(keys, key)];
            bin.box.add(item->box);
            bin.ending = ++bin.beginning;
        }
    }
    Split best;
    for (int key = 0; key < keyCount; ++key) {
        const Parting parting = cheapestParting(bins[key], binning.count(), static_cast<double>(last - first), 0);
        best = parting.cost < best.parting.cost ? Split{key, parting} : best;
    }
    return best;
}

// Items are halved from this depth on, which bounds the recursion.
constexpr int deepestSplit = 64;

// Returns where the second child begins, or `last` if the items are cheaper as one leaf. The larger child comes first,
// since it is the likelier to stop a ray (Nah and Manocha, 2014).
inline Item* splitItems(Item* first, Item* last, double halfArea, std::ptrdiff_t largestLeaf, int depth) {
    constexpr double itemCost = 2;  // in tests of a box
    const std::ptrdiff_t count = last - first;
    if (count <= 1) {
        return last;
    }
    const Binning binning(first, last);
    const Split split = cheapestSplit(first, last, binning);
    if (count <= largestLeaf && itemCost * static_cast<double>(count) * halfArea <= 2 * halfArea + itemCost * split.parting.cost) {
        return last;
    }
    if (split.key < 0 || depth >= deepestSplit) {
        return first + count / 2;
    }
    return std::partition(first, last, [&](const Item& item) {
        return (binning.binOf(keysOf(item), split.key) < split.parting.firstBin) == split.parting.lowerIsLarger;
    });
}

// ---- Cuts, which share out space (Stich, Friedrich and Dietrich, 2009)
// Long triangles make the two sides of a split overlap, so that a ray must visit both. The sides of a cut do not.

using Corners = std::array<PenumbraPoint, 3>;
using CornersAt = std::function<Corners(std::uint32_t)>;

struct Cut {
    int axis = 0;
    float plane = 0;
    double cost = 1e300;  // as that of a Parting
};

// A box in even slices along one axis, and what lies in each. Only the items' boxes are sliced: slicing their triangles
// takes three times as long, and picks no better plane.
class Slices {
public:
    Slices(const PenumbraBox& box, int axis) : axis_(axis), start_(box.low[axis]), width_(box.side(axis) / count) {}

    void add(const Item& item) {
        const int first = sliceAt(item.mayBeCut ? item.box.low[axis_] : item.box.centre(axis_));
        const int last = item.mayBeCut ? sliceAt(item.box.high[axis_]) : first;
        ++bins_[first].beginning;
        ++bins_[last].ending;
        for (int slice = first; slice <= last; ++slice) {
            PenumbraBox piece = item.box;
            piece.low[axis_] = slice == first ? piece.low[axis_] : planeAt(slice);
            piece.high[axis_] = slice == last ? piece.high[axis_] : planeAt(slice + 1);
            bins_[slice].box.add(piece);
        }
    }

    // Of those that make at most `spare` more items out of `items`.
    Cut cheapestCut(double items, double spare) const {
        const Parting parting = cheapestParting(bins_, count, items, spare);
        return {axis_, planeAt(parting.firstBin), parting.cost};
    }

private:
    static constexpr int count = 8;

    int sliceAt(float place) const { return std::min(static_cast<int>((place - start_) / width_), count - 1); }
    float planeAt(int slice) const { return start_ + width_ * static_cast<float>(slice); }

    int axis_;
    float start_;
    float width_;
    Bin bins_[count];
};

inline Cut cheapestCut(const Item* first, const Item* last, const PenumbraBox& box, double spare) {
    Cut best;
    for (int axis = 0; axis < 3; ++axis) {
        if (box.side(axis) > 1e-30F) {
            Slices slices(box, axis);
            std::for_each(first, last, [&](const Item& item) { slices.add(item); });
            const Cut cut = slices.cheapestCut(static_cast<double>(last - first), spare);
            best = cut.cost < best.cost ? cut : best;
        }
    }
    return best;
}

// Around the point where an edge crosses a cut, and wide enough for the rounding of that point.
inline PenumbraBox crossingOf(const PenumbraPoint& from, const PenumbraPoint& to, const Cut& cut) {
    const double fraction = (1.0 * cut.plane - from[cut.axis]) / (1.0 * to[cut.axis] - from[cut.axis]);
    PenumbraBox box;
    for (int axis = 0; axis < 3; ++axis) {
        const auto place = static_cast<float>(from[axis] + fraction * (1.0 * to[axis] - from[axis]));
        box.low[axis] = axis == cut.axis ? cut.plane : std::nextafter(place, -3e38F);
        box.high[axis] = axis == cut.axis ? cut.plane : std::nextafter(place, 3e38F);
    }
    return box;
}

// Around what lies under the cut, and what lies over it.
inline std::array<PenumbraBox, 2> piecesOf(const Corners& corners, const Cut& cut) {
    std::array<PenumbraBox, 2> pieces;
    for (std::size_t i = 0; i < 3; ++i) {
        const PenumbraPoint& from = corners[i];
        const PenumbraPoint& to = corners[(i + 1) % 3];
        const bool isUnder = from[cut.axis] < cut.plane;
        pieces[isUnder ? 0 : 1].add(from);
        if (isUnder != (to[cut.axis] < cut.plane)) {
            const PenumbraBox crossing = crossingOf(from, to, cut);
            pieces[0].add(crossing);
            pieces[1].add(crossing);
        }
    }
    return pieces;
}

using Sides = std::array<std::vector<Item>, 2>;

// The larger side comes first, as for a split.
inline Sides cutItems(const Item* first, const Item* last, const Cut& cut, const CornersAt& cornersAt) {
    Sides sides;
    for (const Item* item = first; item != last; ++item) {
        if (!item->mayBeCut || item->box.high[cut.axis] <= cut.plane || item->box.low[cut.axis] >= cut.plane) {
            sides[item->box.centre(cut.axis) < cut.plane ? 0 : 1].push_back(*item);
            continue;
        }
        const std::array<PenumbraBox, 2> pieces = piecesOf(cornersAt(item->id), cut);
        for (std::size_t side = 0; side < 2; ++side) {
            const Item piece = {pieces[side].within(item->box), item->id, true};
            if (!piece.box.isEmpty()) {
                sides[side].push_back(piece);
            }
        }
    }
    if (boxOf(sides[0]).halfArea() < boxOf(sides[1]).halfArea()) {
        std::swap(sides[0], sides[1]);
    }
    return sides;
}

// ---- The hierarchy

// Which items share which nodes. Its nodes hold no boxes, so it still serves after whole items have moved.
class Hierarchy {
public:
    struct Node {
        std::uint32_t end;    // the node after all that lie under this one
        std::uint32_t items;  // 0 unless it is a leaf
    };

    // Nothing is cut without `cornersAt`, which gives the triangle of an item's id.
    Hierarchy(std::vector<Item> items, std::ptrdiff_t largestLeaf, const CornersAt& cornersAt = {}) {
        constexpr double mostGrowth = 0.15;    // of the number of items, by cuts
        constexpr double leastOverlap = 5e-4;  // of the root's area; a smaller one is not worth seeking a cut for
        if (!items.empty()) {
            const Rules rules = {largestLeaf, cornersAt, leastOverlap * boxOf(items).halfArea()};
            const double spare = cornersAt ? mostGrowth * static_cast<double>(items.size()) : 0;
            leafItems_.reserve(items.size() + static_cast<std::size_t>(spare));
            divide(rules, {items.data(), items.data() + items.size(), spare}, 0, 0);
        }
    }

    const std::vector<Node>& nodes() const { return nodes_; }          // depth first
    const std::vector<Item>& leafItems() const { return leafItems_; }  // in that order

private:
    struct Rules {
        std::ptrdiff_t largestLeaf;
        const CornersAt& cornersAt;
        double leastOverlap;
    };

    struct Share {
        Item* first;
        Item* last;
        double spare;  // cuts may make this many more items of it
    };

    // The sides of a cut that is better than the split at `middle`. Without one, a side is empty.
    static Sides betterCut(const Rules& rules, const Share& share, const Item* middle, const PenumbraBox& box) {
        // The heuristic looks one level ahead, but an overlap costs at every level below. So a cut may seem this much
        // dearer, and still be taken.
        constexpr double handicap = 1.3;
        if (share.spare < 1) {
            return {};
        }
        const PenumbraBox one = boxOf(share.first, middle);
        const PenumbraBox other = boxOf(middle, share.last);
        const PenumbraBox overlap = one.within(other);
        if (overlap.isEmpty() || overlap.halfArea() <= rules.leastOverlap) {
            return {};
        }
        const double splitCost = one.halfArea() * static_cast<double>(middle - share.first) +
                                 other.halfArea() * static_cast<double>(share.last - middle);
        const Cut cut = cheapestCut(share.first, share.last, box, share.spare);
        return cut.cost < handicap * splitCost ? cutItems(share.first, share.last, cut, rules.cornersAt) : Sides{};
    }

    // Each child gets spare items in proportion to those that it has.
    static std::array<Share, 2> childrenOf(const Share& parent, Share one, Share other) {
        const auto inOne = static_cast<double>(one.last - one.first);
        const auto inBoth = inOne + static_cast<double>(other.last - other.first);
        const double spare = parent.spare + static_cast<double>(parent.last - parent.first) - inBoth;
        one.spare = spare * inOne / inBoth;
        other.spare = spare - one.spare;
        return {{one, other}};
    }

    static Share allOf(std::vector<Item>& items) { return {items.data(), items.data() + items.size(), 0}; }

    // A box that most rays through its parent would meet is not worth testing, so its children take its place.
    // `parentArea` is that of the nearest box above that is tested, or 0 at the root.
    void divide(const Rules& rules, const Share& share, double parentArea, int depth) {
        constexpr double worthTesting = 0.5;  // of the parent's area, at most
        const PenumbraBox box = boxOf(share.first, share.last);
        Item* middle = splitItems(share.first, share.last, box.halfArea(), rules.largestLeaf, depth);
        const auto place = static_cast<std::uint32_t>(nodes_.size());
        if (middle == share.last) {
            nodes_.push_back({place + 1, static_cast<std::uint32_t>(share.last - share.first)});
            leafItems_.insert(leafItems_.end(), share.first, share.last);
            return;
        }
        const bool tested = box.halfArea() <= worthTesting * parentArea;
        if (tested) {
            nodes_.push_back({0, 0});
        }
        Sides cut = depth < deepestSplit ? betterCut(rules, share, middle, box) : Sides{};
        const bool splits = cut[0].empty() || cut[1].empty();
        for (const Share& child : splits ? childrenOf(share, {share.first, middle, 0}, {middle, share.last, 0})
                                         : childrenOf(share, allOf(cut[0]), allOf(cut[1]))) {
            divide(rules, child, tested || depth == 0 ? box.halfArea() : parentArea, depth + 1);
        }
        if (tested) {
            nodes_[place].end = static_cast<std::uint32_t>(nodes_.size());
        }
    }

    std::vector<Node> nodes_;
    std::vector<Item> leafItems_;
};

}  // namespace penumbra_detail
