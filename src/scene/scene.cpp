#include "scene/scene.h"

namespace penumbra {

void Scene::forEachBox(const std::function<void(const Bounds&)>& visit) const {
    for (std::size_t first = 0; first + 2 < indices.size(); first += 3) {
        Bounds triangle;
        for (std::size_t i = first; i < first + 3; ++i) {
            triangle.add(vertices[indices[i]].position);
        }
        visit(triangle);
    }
    const Pose rest(assembly.rig, {});
    for (const Instance& instance : assembly.instances) {
        const Bounds loose = Placement(assembly, instance, rest).bounds();
        visit({glm::max(loose.min, bounds.min), glm::min(loose.max, bounds.max)});
    }
}

}  // namespace penumbra
