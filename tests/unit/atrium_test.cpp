#include "atrium/atrium.h"

#include <algorithm>

#include <gtest/gtest.h>

#include "base/platform.h"
#include "rays/ray_scene.h"
#include "scene/load_scene.h"
#include "views/find_views.h"

namespace penumbra {
namespace {

const Scene& loadedAtrium() {
    static const Scene scene = loadScene(atriumFile());
    return scene;
}

TEST(Atrium, LoadsCleanlyAtTheSizeThatItPromises) {
    const Scene& scene = loadedAtrium();
    EXPECT_EQ(scene.warnings, std::vector<std::string>{});
    EXPECT_GT(scene.indices.size() / 3, 100'000U);
    EXPECT_LT(scene.indices.size() / 3, 300'000U);
    EXPECT_EQ(std::ranges::count_if(scene.materials, &Material::isCutOut), 3);
}

TEST(Atrium, ShapesEncloseTheirVolumeFacingOutward) {
    const auto volumeOf = [](const auto& draw) {
        atrium::Model model;
        draw(atrium::Pen(model).at({1, 2, 3}).turned(30, {1, 1, 0}));
        const auto& [corners, triangles] = model.parts().begin()->second;
        float volume = 0;
        for (const glm::ivec3 t : triangles) {
            volume +=
                glm::dot(corners[t.x].position, glm::cross(corners[t.y].position, corners[t.z].position)) / 6;
        }
        return volume;
    };
    EXPECT_NEAR(volumeOf([](const atrium::Pen& pen) { pen.box({0, 0, 0}, {1, 2, 3}); }), 6, 1e-3);
    EXPECT_NEAR(volumeOf([](const atrium::Pen& pen) { pen.ball(1, 64); }), 4 * atrium::pi / 3, 0.03);
    EXPECT_NEAR(volumeOf([](const atrium::Pen& pen) {
                    pen.rod({0, 0, 0}, {0, 3, 4}, 1, 64);
                }),
                5 * atrium::pi, 0.05);
}

TEST(Atrium, EachViewStandsClearAndSeesSunAndShade) {
    const Scene& scene = loadedAtrium();
    const RayScene rays(scene);
    const auto views = sceneViews(scene, atriumFile());
    EXPECT_GE(views.size(), 5U);
    for (const NamedView& view : views) {
        const glm::vec3 eye = view.eye - scene.origin;
        int lit = 0;
        for (int i = 0; i < 125; ++i) {
            const glm::vec3 spread = 0.15F * glm::vec3(i % 5 - 2, i / 5 % 5 - 2, i / 25 - 2);
            const glm::vec3 direction =
                glm::normalize(glm::vec3(glm::normalize(view.target - view.eye)) + spread);
            if (const float distance =
                    rays.firstHit({.origin = eye, .direction = direction, .kind = RayKind::Solid})
                        .hit.distance;
                distance > 0) {
                EXPECT_GT(distance, 0.3F) << view.name;
                lit += rays.firstHit({eye + 0.999F * distance * direction, view.sunDir}).isSky() ? 1 : 0;
            }
        }
        EXPECT_GT(lit, 15) << view.name;
        EXPECT_LT(lit, 115) << view.name;
    }
}

TEST(Atrium, WithoutItsViewsTheFirstCameraStillStandsInTheCourt) {
    const NamedView view = findViews(loadedAtrium()).front();
    EXPECT_LT(std::abs(view.eye.x), atrium::colonnade.x);
    EXPECT_LT(std::abs(view.eye.z), atrium::colonnade.y);
    EXPECT_LT(view.eye.y, 2.5);
}

}  // namespace
}  // namespace penumbra
