#pragma once

#include <cstddef>

#include "shadows/map/map_builder.h"

namespace penumbra {

// The triangles that a map has drawn. Where only the GPU knows them, they are added up from a copy of its
// lists, so that no shader spends anything on them.
class TriangleCount {
public:
    void set(std::size_t triangles);
    // Those of the batches from `firstBatch` on.
    void copyFrom(const MapBuilder& builder, std::size_t firstBatch, std::size_t batches);
    // From a buffer whose first word counts indices.
    void copyFrom(const gl::Object& indexCount);

    // Of the last map that the GPU has finished. Asking never waits for it.
    std::size_t value() const;

private:
    void makeCopy(std::size_t bytes);

    std::size_t known_ = 0;
    gl::Object copy_;
    const volatile glsl::DrawList* lists_ = nullptr;
    std::size_t firstBatch_ = 0;
    std::size_t batches_ = 0;  // in each view; 0 while the count is known
};

}  // namespace penumbra
