#include "scene/up_axis.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.h"
#include "scene/normals.h"
#include "scene/obj_words.h"

namespace penumbra {
namespace {

struct Exporter {
    std::string_view name;
    UpHint hint;
};

constexpr std::array exporters{Exporter{"blender", UpHint::Y},
                               Exporter{"guruware", UpHint::Y},
                               Exporter{"maya", UpHint::Y},
                               Exporter{"cinema 4d", UpHint::Y},
                               Exporter{"houdini", UpHint::Y},
                               Exporter{"zbrush", UpHint::Y},
                               Exporter{"magicavoxel", UpHint::Y},
                               Exporter{"mineways", UpHint::Y},
                               Exporter{"wings 3d", UpHint::Y},
                               Exporter{"rhino", UpHint::Z},
                               Exporter{"freecad", UpHint::Z},
                               Exporter{"autocad", UpHint::Z},
                               Exporter{"openscad", UpHint::Z},
                               Exporter{"open cascade", UpHint::Z},
                               Exporter{"revit", UpHint::Z},
                               Exporter{"tinkercad", UpHint::Z},
                               Exporter{"max2obj", UpHint::Z},
                               Exporter{"pix4d", UpHint::Z},
                               Exporter{"realitycapture", UpHint::Z},
                               Exporter{"contextcapture", UpHint::Z},
                               Exporter{"meshlab", UpHint::OftenZ},
                               Exporter{"agisoft", UpHint::OftenZ},
                               Exporter{"cloudcompare", UpHint::OftenZ},
                               Exporter{"autodesk atf", UpHint::OftenZ},
                               Exporter{"meshmixer", UpHint::OftenZ},
                               Exporter{"open3d", UpHint::OftenZ},
                               Exporter{"artec", UpHint::OftenZ},
                               Exporter{"geomagic", UpHint::OftenZ}};

struct Outline {
    glm::dvec3 low{std::numeric_limits<double>::max()};
    glm::dvec3 high{std::numeric_limits<double>::lowest()};
    glm::dvec3 baseArea{0};    // of the faces that lie flat at the low end of each axis
    glm::dvec3 signedArea{0};  // 0 for a closed surface
    double area = 0;
};

Outline outlineOf(const SceneDraft& draft) {
    Outline outline;
    for (const DraftTriangle& triangle : draft.triangles) {
        for (const Corner& corner : triangle.corners) {
            outline.low = glm::min(outline.low, draft.positions[corner.position]);
            outline.high = glm::max(outline.high, draft.positions[corner.position]);
        }
    }
    const glm::dvec3 baseTop = glm::mix(outline.low, outline.high, 0.03);
    for (const DraftTriangle& triangle : draft.triangles) {
        const glm::dvec3 across = 0.5 * areaVector(draft, triangle);
        const auto corner = [&](int i) { return draft.positions[triangle.corners.at(i).position]; };
        const double area = glm::length(across);
        const glm::dvec3 atBase = glm::step(glm::max(corner(0), glm::max(corner(1), corner(2))), baseTop);
        outline.baseArea += area * atBase * glm::step(0.99 * area, glm::abs(across));
        outline.signedArea += across;
        outline.area += area;
    }
    return outline;
}

// People stand a model on a flat base at height 0, in the middle of the other two axes. Terrain is a sheet
// that faces up.
double evidenceFor(int axis, const Outline& outline) {
    const glm::dvec3 extent = outline.high - outline.low;
    const int other = 3 - axis;
    const auto centred = [&](int i) { return std::abs(outline.low[i] + outline.high[i]) < 0.2 * extent[i]; };
    const bool standsAtZero = std::abs(outline.low[axis]) < 0.03 * extent[axis];
    const double base = std::sqrt(std::min(outline.baseArea[axis] / (0.4 * extent.x * extent[other]), 1.0));
    const bool isTerrain = outline.signedArea[axis] > 0.6 * outline.area &&
                           extent[axis] < 0.4 * std::min(extent.x, extent[other]);
    return (standsAtZero ? 1 : 0) + base + (centred(0) && centred(other) && !centred(axis) ? 0.5 : 0) +
           (isTerrain ? 2 : 0);
}

}  // namespace

UpHint exporterUpHint(std::string_view objText) {
    for (objText = objText.substr(0, 2048); !objText.empty();) {
        const std::string line = lowerCase(trimmed(takeLine(objText)));
        const auto* named =
            std::find_if(exporters.data(), exporters.data() + exporters.size(), [&](const Exporter& each) {
                return line.starts_with('#') && line.find(each.name) != std::string::npos;
            });
        if (named != exporters.data() + exporters.size()) {
            return named->hint;
        }
    }
    return UpHint::None;
}

bool looksZUp(const SceneDraft& draft) {
    if (draft.upHint == UpHint::Y || draft.triangles.empty()) {
        return false;
    }
    const Outline outline = outlineOf(draft);
    const glm::dvec3 extent = outline.high - outline.low;
    // A flat card shows more standing up.
    if (std::min({extent.x, extent.y, extent.z}) <= 1e-4 * glm::length(extent)) {
        return false;
    }
    const double needed = draft.upHint == UpHint::Z ? -0.7 : draft.upHint == UpHint::OftenZ ? 0.7 : 1.7;
    return evidenceFor(2, outline) - evidenceFor(1, outline) > needed;
}

}  // namespace penumbra
