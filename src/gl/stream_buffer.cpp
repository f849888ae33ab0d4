#include "gl/stream_buffer.h"

#include <algorithm>
#include <bit>

namespace penumbra::gl {

void StreamBuffer::reserve(std::size_t bytes) {
    constexpr std::size_t leastBytes = 4096;
    if (buffer_.name() != 0 && bytes <= buffer_.bytes()) {
        return;
    }
    buffer_ = makeBuffer(label_, static_cast<GLsizeiptr>(std::bit_ceil(std::max(bytes, leastBytes))), nullptr,
                         GL_DYNAMIC_STORAGE_BIT);
    if (format_ != 0) {
        texture_ = makeBufferTexture(label_, buffer_, format_);
    }
}

}  // namespace penumbra::gl
