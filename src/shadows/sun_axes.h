#pragma once

#include <optional>

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

namespace penumbra {

// Columns: right, up and the direction in which light travels. The hint must not be parallel to it.
glm::mat3 axesAround(glm::vec3 forward, glm::vec3 rightHint);

// The map's axes under a sun that has no past.
glm::mat3 bestSunAxes(glm::vec3 towardSun);

// No rule gives good axes for every sun without a jump somewhere, at which every shadow's edge would pop. So
// under a moving sun, the axes are carried along with it, and turn only slowly toward the best ones.
class SunAxes {
public:
    // The map's right, for the next frame.
    glm::vec3 follow(glm::vec3 towardSun);

private:
    std::optional<glm::mat3> last_;
};

}  // namespace penumbra
