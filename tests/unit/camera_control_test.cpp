#include "views/camera_control.h"

#include <cmath>

#include <gtest/gtest.h>

#include "placement/resolve_view.h"
#include "support/box_scene.h"

namespace penumbra {
namespace {

Settings lookingNorth() {
    return {.camera = {.eye = glm::dvec3(1, 2, 3), .target = glm::dvec3(1, 2, -1)},
            .light = {.sunDir = glm::dvec3(0, 1, 1)}};
}

void expectSamePoint(glm::dvec3 actual, glm::dvec3 expected) {
    EXPECT_LT(glm::distance(actual, expected), 1e-6) << actual.x << ", " << actual.y << ", " << actual.z;
}

TEST(CameraControl, AnglesAndDirectionsAreInverses) {
    expectSamePoint(directionOf({90, 0}), {1, 0, 0});
    for (const glm::dvec3 direction : {glm::dvec3(1, 2, 3), glm::dvec3(-4, -1, 0), glm::dvec3(0, 5, 0)}) {
        expectSamePoint(directionOf(anglesOf(direction)), glm::normalize(direction));
    }
}

TEST(CameraControl, FliesAlongTheAxesOfThePictureEvenLookingStraightDown) {
    for (const glm::dvec3 gaze : {glm::dvec3(3, -1, 2), glm::dvec3(0, -1, 0)}) {
        Settings settings = lookingNorth();
        const glm::dvec3 start = *settings.camera.eye;
        settings.camera.target = start + gaze;
        const Camera camera = resolveCamera(settings.camera, {glm::vec3(0), glm::vec3(1)}, glm::dvec3(0));
        flyCamera(settings, {1, 2, 3});
        expectSamePoint(*settings.camera.eye - start,
                        camera.right + glm::vec3(0, 2, 0) + 3.0F * camera.forward);
        expectSamePoint(*settings.camera.target - *settings.camera.eye, gaze);
    }
}

TEST(CameraControl, TurnsRightOnTheSpotAndNeverOverTheTop) {
    Settings settings = lookingNorth();
    turnCamera(settings, {90, 0});
    expectSamePoint(*settings.camera.target, {5, 2, 3});
    turnCamera(settings, {0, 500});
    expectSamePoint(*settings.camera.eye, {1, 2, 3});
    EXPECT_NEAR(anglesOf(*settings.camera.target - *settings.camera.eye).x, 90, 1e-6);
    EXPECT_NEAR(anglesOf(*settings.camera.target - *settings.camera.eye).y, 89.5, 1e-6);
}

TEST(CameraControl, OrbitsAndApproachesTheTargetWithoutReachingIt) {
    Settings settings = lookingNorth();
    orbitCamera(settings, {180, 0});
    expectSamePoint(*settings.camera.eye, {1, 2, -5});
    dollyCamera(settings, 0, 10);
    expectSamePoint(*settings.camera.eye, {1, 2, -1.01});
    expectSamePoint(*settings.camera.target, {1, 2, -1});
}

TEST(CameraControl, EitherLightShinesAlongTheView) {
    Settings settings = lookingNorth();
    for (const LightKind kind : {LightKind::Spot, LightKind::Sun}) {
        settings.light.kind = kind;
        shineAlongView(settings);
        const View view = resolveView(settings, test::BoxScene().floor(1).scene);
        expectSamePoint(view.light.towardLight, -view.camera.forward);
    }
}

TEST(CameraControl, TheSunCirclesAtItsHeightAndMovesEvenFromOverhead) {
    Settings settings = lookingNorth();
    const Scene scene = test::BoxScene().floor(1).scene;
    circleLight(settings, scene, 180);
    expectSamePoint(*settings.light.sunDir, {0, 1, -1});
    settings.light.sunDir = {0, 1, 0};
    circleLight(settings, scene, 1);
    const glm::dvec3 before = *settings.light.sunDir;
    circleLight(settings, scene, 90);
    EXPECT_GT(glm::distance(*settings.light.sunDir, before), 0.1);
}

TEST(CameraTour, SwaysNearTheCameraAndThenCutsToTheNextView) {
    Settings settings = lookingNorth();
    const NamedView far{.eye = {100, 0, 0}, .target = {100, 0, 1}, .fov = 30};
    CameraTour tour(settings, {far}, 200);
    tour.advance(settings, CameraTour::secondsPerView / 4);
    EXPECT_NEAR(glm::distance(*settings.camera.eye, glm::dvec3(1, 2, 3)), 0.04 * 4 * std::sqrt(2), 1e-6);
    tour.advance(settings, CameraTour::secondsPerView);
    expectSamePoint(*settings.camera.eye, far.eye);
    EXPECT_EQ(settings.camera.fov, 30);
}

}  // namespace
}  // namespace penumbra
