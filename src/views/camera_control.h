#pragma once

#include <cstddef>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "placement/light_motion.h"
#include "views/first_view.h"

// Ways to move the camera and the light. All need settings with an eye, a target and a sun direction.
namespace penumbra {

// Moves by `step`: to the right, straight up, and along the view.
void flyCamera(Settings& settings, glm::dvec3 step);
// Turns to the right and upward, stopping short of the vertical: on the spot, or around the target.
void turnCamera(Settings& settings, glm::dvec2 degrees);
void orbitCamera(Settings& settings, glm::dvec2 degrees);
// Scales the distance to the target, within reach of a scene of this size.
void dollyCamera(Settings& settings, double factor, double sceneSize);

// A spot light keeps its target, and the other lamps the way that they face.
void moveLamp(Settings& settings, glm::dvec3 step);
void shineAlongView(Settings& settings);

void goToView(Settings& settings, const NamedView& view);

// Sways around each view in turn. It cuts from one to the next, since a path between them may cross walls.
class CameraTour {
public:
    static constexpr double secondsPerView = 10;

    // Starts at the present camera.
    CameraTour(const Settings& settings, const std::vector<NamedView>& views, double sceneSize);

    void advance(Settings& settings, double seconds);

private:
    std::vector<NamedView> stops_;
    double sceneSize_;
    std::size_t stop_ = 0;
    double seconds_ = 0;
};

}  // namespace penumbra
