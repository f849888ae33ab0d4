#include <filesystem>

#include "base/error.h"
#include "base/files.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

void drawCustom(ShadowPasses& shadow) {
    if (shadow.settings().shader.empty()) {
        throw UsageError(
            "the custom technique has no shader: give --shader FILE.glsl, or drop one on the window");
    }
    shadow.shade({.shader = utf8FromPath(std::filesystem::absolute(pathFromUtf8(shadow.settings().shader))),
                  .uniforms = {{"userValue", static_cast<float>(shadow.settings().userValue)}},
                  .prelude = "passes/user_interface.frag",
                  .fromUser = true});
}

}  // namespace

Technique custom() {
    return {.name = "custom",
            .label = "Your shader",
            .summary = "The visibility function in a GLSL file of your own.",
            .reads = {"shader", "search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips",
                      "search-shape", "user-value"},
            .readsReceivers = true,
            .draw = drawCustom};
}

}  // namespace penumbra::techniques
