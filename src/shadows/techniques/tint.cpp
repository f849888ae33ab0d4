#include "shadows/techniques/tint.h"

#include "shadows/techniques/common_passes.h"

namespace penumbra {

PassList declareTintPasses(const Settings& settings) {
    const PassInput visibilities{"visibilities", std::string(givenTarget)};
    const PassInput softness{"cellSoftness", "softness"};
    Declaration declared{.source = "tint/tint.h",
                         .needs = {.drawn = false},
                         .castsRays = true,
                         .marginPixels = 12};  // the filter's greatest radius
    declared.passes = {
        {.name = "survey",
         .function = "surveyPass",
         .size = techniques::cellGrid,
         .inputs = {visibilities},
         .outputs = {{"surveys", TargetFormat::Rgba32f}},
         .looks = "Blue is 8 where the light comes through glass, and 0 elsewhere."},
        {.name = "pool",
         .function = "poolPass",
         .size = techniques::cellGrid,
         .inputs = {{"cellSurveys", "surveys"}},
         .outputs = {{"softness", TargetFormat::R32f}},
         .looks = "It is -1 far from glass, 0 under even glass, and over 0 where the tint varies."},
        {.name = "cast",
         .function = "castPass",
         .inputs = {visibilities, softness},
         .outputs = {{"cast", TargetFormat::Rgba16f}},
         .looks = "It is a negative of the coloured patches on black, with noise in wide penumbrae."},
        {.name = "filter",
         .function = "filterPass",
         .arguments = "ivec2(1, 0)",
         .inputs = {{"absorbed", "cast"}, softness},
         .outputs = {{"filtered", TargetFormat::Rgba16f}},
         .looks = "The noise is smoothed along x."},
        {.name = "mask",
         .function = "maskPass",
         .inputs = {visibilities, {"absorbed", "filtered"}, softness},
         .outputs = {{std::string(maskTarget), TargetFormat::Rgba16f}},
         .looks = "It is the technique's mask, with the colour of the glass wherever light has come through "
                  "any."}};
    for (ShadowPass& pass : declared.passes) {
        pass.label = "glass tints";
    }
    Settings plain;
    plain.light = settings.light;
    plain.display = settings.display;
    plain.technique.name = "tint";
    PassList list = withHost(declared, plain);
    list.tints = true;
    return list;
}

}  // namespace penumbra
