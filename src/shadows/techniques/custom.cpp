#include <filesystem>

#include "base/error.h"
#include "base/files.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareCustom(const TechniqueSettings& settings) {
    if (settings.shader.empty()) {
        throw UsageError(
            "the custom technique has no shader: give --shader FILE.glsl, or drop one on the window");
    }
    // Nothing is known of a user's kernel, so it gets room for one of either kind.
    return {.source = "user_interface.h",
            .needs = {.spreadScale = 2, .kernelFraction = 0.25F, .keepsGround = true},
            .tunables = {{"userValue", settings.userValue, "The user's shader makes of this what it likes."}},
            .userFile = utf8FromPath(std::filesystem::absolute(pathFromUtf8(settings.shader)))};
}

}  // namespace

Technique custom() {
    return {
        .name = "custom",
        .label = "Your shader",
        .summary = "The visibility function in a GLSL file of your own, or an export that you have edited.",
        .reads = {"shader", "search-taps", "filter-taps", "pattern", "rotation", "far-tap-mips",
                  "search-shape", "user-value"},
        .fromUser = true,
        .declare = declareCustom};
}

}  // namespace penumbra::techniques
