#include <gmock/gmock.h>

#include "base/error.h"
#include "rays/ray_cost.h"
#include "render/traced_ambient.h"
#include "scene/subject_bounds.h"
#include "support/box_scene.h"
#include "support/gltf_builder.h"
#include "views/open_scene.h"

namespace penumbra::test {
namespace {

// Boxes in one place, or side by side.
Scene boxes(int count, float spacing) {
    BoxScene built;
    for (int i = 0; i < count; ++i) {
        const glm::vec3 foot = spacing * glm::vec3(i % 30, 0, i / 30);
        built.solid({foot, foot + 1.0F});
    }
    return built.scene;
}

TEST(BoundedWork, ARayCostsWhatItCrossesAndAHeapGetsFewerProbes) {
    const auto costOf = [](const Scene& scene) { return rayCost(scene, subjectBounds(scene)); };
    // Each of a cube's twelve triangles has a box with a third of the cube's area.
    EXPECT_NEAR(costOf(boxes(1000, 0)), 4000, 1);
    EXPECT_LT(costOf(boxes(2000, 2)), 10);
    EXPECT_LT(traceAmbient(boxes(2000, 0), AmbientPose::AtRest).grid.cells.size(), 1000);
}

TEST(BoundedWork, TheSearchesStopWhenAsked) {
    const TemporaryFolder folder;
    GltfBuilder file;
    file.node({{"mesh", file.box({glm::vec3(0), glm::vec3(1)})}});
    for (const Guessable& guessable : {Guessable::all(), Guessable()}) {
        std::stop_source stop;
        const auto stopAtViews = [&](float, std::string_view stage) {
            if (stage == "Finding views") {
                stop.request_stop();
            }
        };
        EXPECT_THROW(
            openScene({file.write(folder)}, guessable, {.progress = stopAtViews, .stop = stop.get_token()}),
            Cancelled);
        EXPECT_THROW(traceAmbient(boxes(1, 0), AmbientPose::AtRest, stop.get_token()), Cancelled);
    }
}

TEST(BoundedWork, PartsOnOneSkinShareItsJoints) {
    GltfBuilder file;
    const int mesh = file.box({glm::vec3(0), glm::vec3(1)});
    file.skinLastBox(0.5F);
    const int skin =
        file.add("skins", {{"joints", {file.node({{"name", "a"}}), file.node({{"name", "b"}})}}});
    file.node({{"mesh", mesh}, {"skin", skin}});
    file.node({{"mesh", mesh}, {"skin", skin}});
    const Assembly assembly = file.load().assembly;
    const Pose pose(assembly.rig, {});
    EXPECT_EQ(Placement(assembly, assembly.instances.at(0), pose).joints,
              Placement(assembly, assembly.instances.at(1), pose).joints);
}

}  // namespace
}  // namespace penumbra::test
