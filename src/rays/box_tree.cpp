#include "rays/box_tree.h"

namespace penumbra {

BoxTree::BoxTree(std::span<const Bounds> boxes) {
    std::vector<Node> leaves;
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
        if (!boxes[i].empty()) {
            leaves.push_back({boxes[i], i});
        }
    }
    if (!leaves.empty()) {
        build(leaves);
    }
}

void BoxTree::build(std::span<Node> leaves) {  // NOLINT(misc-no-recursion): halves each time
    if (leaves.size() == 1) {
        nodes_.push_back(leaves.front());
        return;
    }
    Node node;
    Bounds centers;
    for (const Node& leaf : leaves) {
        node.bounds.add(leaf.bounds);
        centers.add(leaf.bounds.center());
    }
    const int axis = centers.longestAxis();
    std::ranges::nth_element(leaves, leaves.begin() + std::ssize(leaves) / 2, {},
                             [axis](const Node& leaf) { return leaf.bounds.center()[axis]; });
    node.number = axis;
    const std::size_t self = nodes_.size();
    nodes_.push_back(node);
    build(leaves.first(leaves.size() / 2));
    nodes_[self].secondChild = static_cast<std::uint32_t>(nodes_.size());
    build(leaves.subspan(leaves.size() / 2));
}

}  // namespace penumbra
