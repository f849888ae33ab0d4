#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique hard() {
    return {.name = "hard",
            .label = "Hard",
            .summary = "One texel and one comparison (Williams, 1978).",
            .ignores = {"bias-cone", "receiver-plane"},
            .blendsCascades = true,
            .draw = [](ShadowPasses& shadow) { shadow.shade({.shader = "passes/hard.glsl"}); }};
}

}  // namespace penumbra::techniques
