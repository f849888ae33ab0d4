#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique hard() {
    return {.name = "hard",
            .label = "Hard",
            .summary = "One texel and one comparison (Williams, 1978).",

            .ignores = {"bias-cone", "receiver-plane"},
            .draw = [](ShadowPasses& shadow) {
                shadow.shade({.name = "shadow mask", .shader = "shadows/hard.frag"});
            }};
}

}  // namespace penumbra::techniques
