#include "views/first_view.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "placement/resolve_view.h"
#include "rays/ray_scene.h"
#include "scene/load_scene.h"
#include "support/box_scene.h"
#include "support/fixtures.h"
#include "support/temporary_folder.h"
#include "truth/reference.h"
#include "views/random_view.h"
#include "views/view_files.h"

namespace penumbra {
namespace {

using test::BoxScene;
using testing::HasSubstr;

NamedView firstViewOf(const Scene& scene) {
    return sceneViews(scene, {}).front();
}

// Open to the sky, 30 long in z and 10 wide, with a row of posts down each side.
Scene courtyardScene(float scale = 1) {
    BoxScene court(scale);
    court.room({{-5, 0, -15}, {5, 9, 15}}, {0, 1, 0});
    for (int i = -4; i <= 4; ++i) {
        for (const float x : {-3.0F, 3.0F}) {
            court.solid({{x - 0.3F, 0, 3 * i - 0.3}, {x + 0.3F, 9, 3 * i + 0.3}});
        }
    }
    return court.scene;
}

TEST(FirstView, StandsInABuildingAndLooksDownItsLength) {
    const NamedView view = firstViewOf(courtyardScene());
    EXPECT_LT(std::abs(view.eye.x), 2);
    EXPECT_THAT(view.eye.y, testing::AllOf(testing::Gt(0.8), testing::Lt(2.2)));
    EXPECT_THAT(std::abs(view.eye.z), testing::AllOf(testing::Gt(7), testing::Lt(15)));
    EXPECT_GT(glm::normalize(view.target - view.eye).z * -glm::sign(view.eye.z), 0.99);
}

TEST(FirstView, ItsSunReachesTheFloorOfADeepCourt) {
    const Scene scene = courtyardScene();
    const glm::vec3 sun = glm::normalize(firstViewOf(scene).sunDir);
    const RayScene rays(scene);
    int lit = 0;
    for (int x = -4; x <= 4; ++x) {
        for (int z = -14; z <= 14; ++z) {
            lit += rays.firstHit({{x, 0.01, z}, sun}).isSky() ? 1 : 0;
        }
    }
    EXPECT_GT(lit, 9 * 29 / 5);
}

TEST(FirstView, FollowsTheScenesScaleAndOrigin) {
    const NamedView plain = firstViewOf(courtyardScene());
    for (const float scale : {0.01F, 100.0F}) {
        Scene scene = courtyardScene(scale);
        scene.origin = {1e4, 0, -1e4};
        const NamedView view = firstViewOf(scene);
        EXPECT_LT(glm::distance((view.eye - scene.origin) / double{scale}, plain.eye), 1e-3);
        EXPECT_LT(glm::distance(view.sunDir, plain.sunDir), 1e-3);
    }
}

TEST(FirstView, LooksIntoTheOpenSideOfABox) {
    const NamedView view = firstViewOf(BoxScene().room({{-1, 0, -1}, {1, 2, 1}}, {-1, 0, 0}).scene);
    EXPECT_LT(view.eye.x, -1);
    EXPECT_NEAR(view.eye.y, 1, 1e-3);
    EXPECT_NEAR(view.eye.z, 0, 1e-3);
    EXPECT_LT(view.sunDir.x, 0);
}

TEST(FirstView, FramesALoneObjectWhateverItsGround) {
    const Bounds cube{{-1, 0, -1}, {1, 2, 1}};
    for (const Scene& scene : {BoxScene().solid(cube).scene, BoxScene().solid(cube).floor(100).scene}) {
        const NamedView view = firstViewOf(scene);
        EXPECT_LT(glm::distance(view.target, {0, 1, 0}), 1e-3);
        EXPECT_THAT(glm::distance(view.eye, view.target), testing::AllOf(testing::Gt(2.5), testing::Lt(5)));
        EXPECT_GT(glm::dot(view.sunDir, view.eye - view.target), 0);
    }
}

TEST(FirstView, DoesNotOpenInTheDarkOfAClosedRoom) {
    const auto views = sceneViews(BoxScene().room({{-2, 0, -2}, {2, 3, 2}}).scene, {});
    EXPECT_GT(glm::length(views.front().eye), 4);
    EXPECT_LT(glm::length(views.back().eye), 4);
}

TEST(FirstView, CopesWithFlatAndEmptyScenes) {
    for (const Scene& scene : {BoxScene().floor(1).scene, Scene{}}) {
        for (const NamedView& view : sceneViews(scene, {})) {
            EXPECT_GT(glm::distance(view.eye, view.target), 0.5);
            EXPECT_GT(view.sunDir.y, 0);
        }
    }
}

TEST(FirstView, OpensTheViewsFileOfTheFirstRelease) {
    EXPECT_THAT(sceneViews({}, test::fixtureFolder() / "first-release.obj"),
                testing::ElementsAre(testing::FieldsAre("Door", glm::dvec3(1, 2, 3), glm::dvec3(4, 5, 6), 40,
                                                        glm::dvec3(0, 1, 1), testing::IsEmpty()),
                                     testing::FieldsAre("Roof", glm::dvec3(0, 9, 0), glm::dvec3(1, 0, 0), 60,
                                                        glm::dvec3(1, 2, 0), testing::IsEmpty())));
}

TEST(RandomViews, RepeatForASeedAndShowPenumbra) {
    const Scene scene = loadScene(atriumFile());
    EXPECT_EQ(randomView(Scout(scene), 7).eye, randomView(Scout(scene), 7).eye);
    EXPECT_NE(randomView(Scout(scene), 7).eye, randomView(Scout(scene), 8).eye);
    Settings settings{.camera = {.size = {64, 36}}};
    completeSettings(settings, randomView(Scout(scene), 7));
    const FloatImage truth = traceReference(scene, resolveView(settings, scene), 32).visibility;
    EXPECT_GT(std::ranges::count_if(truth.pixels, [](float lit) { return lit > 0 && lit < 1; }),
              64 * 36 / 12);
}

TEST(FirstView, NamesABrokenFile) {
    const test::TemporaryFolder folder;
    for (const char* text :
         {"{", "[]", R"({"views": []})", R"({"views": [{"name": "a", "eye": [1, 2]}]})",
          R"({"views": [{"name": "a", "eye": [0,0,0], "target": [0,0,0], "sun-dir": [0,1,0]}]})"}) {
        folder.write("hall.views.json", text);
        EXPECT_THAT([&] { sceneViews({}, folder / "hall.obj"); },
                    testing::ThrowsMessage<Error>(HasSubstr("hall.views.json")))
            << text;
    }
}

TEST(FirstView, AnUnknownKeyIsAWarningWithItsPlace) {
    const test::TemporaryFolder folder;
    const std::string view = R"("name": "a", "eye": [0,0,1], "target": [0,0,0], "sun-dir": [0,1,0])";
    const auto file = folder.write("hall.views.json", R"({"notes": 1, "views": [{)" + view + "}, {" + view +
                                                          R"(, "fow": 30, "lamp": {"light-radios": 1}}]})");
    std::vector<std::string> warnings;
    EXPECT_EQ(readViewFile(file, {}, &warnings).size(), 2);
    using testing::AllOf;
    EXPECT_THAT(warnings,
                testing::ElementsAre(AllOf(HasSubstr("hall.views.json"), HasSubstr("notes")),
                                     AllOf(HasSubstr("views[1] "), HasSubstr("fow")),
                                     AllOf(HasSubstr("views[1].lamp"), HasSubstr("light-radius?"))));
}

TEST(FirstView, CompletesOnlyWhatIsMissing) {
    const NamedView view{.eye = {0, 0, 5}, .target = {0, 0, 1}, .sunDir = {1, 1, 0}};
    Settings settings{.camera = {.eye = glm::dvec3(7, 7, 7)}};
    completeSettings(settings, view);
    EXPECT_EQ(settings.camera.eye, glm::dvec3(7, 7, 7));
    EXPECT_EQ(settings.camera.target, view.target);
    EXPECT_EQ(settings.light.sunDir, view.sunDir);

    for (Settings clashing :
         {Settings{.camera = {.eye = view.target}}, Settings{.camera = {.target = view.eye}}}) {
        completeSettings(clashing, view);
        EXPECT_EQ(clashing.camera.target.value() - clashing.camera.eye.value(), view.target - view.eye);
    }
}

TEST(SavedViews, AreAddedWithTheirLampAndADamagedFileIsLeftAlone) {
    const test::TemporaryFolder folder;
    const Settings settings{.camera = {.eye = glm::dvec3(1, 2, 3), .target = glm::dvec3(0), .fov = 35},
                            .light = {.kind = LightKind::Point,
                                      .sunDir = glm::dvec3(0, 1, 0),
                                      .position = glm::dvec3(4, 5, 6),
                                      .radius = 0.5}};
    const std::filesystem::path file = folder / "new" / "a.views.json";
    appendToViewFile(file, {.name = "first"});
    appendToViewFile(file, viewOfSettings("second", settings));
    const std::vector<NamedView> views = readViewFile(file, {});
    ASSERT_EQ(views.size(), 2);
    Settings restored{.camera = {.fov = views[1].fov}};
    assign(restored, views[1].lamp);
    completeSettings(restored, views[1]);
    EXPECT_EQ(restored, settings);

    EXPECT_THROW(appendToViewFile(folder.write("b.views.json", "{broken"), views[0]), Error);
    EXPECT_EQ(folder.read("b.views.json"), "{broken");
}

}  // namespace
}  // namespace penumbra
