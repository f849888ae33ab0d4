#include "truth/reference.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "base/error.h"
#include "placement/resolve_view.h"
#include "rays/ray_scene.h"
#include "truth/background_reference.h"
#include "truth/score.h"

namespace penumbra {
namespace {

void addTracedQuad(Scene& scene, glm::vec3 corner, glm::vec3 u, glm::vec3 v, const Material& material = {}) {
    const auto first = static_cast<std::uint32_t>(scene.vertices.size());
    for (const glm::vec2 uv : {glm::vec2(0, 0), glm::vec2(1, 0), glm::vec2(1, 1), glm::vec2(0, 1)}) {
        scene.vertices.push_back({.position = corner + uv.x * u + uv.y * v, .uv = uv});
        scene.bounds.add(scene.vertices.back().position);
    }
    scene.meshes.push_back({first / 4 * 6, 6, first / 4, scene.bounds});
    scene.indices.insert(scene.indices.end(), {first, first + 1, first + 2, first, first + 2, first + 3});
    scene.materials.push_back(material);
}

// A floor, and 4 units above it a roof over x < 0.
Scene halfRoofedFloor(float scale = 1) {
    Scene scene;
    addTracedQuad(scene, scale * glm::vec3(-9, 0, -9), {18 * scale, 0, 0}, {0, 0, 18 * scale});
    addTracedQuad(scene, scale * glm::vec3(-9, 4, -9), {9 * scale, 0, 0}, {0, 0, 18 * scale});
    return scene;
}

// From under the roof, straight down at the floor from x = -0.35 to 0.35.
Settings underTheEdge(double scale = 1) {
    return {
        .camera = {.size = {64, 64}, .eye = glm::dvec3(0, scale, 0), .target = glm::dvec3(0), .fov = 38.6},
        .light = {.sunDir = glm::dvec3(0, 1, 0), .sunAngle = 10}};
}

View viewIn(const Scene& scene, const Settings& settings) {
    return resolveView(settings, scene);
}

// The share of a disc that lies beyond a chord, with its centre `offset` radii past that chord.
double discBeyondEdge(double offset) {
    const double x = std::clamp(offset, -1.0, 1.0);
    return 0.5 + (x * std::sqrt(1 - x * x) + std::asin(x)) / std::numbers::pi;
}

// The light's disc throws a penumbra of this radius on the floor.
double errorAgainstEdge(const Scene& scene, const View& view, double penumbraRadius) {
    FloatImage exact(view.camera.size);
    for (int y = 0; y < exact.size.y; ++y) {
        for (int x = 0; x < exact.size.x; ++x) {
            const float floorX = view.camera.eye.y * view.camera.rayThrough(glm::vec2(x, y) + 0.5F).x;
            exact.at(x, y) = static_cast<float>(discBeyondEdge(floorX / penumbraRadius));
        }
    }
    const Score error = score(exact, traceReference(scene, view, 128));
    EXPECT_EQ(error.pixels, exact.pixels.size());
    return error.rmse;
}

TEST(RayScene, TheFallbackFindsWhatEmbreeFindsThroughHolesAndBacks) {
    Scene scene = halfRoofedFloor();
    scene.textures.push_back({"half clear", ColorImage({2, 1}, Rgba8(255))});
    scene.textures[0].image.at(0, 0).a = 0;
    addTracedQuad(scene, {-3, 2, -3}, {6, 1, 0}, {0, 0, 6}, {.texture = 0, .alphaCutoff = 0.5F});
    addTracedQuad(scene, {-3, 1, -3}, {6, 0, 0}, {0, 0, 6}, {.hidesBack = true});
    const RayScene usual(scene);
    const RayScene fallback(scene, RayScene::Build::WithoutEmbree);
    const auto distanceDown = [&](float x, RayKind kind) {
        return fallback.firstHit({.origin = {x, 3, 0}, .direction = {0, -1, 0}, .kind = kind}).hit.distance;
    };
    EXPECT_FLOAT_EQ(distanceDown(-1.5F, RayKind::Solid), 0.75F);
    EXPECT_FLOAT_EQ(distanceDown(-1.5F, RayKind::Light), 2);
    EXPECT_FLOAT_EQ(distanceDown(-1.5F, RayKind::Camera), 3);
    for (int i = 0; i < 3000; ++i) {
        const Ray ray{.origin = {0.3F, 3 * std::sin(0.37 * i) + 2, 0.1F},
                      .direction = {std::sin(1.3 * i), std::cos(2.1 * i), std::sin(0.7 * i)},
                      .kind = static_cast<RayKind>(i % 3)};
        const SurfacePoint expected = usual.firstHit(ray);
        const SurfacePoint found = fallback.firstHit(ray);
        ASSERT_LT(glm::distance(found.position, expected.position), 1e-3) << i;
        ASSERT_EQ(found.hit.front, expected.hit.front) << i;
        ASSERT_EQ(found.cutOut, expected.cutOut) << i;
        const RayFan fan{ray.origin, 5, 1, {ray.direction}};
        ASSERT_EQ(fallback.countUnblocked(fan), usual.countUnblocked(fan)) << i;
    }
}

TEST(RayTracing, SunBehindAStraightEdgeAtAnyScale) {
    for (const float scale : {1e-4F, 1.0F, 1e4F}) {
        const Scene scene = halfRoofedFloor(scale);
        const double radius = scale * 4 * std::tan(5 * std::numbers::pi / 180);
        EXPECT_LT(errorAgainstEdge(scene, viewIn(scene, underTheEdge(scale)), radius), 0.01) << scale;
    }
}

TEST(RayTracing, SpotBehindAStraightEdgeIgnoresWhatIsBeyondIt) {
    Scene scene = halfRoofedFloor();
    addTracedQuad(scene, {-9, 12, -9}, {18, 0, 0}, {0, 0, 18});
    Settings settings = underTheEdge();
    settings.light.kind = LightKind::Spot;
    settings.light.position = {0, 12, 0};
    settings.light.target = {0, 0, 0};
    settings.light.radius = 0.7;
    EXPECT_LT(errorAgainstEdge(scene, viewIn(scene, settings), 0.7 * 4 / 8), 0.01);

    settings.light.spotCone = 2;  // reaches x = 0.21
    const Reference narrow = traceReference(scene, viewIn(scene, settings), 16);
    EXPECT_GT(narrow.visibility.at(48, 32), 0.5F);
    EXPECT_EQ(narrow.visibility.at(54, 32), 0);
}

TEST(RayTracing, TheHorizonHidesItsPartOfTheSun) {
    Scene scene;
    addTracedQuad(scene, {-9, 0, -9}, {18, 0, 0}, {0, 0, 18});
    Settings settings = underTheEdge();
    for (const auto& [height, expected] : {std::pair(-0.5, 0.0), {0.0, 0.5}, {0.5, 1.0}}) {
        settings.light.sunDir = {1, height, 0};
        const Reference reference = traceReference(scene, viewIn(scene, settings), 128);
        EXPECT_NEAR(reference.visibility.at(9, 9), expected, 0.03);
        EXPECT_EQ(reference.scored.at(9, 9), height > 0 ? 1 : 0);
    }
}

TEST(RayTracing, ATiltedPlaneNeverShadesItselfAndTheSkyIsLit) {
    Scene scene;
    addTracedQuad(scene, {997, -1.3F, 997}, {6, 2.1F, 0}, {0, 0.7F, 6});
    const View view = viewIn(
        scene,
        {.camera = {.size = {64, 64}, .eye = glm::dvec3(1000, 9, 1003), .target = glm::dvec3(1000, 0, 1000)},
         .light = {.sunDir = glm::dvec3(1, 0.6, 0.2)}});
    const Reference reference = traceReference(scene, view, 16);
    EXPECT_EQ(std::ranges::min(reference.visibility.pixels), 1);
    EXPECT_EQ(reference.scored.at(32, 32), 1);
    EXPECT_EQ(reference.scored.at(0, 63), 0);
}

TEST(RayTracing, CutOutsPassLightThroughTheirHolesAndAreNotScored) {
    Scene scene;
    addTracedQuad(scene, {-9, 0, -9}, {18, 0, 0}, {0, 0, 18});
    addTracedQuad(scene, {-9, 4, -9}, {18, 0, 0}, {0, 0, 18}, {.texture = 0, .alphaCutoff = 0.5F});
    scene.textures.push_back({"left half", ColorImage({2, 1}, Rgba8(255))});
    scene.textures[0].image.at(1, 0).a = 0;
    Settings settings = underTheEdge();
    EXPECT_LT(errorAgainstEdge(scene, viewIn(scene, settings), 4 * std::tan(5 * std::numbers::pi / 180)),
              0.01);

    settings.camera.eye = {0, 6, 0};
    EXPECT_EQ(std::ranges::max(traceReference(scene, viewIn(scene, settings), 1).scored.pixels), 0);
}

TEST(RayTracing, OnlyThePixelsBesideASilhouetteOrACreaseAreLeftOut) {
    Scene ledge = halfRoofedFloor();
    Scene crease;
    addTracedQuad(crease, {0, 0, -9}, {9, 0, 0}, {0, 0, 18});
    addTracedQuad(crease, {0, 0, -9}, {-9, 6, 0}, {0, 0, 18});
    for (const Scene* scene : {&ledge, &crease}) {
        const Reference reference = traceReference(*scene, viewIn(*scene, underTheEdge(8)), 1);
        for (int x = 0; x < 64; ++x) {
            EXPECT_EQ(reference.scored.at(x, 20), x == 31 || x == 32 ? 0 : 1) << x;
        }
    }
}

TEST(RayTracing, TheBackgroundDropsAnOldViewAndEndsWithTheSamePixels) {
    const auto scene = std::make_shared<const Scene>(halfRoofedFloor());
    Settings huge = underTheEdge(2);
    huge.camera.size = {1024, 1024};
    const View view = viewIn(*scene, underTheEdge());
    BackgroundReference tracer(scene);
    tracer.request(viewIn(*scene, huge), 16384);
    EXPECT_FALSE(tracer.wait(20).finished);
    tracer.request(view, 64);
    const BackgroundReference::Status status = tracer.wait(120000);
    ASSERT_TRUE(status.finished && status.image);
    EXPECT_EQ(status.progress, 1);
    EXPECT_EQ(status.image->visibility.pixels, traceReference(*scene, view, 64).visibility.pixels);

    tracer.request(view, 64);
    EXPECT_EQ(tracer.status().image, status.image);
    tracer.cancel();
    EXPECT_EQ(tracer.status().image, nullptr);
}

TEST(Score, CountsOnlyScoredPixelsAndPunishesNaN) {
    Reference reference{FloatImage({5, 1}, 0.5F), Image<std::uint8_t>({5, 1}, 1)};
    reference.scored.at(4, 0) = 0;
    FloatImage visibility({5, 1});
    visibility.pixels = {0.5F, 0, 1, 1, 0};
    const Score error = score(visibility, reference);
    EXPECT_DOUBLE_EQ(error.rmse, std::sqrt(0.75 / 4));
    EXPECT_EQ(error.falseDark, 0.25);
    EXPECT_EQ(error.falseLit, 0.5);

    visibility.at(0, 0) = NAN;
    EXPECT_DOUBLE_EQ(score(visibility, reference).rmse, std::sqrt(1.75 / 4));
    EXPECT_THROW(score(FloatImage({4, 1}), reference), Error);
}

}  // namespace
}  // namespace penumbra
