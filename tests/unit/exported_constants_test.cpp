#include <gtest/gtest.h>
#include <glm/glm.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "host/penumbra_constants.h"

namespace penumbra {
namespace {

int viewsThatHold(const PenumbraLamp& lamp, glm::vec3 point) {
    int count = 0;
    for (int view = 0; view < penumbraLampViewCount(lamp); ++view) {
        glm::mat4 matrix;
        penumbraLampMatrix(lamp, view, false, false, glm::value_ptr(matrix));
        const glm::vec4 clip = matrix * glm::vec4(point, 1);
        count += glm::all(glm::lessThan(glm::abs(glm::vec3(clip)), glm::vec3(clip.w))) ? 1 : 0;
    }
    return count;
}

TEST(ExportedConstants, ASphereNeedsOnlyItsPlaceAndRadius) {
    const PenumbraLamp lamp{.kind = PenumbraLampKind::Sphere, .position = {1, 2, 3}, .radius = 0.1F};
    for (int axis = 0; axis < 3; ++axis) {
        for (const float distance : {-50.0F, -0.2F, 0.2F, 50.0F}) {
            glm::vec3 point(1, 2, 3);
            point[axis] += distance;
            EXPECT_EQ(viewsThatHold(lamp, point), 1) << axis << ", " << distance;
        }
    }
}

TEST(ExportedConstants, ASpotNeedsNoSidewaysAxis) {
    const PenumbraLamp lamp{
        .kind = PenumbraLampKind::Spot, .forward = {1, 0, 0}, .radius = 0.1F, .coneDegrees = 60};
    EXPECT_EQ(viewsThatHold(lamp, {4, 2, 1}), 1);
    EXPECT_EQ(viewsThatHold(lamp, {-4, 0, 0}), 0);
}

}  // namespace
}  // namespace penumbra
