#include "geometry/last_pose.h"

#include "geometry/vertex_arrays.h"

namespace penumbra {
namespace {

GLint64 sizeOf(const gl::Object& buffer) {
    GLint64 bytes = 0;
    glGetNamedBufferParameteri64v(buffer.name(), GL_BUFFER_SIZE, &bytes);
    return bytes;
}

void copyFromOffset(const gl::Object& source, const gl::Object& copy, std::size_t first) {
    const auto offset = static_cast<GLintptr>(first);
    glCopyNamedBufferSubData(source.name(), copy.name(), offset, offset, sizeOf(source) - offset);
}

}  // namespace

LastPose::LastPose(const Instances& instances, const gl::Object& vertices, const gl::Object& array)
    : instances_(gl::makeBuffer("last instances", sizeOf(instances.buffer()), nullptr, 0)),
      vertices_(gl::makeBuffer("last vertices", sizeOf(vertices), nullptr, 0)) {
    addLastPose(array, vertices_, instances_);
}

void LastPose::copy(const Instances& instances, const gl::Object& vertices, Moment moment) {
    // What never moves is copied only the first time.
    const std::size_t firstInstance = moment_ ? instances.firstMoving() : 0;
    const std::size_t firstVertex = moment_ ? instances.firstDeformedVertex() : 0;
    copyFromOffset(instances.buffer(), instances_, firstInstance * sizeof(glsl::PlacedInstance));
    copyFromOffset(vertices, vertices_, firstVertex * sizeof(Vertex));
    moment_ = moment;
}

}  // namespace penumbra
