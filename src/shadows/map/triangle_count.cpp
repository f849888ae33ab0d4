#include "shadows/map/triangle_count.h"

#include <vector>

namespace penumbra {

void TriangleCount::set(std::size_t triangles) {
    known_ = triangles;
    batches_ = 0;
}

void TriangleCount::makeCopy(std::size_t bytes) {
    constexpr GLbitfield readWhileMapped = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    if (const auto size = static_cast<GLsizeiptr>(bytes); copy_.bytes() != bytes) {
        copy_ = gl::makeBuffer("copy of the caster lists", size, std::vector<std::byte>(bytes).data(),
                               readWhileMapped);
        lists_ =
            static_cast<const glsl::DrawList*>(glMapNamedBufferRange(copy_.name(), 0, size, readWhileMapped));
    }
}

// It stands as one list of one batch.
void TriangleCount::copyFrom(const gl::Object& indexCount) {
    makeCopy(sizeof(glsl::DrawList));
    glCopyNamedBufferSubData(indexCount.name(), copy_.name(), 0, offsetof(glsl::DrawList, merged.indexCount),
                             sizeof(GLuint));
    firstBatch_ = 0;
    batches_ = 1;
}

void TriangleCount::copyFrom(const MapBuilder& builder, std::size_t firstBatch, std::size_t batches) {
    makeCopy(builder.drawLists().bytes() - MapBuilder::firstListOffset);
    glCopyNamedBufferSubData(builder.drawLists().name(), copy_.name(), MapBuilder::firstListOffset, 0,
                             static_cast<GLsizeiptr>(copy_.bytes()));
    firstBatch_ = firstBatch;
    batches_ = batches;
}

std::size_t TriangleCount::value() const {
    if (batches_ == 0) {
        return known_;
    }
    std::size_t indices = 0;
    for (std::size_t list = 0; list < copy_.bytes() / sizeof(glsl::DrawList); ++list) {
        indices += list % batches_ >= firstBatch_
                       ? lists_[list].merged.indexCount + lists_[list].whole.indexCount
                       : 0;
    }
    return indices / 3;
}

}  // namespace penumbra
