// Lists of lights on the CPU: the reference, a scene's own lights, shut-in lamps, and editing.
#include <cmath>

#include <gmock/gmock.h>

#include "app/command_line.h"
#include "app/window/light_editor.h"
#include "placement/resolve_view.h"
#include "support/gltf_builder.h"
#include "support/yard.h"
#include "truth/reference.h"
#include "views/shut_in_lamps.h"

namespace penumbra::test {
namespace {

FloatImage truthOf(const Scene& scene, Settings settings, int rays) {
    settings.camera.size = {64, 40};
    return traceReference(scene, resolveView(settings, scene), rays).visibility;
}

TEST(ListedReference, IsTheWeightedSumOfSingleLights) {
    const Scene scene = yard().scene;
    const std::vector<ListedLight> lamps = lampsOverYard(3, 5);
    Settings settings = overYard(lamps);
    settings.camera.size = {64, 40};
    const Camera camera = resolveView(settings, scene).camera;
    const RayScene rays(scene);
    Image<glm::dvec2> sums(camera.size);
    for (const ListedLight& lamp : lamps) {
        Settings one = settings;
        one.light = {.kind = LightKind::Point,
                     .sunDir = settings.light.sunDir,
                     .position = lamp.position,
                     .radius = lamp.radius};
        const FloatImage visibility = truthOf(scene, one, 128);
        for (int i = 0; i < camera.size.x * camera.size.y; ++i) {
            const glm::vec2 pixel = glm::ivec2(i % camera.size.x, i / camera.size.x);
            const SurfacePoint surface = rays.firstHit({camera.eye, camera.rayThrough(pixel + 0.5F)});
            const glm::dvec3 toLamp = lamp.position - glm::dvec3(surface.position);
            const double d = glm::length(toLamp);
            const double weight = lamp.intensity * glm::dot(lamp.color, {0.2126, 0.7152, 0.0722}) *
                                  std::max(glm::dot(glm::dvec3(surface.normal), toLamp / d), 0.0) *
                                  std::max(1 - std::pow(d / lamp.range, 4), 0.0) / (d * d);
            sums.pixels[i] += weight * glm::dvec2(visibility.pixels[i], 1);
        }
    }
    const FloatImage together = truthOf(scene, settings, 128);
    double squares = 0;
    for (std::size_t i = 0; i < sums.pixels.size(); ++i) {
        squares += std::pow(
            together.pixels[i] - (sums.pixels[i].y > 0 ? sums.pixels[i].x / sums.pixels[i].y : 1), 2);
    }
    EXPECT_LT(std::ranges::min(together.pixels), 0.1);
    EXPECT_LT(std::sqrt(squares / static_cast<double>(sums.pixels.size())), 0.003);
}

TEST(ShutInLamps, AreFoundWithTheClearanceThatLetsThemOut) {
    const Scene scene = BoxScene()
                            .floor(9)
                            .solid({{-0.1F, 2.3F, -0.1F}, {0.1F, 2.5F, 0.1F}})
                            .room({{2, 0.1F, -3}, {8, 3, 3}})
                            .scene;
    const auto shutIn = [&](const Settings& settings) {
        return findShutInLamps(RayScene(scene),
                               resolveView(settings, scene).lights.value_or(std::vector<Light>()));
    };
    // The first is in a closed room, which is no fixture.
    Settings settings =
        overYard({{.position = {5, 2, 0}, .range = 2}, {.position = {0, 2.4, 0}, .radius = 0.02}});
    settings.camera.eye = glm::dvec3(-1, 1.5, 1);
    settings.camera.target = glm::dvec3(-1.1, 0, 0.9);
    const std::vector<ShutInLamp> found = shutIn(settings);
    ASSERT_EQ(found.size(), 1U);
    EXPECT_THAT(describeShutInLamps(found), testing::StartsWith("Light 2 is shut in"));
    EXPECT_NEAR(found[0].clearance, 0.17, 0.03);
    EXPECT_EQ(std::ranges::max(truthOf(scene, settings, 8).pixels), 0);
    settings.light.clearance = 0.18;
    EXPECT_TRUE(shutIn(settings).empty());
    EXPECT_EQ(std::ranges::min(truthOf(scene, settings, 8).pixels), 1);
}

GltfBuilder sceneWithMovingSpot() {
    GltfBuilder gltf;
    gltf.node({{"mesh", gltf.box({{-4, -0.1F, -4}, {4, 0, 4}})}});
    gltf.json["extensions"]["KHR_lights_punctual"]["lights"] = nlohmann::json::parse(R"([
        {"type": "spot", "color": [1, 0.5, 0], "intensity": 5400, "range": 7, "spot": {"innerConeAngle": 0.2, "outerConeAngle": 0.5},
         "extras": {"radius": 0.2, "clearance": 0.3}}])");
    const int lamp =
        gltf.node({{"translation", {0, 3, 0}}, {"extensions", {{"KHR_lights_punctual", {{"light", 0}}}}}});
    gltf.animate(lamp, "translation", {0, 2}, {0, 3, 0, 2, 2, 0});
    return gltf;
}

TEST(SceneLights, KeepTheirUnitsAndFollowTheAnimation) {
    const Scene scene = sceneWithMovingSpot().load();
    Settings settings = overYard({});
    settings.light.list = LightList::ofScene();
    const float scaleAtRest = resolveView(settings, scene).lightScale;
    settings.animation.time = 1;
    const View view = resolveView(settings, scene);
    const Light spot = view.lights.value_or(std::vector<Light>()).at(0);
    EXPECT_LT(glm::distance(scene.origin + glm::dvec3(spot.position), glm::dvec3(1, 2.5, 0)), 1e-5);
    EXPECT_LT(glm::distance(spot.towardLight, glm::vec3(0, 0, 1)), 1e-5);
    EXPECT_EQ(spot.intensity, glm::vec3(5400, 2700, 0));
    EXPECT_EQ(glm::vec3(spot.range, spot.radius, spot.clearance), glm::vec3(7, 0.2F, 0.3F));
    EXPECT_NEAR(spot.falloffAt(spot.position - glm::vec3(0, 0, 2)), (1 - std::pow(2.0 / 7, 4)) / 4, 1e-6);
    EXPECT_EQ(spot.falloffAt(spot.position - glm::vec3(std::tan(0.51F), 0, 1)), 0);
    // So bright a lamp is brought into the picture's range, by one factor for the whole clip.
    EXPECT_LT(view.lightScale, 0.1);
    EXPECT_EQ(view.lightScale, scaleAtRest);
}

TEST(SceneLights, AreGuessedUnlessSomethingElseWasAskedFor) {
    const TemporaryFolder folder;
    const std::filesystem::path file = sceneWithMovingSpot().write(folder);
    const auto guesses = [&](std::vector<std::string> flags) {
        flags.push_back(file.string());
        const Launch launch = parseCommandLine(flags).launch;
        const LoadedScene loaded = openScene({file}, launch.guessable);
        return placeView(launch, *loaded.scene, loaded.views).light.list.isOfScene();
    };
    EXPECT_TRUE(guesses({}));
    EXPECT_FALSE(guesses({"--lights", "off"}));
    EXPECT_FALSE(guesses({"--sun-angle", "1"}));
    EXPECT_FALSE(guesses({"--technique", "vsm"}));
}

TEST(LightEditor, AddsMovesAndDeletesAndASoloKeepsItsLight) {
    const Scene scene = yard().scene;
    Settings settings = overYard(lampsOverYard(2));
    LightEditor editor(settings, scene);
    const std::size_t added = editor.addOver({{1, 0, 1}, {0, 1, 0}, 5}, 1);
    EXPECT_EQ(editor.lights().at(added).color, editor.lights()[1].color);
    editor.move(added, {1, 0, 0});
    EXPECT_LT(glm::distance(editor.lights()[added].position, glm::dvec3(2, 1.2, 1)), 1e-6);
    settings.light.solo = 5;
    editor.remove(0);
    EXPECT_EQ(settings.light.solo, 4);
    editor.remove(3);
    EXPECT_EQ(settings.light.solo, 0);
    EXPECT_EQ(editor.lights().size(), 3U);
}

}  // namespace
}  // namespace penumbra::test
