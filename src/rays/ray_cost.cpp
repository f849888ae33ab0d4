#include "rays/ray_cost.h"

#include <algorithm>
#include <cmath>

namespace penumbra {
namespace {

constexpr double cutOutCost = 6;
constexpr double instanceCost = 8;

double areaWithin(const Bounds& box, const Bounds& within) {
    const glm::dvec3 span =
        glm::clamp(box.max, within.min, within.max) - glm::clamp(box.min, within.min, within.max);
    const double area = span.x * span.y + span.y * span.z + span.z * span.x;
    return box.empty() || !std::isfinite(area) ? 0 : area;
}

// By the surface area heuristic: a ray through a box meets one inside it as often as their areas are alike.
double costOfTriangles(const Shape& shape, const std::vector<Material>& materials, const Bounds& within) {
    double cost = 0;
    for (const Mesh& mesh : shape.meshes) {
        const double each = materials[mesh.material].isCutOut() ? cutOutCost : 1;
        for (std::size_t index = mesh.firstIndex; index < mesh.firstIndex + mesh.indexCount; index += 3) {
            cost += each * areaWithin(shape.boundsOfTriangle(index / 3), within);
        }
    }
    return cost > 0 ? cost / areaWithin(within, within) : 0;
}

}  // namespace

float rayCost(const Scene& scene, const Bounds& within, Moment moment) {
    double cost = costOfTriangles(scene, scene.materials, within);
    const Assembly& assembly = scene.assembly;
    std::vector<double> costOfModel;
    for (const Model& model : assembly.models) {
        costOfModel.push_back(instanceCost + costOfTriangles(model, scene.materials, model.bounds));
    }
    const Pose pose(assembly.rig, moment);
    for (const Instance& instance : assembly.instances) {
        const double area = areaWithin(Placement(assembly, instance, pose).bounds(), within);
        cost += area > 0 ? costOfModel[instance.model] * area / areaWithin(within, within) : 0;
    }
    return static_cast<float>(std::min(cost, 1e9));
}

}  // namespace penumbra
