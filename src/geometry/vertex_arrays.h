#pragma once

#include <span>

#include "gl/object.h"
#include "scene/shape.h"

// Vertex arrays with the attributes of shaders/geometry/vertex.glsl.
namespace penumbra {

// The vertices of some shapes, end to end.
struct VertexBuffers {
    VertexBuffers() = default;
    explicit VertexBuffers(std::span<const Shape* const> shapes);

    gl::Object vertices;
    gl::Object faceting;
};

// `instances` is null for vertices that are in the world already.
gl::Object surfaceArray(std::string_view label, const VertexBuffers& buffers, const gl::Object& indices,
                        const gl::Object* instances);
gl::Object positionArray(std::string_view label, const gl::Object& positions, const gl::Object& indices);
// Binds an array, whose instances then take their LISTED_ATTRIBUTE from a list with so many words in an
// entry.
void bindWithEntries(const gl::Object& array, const gl::Object& entries, GLint words);
// Gives an array of surfaces a second set of vertices and instances, laid out as its own.
void addLastPose(const gl::Object& array, const gl::Object& vertices, const gl::Object& instances);

}  // namespace penumbra
