#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>

#include "base/error.h"
#include "scene/ground.h"
#include "scene/meshes.h"
#include "scene/normals.h"
#include "scene/scene_draft.h"
#include "scene/scene_limits.h"
#include "scene/stray_normals.h"
#include "scene/tangents.h"
#include "scene/up_axis.h"

namespace penumbra {
namespace {

template <typename Vector>
void turnZUp(std::vector<Vector>& vectors) {
    for (Vector& vector : vectors) {
        vector.y = std::exchange(vector.z, -vector.y);
    }
}

[[noreturn]] void failAsNotFinite() {
    throw Error("a vertex position is NaN, infinite or enormous; repair the mesh and export it again");
}

// At rest. A rigid instance of a large forest is measured by its box, and any other by its vertices.
void forEachPlacedPoint(const Assembly& assembly, const std::function<void(glm::dvec3)>& visit) {
    constexpr std::size_t mostMeasuredTriangles = 5'000'000;
    const bool byBoxes = assembly.triangleCount() > mostMeasuredTriangles;
    const Pose rest(assembly.rig, {});
    for (const Instance& instance : assembly.instances) {
        const Placement placement(assembly, instance, rest);
        const bool byBox = byBoxes && !assembly.deforms(instance);
        for (std::size_t i = 0; i < (byBox ? 8 : placement.model.vertices.size()); ++i) {
            const glm::dvec3 point =
                byBox ? glm::dvec3(placement.worldFromModel *
                                   glm::dvec4(placement.model.bounds.corner(static_cast<int>(i)), 1))
                      : placement.position(i);
            if (!std::isfinite(point.x + point.y + point.z)) {
                failAsNotFinite();
            }
            visit(point);
        }
    }
}

void dropTrianglesWithoutArea(SceneDraft& draft) {
    std::erase_if(draft.triangles, [&](const DraftTriangle& triangle) {
        const double area = glm::length(areaVector(draft, triangle));
        if (!std::isfinite(area)) {
            failAsNotFinite();
        }
        return area == 0;
    });
    if (draft.triangles.empty() && draft.assembly.instances.empty()) {
        throw Error(
            fmt::format("it has no triangles with any area; export the model as a polygon mesh{}",
                        draft.warnings.empty() ? "" : ". The cause may be that " + draft.warnings.front()));
    }
}

// Measured over the triangles, so that stray points do not move the centre.
Bounds centerOnOrigin(SceneDraft& draft, Scene& scene) {
    glm::dvec3 low(std::numeric_limits<double>::max());
    glm::dvec3 high = -low;
    for (const DraftTriangle& triangle : draft.triangles) {
        for (const Corner& corner : triangle.corners) {
            low = glm::min(low, draft.positions[corner.position]);
            high = glm::max(high, draft.positions[corner.position]);
        }
    }
    forEachPlacedPoint(draft.assembly, [&](glm::dvec3 point) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    });
    const double size = glm::distance(low, high);
    if (size < limits::smallestScene || size > limits::largestScene) {
        throw Error(fmt::format(
            "it is {:.3g} units across, outside the range {:g} to {:g}; export it at another scale", size,
            limits::smallestScene, limits::largestScene));
    }
    scene.origin = low + 0.5 * (high - low);
    for (glm::dvec3& position : draft.positions) {
        position -= scene.origin;
    }
    draft.assembly.transform(glm::translate(glm::dmat4(1), -scene.origin));
    return {.min = low - scene.origin, .max = high - scene.origin};
}

}  // namespace

Scene buildScene(SceneDraft draft, const LoadOptions& options) {
    Scene scene;
    dropStrayNormals(draft);
    scene.zUp = options.zUp || (options.guessUp && looksZUp(draft));
    if (scene.zUp) {
        turnZUp(draft.positions);
        turnZUp(draft.normals);
        turnZUp(draft.tangents);
        draft.assembly.transform(glm::dmat3(1, 0, 0, 0, 0, -1, 0, 1, 0));
    }
    dropTrianglesWithoutArea(draft);
    for (const DraftTriangle& triangle : draft.triangles) {
        draft.materials.resize(std::max<std::size_t>(draft.materials.size(), triangle.material + 1));
    }

    const Bounds subject = centerOnOrigin(draft, scene);
    dropTrianglesWithoutArea(draft);  // rounding may have flattened a sliver as it moved
    completeNormals(draft);
    scene.materials = std::move(draft.materials);
    scene.textures = std::move(draft.textures);
    static_cast<LoadReport&>(scene) = std::move(static_cast<LoadReport&>(draft));
    scene.assembly = std::move(draft.assembly);
    scene.bounds = scene.assembly.instances.empty() ? Bounds() : subject;
    buildMeshes(std::move(draft), scene);
    completeTangents(scene);
    if (options.ground) {
        addGround(scene);
    }
    return scene;
}

}  // namespace penumbra
