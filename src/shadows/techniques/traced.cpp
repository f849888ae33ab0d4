#include "shadows/techniques/common_passes.h"
#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

// With no more rays than this in a filter, a pixel casts so few that probing would save none.
constexpr int mostRaysUnprobed = 16;

// The shader is techniques/parts/NAME_pass.h, and it writes one word for each pixel.
ShadowPass castingPass(ShadowPass pass, const std::string& name, const std::string& target) {
    pass.source = "techniques/parts/" + name + "_pass.h";
    pass.outputs = {{.target = target, .format = TargetFormat::R32ui, .image = "rayImage"}};
    pass.invocation = Invocation::Block;
    pass.group = {8, 8};
    return pass;
}

// `settledBy` is the target that says which cells need no rays, if there is one.
void addRayPasses(Declaration& declared, int raysPerFilter, const std::string& settledBy) {
    const PassInput firstRays{"firstRays", "first"};
    const PassInput softness{"cellSoftness", "softness"};
    const bool probes = raysPerFilter > mostRaysUnprobed;
    declared.defines["PROBES_FIRST"] = gl::flag(probes);
    declared.castsRays = true;
    declared.marginPixels = 20;  // the filter's greatest radius
    declared.defines["MAP_SETTLES"] = gl::flag(!settledBy.empty());
    declared.tunables.push_back({"raysPerFilter", static_cast<double>(raysPerFilter),
                                 "About this many rays decide each pixel of a penumbra."});
    declared.passes.insert(
        declared.passes.end(),
        {castingPass(
             {.name = "first_rays",
              .label = "first rays",
              .function = "firstRayPass",
              .inputs = settledBy.empty() ? std::vector<PassInput>()
                                          : std::vector<PassInput>{{"cellFindings", settledBy}},
              .looks =
                  "Read as floats, it is over 0 in shadow and under 0 elsewhere, with noise in penumbrae."},
             "first_ray", "first"),
         {.name = "sum",
          .label = "ray cells",
          .function = "sumPass",
          .size = cellGrid,
          .inputs = {firstRays},
          .outputs = {{"sums", TargetFormat::Rgba32f}},
          .looks = "Red is 16 in the light, and green is 16 in the shadows that rays found."},
         {.name = "pool",
          .label = "ray cells",
          .function = "poolPass",
          .size = cellGrid,
          .inputs = {{"cellFindings", "sums"}},
          .outputs = {{"softness", TargetFormat::Rg32f}},
          .looks = "Green is 0 except in and around penumbrae, where it grows with the blocker's distance."},
         {.name = "plan",
          .label = "ray plan",
          .function = "planPass",
          .inputs = {firstRays, softness},
          .outputs = {{"planned", TargetFormat::R32ui}},
          .looks = "Its third byte counts the rays to come, and is 0 except in narrow penumbrae."}});
    if (probes) {
        declared.passes.push_back(castingPass({.name = "probe",
                                               .label = "more rays",
                                               .function = "probePass",
                                               .inputs = {{"rayPlans", "planned"}},
                                               .looks = "Fewer pixels have rays to come."},
                                              "probe", "probed"));
    }
    declared.passes.push_back(castingPass(
        {.name = "more_rays",
         .label = "more rays",
         .function = "moreRaysPass",
         .inputs = {{"rayPlans", probes ? "probed" : "planned"}},
         .looks = "Its low byte is a mask whose narrow penumbrae are smooth, and whose wide ones are noisy."},
        "more_rays", "samples"));
    addSeparableFilter(declared, {.name = "filter",
                                  .label = "ray filter",
                                  .function = "filterPass",
                                  .texture = "raySamples",
                                  .looks = "The noise of wide penumbrae is smoothed",
                                  .otherInputs = {softness}});
    declared.passes.push_back({.name = "grain",
                               .label = "ray filter",
                               .function = "grainPass",
                               .inputs = {{"raySamples", "filter_y"}, softness},
                               .outputs = {{"rough"}},
                               .looks = "It is the mask, but its narrow penumbrae are a little ragged."});
    if (!settledBy.empty()) {
        declared.passes.back().function = "steadiedGrainPass";
        declared.passes.back().inputs.push_back(firstRays);
    }
    declared.passes.push_back({.name = "mask",
                               .label = "ray filter",
                               .function = "maskPass",
                               .inputs = {{"roughMask", "rough", true}, softness},
                               .outputs = {{std::string(maskTarget)}},
                               .looks = "It is white in the light and on the sky, and black in shadow and on "
                                        "faces that turn from the light."});
}

Declaration declareTraced(const TechniqueSettings& settings) {
    Declaration declared{.source = "traced.h", .needs = {.drawn = false}};
    addRayPasses(declared, settings.tracedRays, "");
    return declared;
}

Declaration declareHybrid(const TechniqueSettings& settings) {
    Declaration declared{.source = "hybrid.h", .needs = {.mayShareAtlas = true}};
    declared.passes = {
        classifyingPass(),
        {.name = "survey",
         .label = "map survey",
         .function = "surveyPass",
         .size = cellGrid,
         .inputs = {{"cellClasses", "classes"}},
         .outputs = {{"surveys"}},
         .looks = "Red holds bits, in 255ths. It is 10 on open, lit ground and 5 in the umbra."},
        {.name = "settle",
         .label = "map survey",
         .function = "settlePass",
         .size = cellGrid,
         .inputs = {{"cellFindings", "surveys"}},
         .outputs = {{"settled"}},
         .looks = "It is a small mask that is grey in penumbrae and along lit creases."}};
    addRayPasses(declared, settings.hybridRays, "settled");
    return declared;
}

}  // namespace

Technique traced() {
    return {.name = "traced",
            .label = "Traced",
            .summary =
                "Shadow rays with no map. One ray a pixel finds the blockers' distance, which sizes a "
                "filter, and "
                "more rays go only to narrow penumbrae.",
            .reads = {"traced-rays", "face-normals"},
            .followsLight = true,
            .readsMap = false,
            .declare = declareTraced};
}

Technique hybrid() {
    return {
        .name = "hybrid",
        .label = "Hybrid",
        .summary =
            "The shadow map settles what is surely lit or dark, and rays decide the rest, after AMD's Hybrid "
            "Shadows (2021).",
        .reads = {"hybrid-rays", "search-taps", "share-atlas"},
        .ignores = {"checkerboard", "refine", "early-out", "terminator-dither"},
        .followsLight = true,
        .declare = declareHybrid};
}

}  // namespace penumbra::techniques
