#include "shadows/host_defines.h"

#include <fmt/format.h>

#include "shadows/sample_patterns.h"

namespace penumbra {
namespace {

// Compiled in, so that an unrolled loop reads no memory for its offsets. Vogel's spiral needs no table.
void definePattern(gl::Defines& defines, const char* countMacro, const char* pointsMacro, Pattern pattern,
                   int count) {
    if (pattern != Pattern::Vogel) {
        static std::map<std::pair<Pattern, int>, std::vector<glm::vec2>> generated;
        std::vector<glm::vec2>& points = generated[{pattern, count}];
        if (points.empty()) {
            points = samplePattern(pattern, count);
        }
        std::string list;
        for (const glm::vec2 point : points) {
            list += fmt::format("{}vec2({:.5f}, {:.5f})", list.empty() ? "" : ", ", point.x, point.y);
        }
        defines[pointsMacro] = "vec2[](" + list + ")";
        count = static_cast<int>(points.size());
    }
    defines[countMacro] = std::to_string(count);
}

}  // namespace

gl::Defines hostDefines(const Technique& technique, const TechniqueSettings& settings, const MapRecipe& map) {
    const Rotation rotation = technique.uses("rotation") ? settings.rotation : Rotation::Gradient;
    const Pattern pattern = technique.uses("pattern") ? settings.pattern : Pattern::Vogel;
    gl::Defines defines{{"BLEND_CASCADES", gl::flag(technique.blendsCascades && !map.isCube())},
                        {"NORMAL_OFFSET", gl::flag(settings.biasNormal > 0)},
                        {"RECEIVER_PLANE", gl::flag(settings.receiverPlane)},
                        {"CONTACT_TRACE", gl::flag(settings.contactTrace)},
                        {"TERMINATOR_DITHER", gl::flag(settings.terminatorDither)},
                        {"EARLY_OUT", gl::flag(settings.earlyOut)},
                        {"CONE_SEARCH", gl::flag(settings.searchShape == SearchShape::Cone)},
                        {"STERNA_CURVE", gl::flag(technique.uses("penumbra-curve") &&
                                                  settings.penumbraCurve == PenumbraCurve::Sterna)},
                        {"ROTATION_IGN", gl::flag(rotation == Rotation::Gradient)},
                        {"ROTATION_TEXTURE", gl::flag(rotation == Rotation::Texture)},
                        {"ROTATION_WORLD", gl::flag(rotation == Rotation::World)},
                        {"TEMPORAL_CHECKERBOARD", gl::flag(settings.checkerboard == Checkerboard::Temporal)},
                        {"MARCH_CELLS", gl::flag(technique.uses("march-cells") && settings.marchCells)},
                        {"CHECKERBOARD", "0"},
                        {"SHOW_PENUMBRA", "0"}};
    defines.merge(map.defines());
    definePattern(defines, "SEARCH_TAPS", "SEARCH_POINTS", pattern, settings.searchTaps);
    definePattern(defines, "FILTER_TAPS", "FILTER_POINTS", pattern, settings.filterTaps);
    return defines;
}

}  // namespace penumbra
