#pragma once

#include <optional>
#include <vector>

#include "scene/scene.h"
#include "settings/view.h"

namespace penumbra {

// A point of the scene that the camera sees, in the scene file's coordinates.
struct PickedSurface {
    glm::dvec3 position{0};
    glm::dvec3 normal{0};
    double viewDistance = 0;
};

// `place` is from (0, 0) at the picture's bottom left to (1, 1). There is none on the sky.
std::optional<PickedSurface> pickSurface(const FloatImage& depth, const Camera& camera,
                                         glm::dvec3 sceneOrigin, glm::vec2 place);

// Changes the list of lights in some settings. The first change makes it the user's own, and unsaved.
class LightEditor {
public:
    LightEditor(Settings& settings, const Scene& scene) : settings_(settings), scene_(scene) {}

    // As they are at the settings' moment.
    std::vector<ListedLight> lights() const;
    // A list that holds the one light.
    void start();
    void change(std::size_t index, const ListedLight& light);
    void move(std::size_t index, glm::dvec3 step);
    void remove(std::size_t index);
    // A lamp that stands off the surface, like the one that is `selected`. Returns its index. Throws Error if
    // the list is full.
    std::size_t addOver(const PickedSurface& surface, std::size_t selected);

private:
    Settings& settings_;
    const Scene& scene_;
};

}  // namespace penumbra
