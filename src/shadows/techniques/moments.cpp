#include "shadows/techniques/techniques.h"

namespace penumbra::techniques {
namespace {

Declaration declareMoments(const TechniqueSettings& /*settings*/) {
    constexpr PassSize halfMap{.divisor = {2, 2}, .ofMap = true};
    constexpr glm::ivec2 lines{32, 1};
    return {.source = "moments.h",
            .passes =
                {{.name = "sum_rows",
                  .label = "summed-area table",
                  .function = "sumRowsPass",
                  .size = halfMap,
                  .outputs = {{.target = "rowSums", .format = TargetFormat::Rgba32ui, .image = "tableImage"}},
                  .looks = "Each channel rises along x.",
                  .invocation = Invocation::Row,
                  .group = lines},
                 {.name = "sum_columns",
                  .label = "summed-area table",
                  .function = "sumColumnsPass",
                  .size = halfMap,
                  .inputs = {{"summedMap", "rowSums"}},
                  .outputs = {{.target = "table", .format = TargetFormat::Rgba32ui, .image = "tableImage"}},
                  .looks = "Each channel rises along x and y, and wraps around.",
                  .invocation = Invocation::Column,
                  .group = lines}},
            .maskInputs = {{"summedMap", "table"}},
            .blendsCascades = true};
}

}  // namespace

Technique moments() {
    return {.name = "moments",
            .label = "Moments",
            .summary =
                "Contact hardening from a summed-area table of four moments, at one cost for any light "
                "(Peters and others, 2016).",
            .ignores = {"bias-cone", "receiver-plane"},
            .followsLight = true,
            .roundOnly = true,
            .filtersMap = true,
            .declare = declareMoments};
}

}  // namespace penumbra::techniques
