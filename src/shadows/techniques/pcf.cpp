#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {

Technique pcf() {
    return {
        .name = "pcf",
        .label = "PCF",
        .summary =
            "Soft shadows of one width: a rotated disc of comparison taps (Reeves, Salesin and Cook, 1987).",
        .reads = {"filter-taps", "pattern", "rotation", "far-tap-mips", "assumed-distance"},
        .draw = [](ShadowPasses& shadow) {
            shadow.shade({.shader = "passes/pcf.glsl", .uniforms = {{"radius", shadow.assumedRadius()}}});
        }};
}

}  // namespace penumbra::techniques
