#pragma once

#ifdef __cplusplus
#include <glm/vec2.hpp>
namespace penumbra::glsl {
using glm::uint;
#endif

// The arguments of an indirect draw.
struct Draw {
    uint indexCount;
    uint instanceCount;
    uint firstIndex;
    uint baseVertex;
    uint baseInstance;
};

#ifdef __cplusplus
}  // namespace penumbra::glsl
#endif
