#pragma once

#include "shadows/map_builder.h"

namespace penumbra {

// Draws into every cascade and layer of the map.
class CasterPass {
public:
    CasterPass(const MapFrame& frame, const MapBuilder& builder, gl::Attachments output)
        : frame_(frame), builder_(builder), output_(std::move(output)) {}

    // The first of all the batches clears the map.
    void draw(std::size_t firstBatch, std::size_t endBatch);
    // Copies what these boxes cover from a map of the same shape.
    void restore(const gl::Texture& stillMap, std::span<const Bounds> boxes);

private:
    void useProgramFor(const CasterTree::Batch& batch) const;
    void drawBatch(std::size_t number) const;
    void selectCascade(int cascade) const;

    const MapFrame& frame_;
    const MapBuilder& builder_;
    gl::Attachments output_;
};

}  // namespace penumbra
