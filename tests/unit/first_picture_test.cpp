#include <fmt/format.h>
#include <gmock/gmock.h>
#include <glm/trigonometric.hpp>

#include "app/command_line.h"
#include "placement/resolve_view.h"
#include "scene/ground.h"
#include "support/box_scene.h"
#include "support/gltf_builder.h"
#include "support/temporary_folder.h"
#include "truth/reference.h"
#include "views/compose_views.h"
#include "views/find_views.h"

namespace penumbra::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class FirstPicture : public testing::Test {
protected:
    // Through an OBJ file. With `zUp`, that lies on its side.
    void open(const Scene& scene, const std::string& header = "", bool zUp = false) {
        std::string obj = header + "\nmtllib scene.mtl\n";
        for (const Vertex& vertex : scene.vertices) {
            const glm::vec3 p = vertex.position;
            obj += fmt::format("v {} {} {}\n", p.x, zUp ? -p.z : p.y, zUp ? p.y : p.z);
        }
        for (const Mesh& mesh : scene.meshes) {
            const std::uint32_t first = scene.indices[mesh.firstIndex] + 1;
            obj += fmt::format("usemtl {}\nf {} {} {} {}\n",
                               scene.materials[mesh.material].isGlass() ? "pane" : "wall", first, first + 1,
                               first + 2, first + 3);
        }
        folder.write("scene.mtl", "newmtl wall\nnewmtl pane\nd 0.2\n");
        loaded = openScene({folder.write("scene.obj", obj)}, Guessable::all());
    }

    std::vector<std::string> undoFlags() const {
        std::vector<std::string> flags(loaded.guesses.size());
        std::ranges::transform(loaded.guesses, flags.begin(),
                               [](const Guess& guess) { return std::string(guess.undo.setting->key); });
        return flags;
    }
    bool startsWithin(const Bounds& box) const {
        const glm::vec3 eye = loaded.views.front().eye;
        return eye == glm::clamp(eye, box.min, box.max);
    }
    void expectLightAndShade() const {
        const Settings settings =
            placeView({.settings = {.camera = {.size = {64, 36}}}}, *loaded.scene, loaded.views);
        const Reference truth = traceReference(*loaded.scene, resolveView(settings, *loaded.scene), 4);
        std::array<int, 2> darkAndLit{};
        for (std::size_t i = 0; i < truth.scored.pixels.size(); ++i) {
            darkAndLit.at(truth.visibility.pixels[i] > 0.5F ? 1 : 0) += truth.scored.pixels[i] != 0 ? 1 : 0;
        }
        EXPECT_THAT(darkAndLit, testing::Each(testing::Gt(64 * 36 / 50)));
    }

    static BoxScene& addTable(BoxScene& scene, glm::vec3 at = glm::vec3(0)) {
        for (const int corner : {0, 1, 4, 5}) {
            const glm::vec3 foot = at + Bounds{{-0.7F, 0, -0.4F}, {0.6F, 0, 0.3F}}.corner(corner);
            scene.solid({foot, foot + glm::vec3(0.1F, 0.7F, 0.1F)});
        }
        return scene.solid({at + glm::vec3(-0.8F, 0.7F, -0.5F), at + glm::vec3(0.8F, 0.75F, 0.5F)});
    }

    const Bounds hall{{-4, 0, -3}, {4, 3, 3}};
    TemporaryFolder folder;
    LoadedScene loaded;
};

TEST_F(FirstPicture, ALoneObjectGetsAGroundAndCastsOnIt) {
    for (const float scale : {0.01F, 1.0F, 300.0F}) {
        BoxScene table(scale);
        open(addTable(table).scene);
        EXPECT_THAT(undoFlags(), ElementsAre("ground"));
        EXPECT_THAT(loaded.guesses.front().announcement(), HasSubstr("--ground off"));
        EXPECT_TRUE(loaded.source.settings.ground);
        EXPECT_LT(glm::length(loaded.views.front().eye), 4 * scale);
        expectLightAndShade();
    }
}

TEST_F(FirstPicture, TheGroundLeavesRoomForADiveButNotForADipOrAFall) {
    for (const auto& [sinks, ground] : {std::pair(2.0F, -2.0F), {0.05F, 0.0F}, {100.0F, 0.0F}}) {
        GltfBuilder file;
        file.animate(file.node({{"mesh", file.box({glm::vec3(0), glm::vec3(1)})}}), "translation", {0, 1, 2},
                     {0, 0, 0, 0, -sinks, 0, 0, 0, 0});
        Scene scene = file.load();
        addGround(scene);
        EXPECT_NEAR(scene.origin.y + scene.meshes.back().bounds.max.y, ground, 0.01) << sinks;
    }
}

TEST_F(FirstPicture, WhatLeapsStaysInViewWhileItPlays) {
    GltfBuilder file;
    file.animate(file.node({{"mesh", file.box({glm::vec3(0), glm::vec3(1)})}}), "translation", {0, 1},
                 {0, 0, 0, 0, 4, 0});
    Scene scene = file.load();
    addGround(scene);
    const auto shows = [&](bool plays, glm::dvec3 point) {
        const NamedView view =
            Composition(Scout(scene, {plays ? 0 : Moment::atRest}), Composition::Subject::LoneObject)
                .views()
                .front();
        return glm::dot(glm::normalize(point - view.eye), glm::normalize(view.target - view.eye)) >
               std::cos(glm::radians(view.fov / 2));
    };
    EXPECT_TRUE(shows(true, {0.5, 0, 0.5}));
    EXPECT_TRUE(shows(true, {0.5, 5, 0.5}));
    EXPECT_FALSE(shows(false, {0.5, 5, 0.5}));
}

TEST_F(FirstPicture, WhatHasAGroundGetsNoOther) {
    BoxScene table;
    open(addTable(table).floor(5).scene);
    EXPECT_THAT(undoFlags(), IsEmpty());
    expectLightAndShade();
}

TEST_F(FirstPicture, StaysOutsideACarAndACrate) {
    BoxScene car;
    const Bounds body{{-1, 0.35F, -2}, {1, 1.5F, 2}};
    car.solid(body).room({body.min + 0.05F, body.max - 0.05F});
    for (const int corner : {0, 1, 4, 5}) {
        const glm::vec3 wheel = Bounds{{-1.1F, 0, -1.6F}, {0.9F, 0, 1}}.corner(corner);
        const glm::vec3 seat = Bounds{{-0.7F, 0.4F, -1}, {0.2F, 0.4F, 0.3F}}.corner(corner);
        car.solid({wheel, wheel + glm::vec3(0.2F, 0.6F, 0.6F)})
            .solid({seat, seat + glm::vec3(0.5F, 0.4F, 0.5F)});
    }
    open(car.scene);
    EXPECT_FALSE(startsWithin(body));
    EXPECT_EQ(findViews(car.scene).front().name, "Front");

    open(BoxScene()
             .solid({{-1.1F, -0.1F, -1.1F}, {1.1F, 0, 1.1F}})
             .room({{-1, 0, -1}, {1, 1, 1}}, {0, 1, 0})
             .solid({{-1.1F, 0, -1.1F}, {-1, 1, 1.1F}})
             .solid({{1, 0, -1.1F}, {1.1F, 1, 1.1F}})
             .solid({{-1, 0, -1.1F}, {1, 1, -1}})
             .solid({{-1, 0, 1}, {1, 1, 1.1F}})
             .scene);
    EXPECT_FALSE(startsWithin({{-1, 0, -1}, {1, 1, 1}}));
}

TEST_F(FirstPicture, StandsBeforeABackdropWhicheverWayItFaces) {
    for (const float side : {1.0F, -1.0F}) {
        BoxScene studio;
        open(addTable(studio).floor(4).solid({{-4, 0, -2 * side - 0.1F}, {4, 4, -2 * side + 0.1F}}).scene);
        EXPECT_GT(side * loaded.views.front().eye.z, -1.9);
        EXPECT_LT(glm::length(loaded.views.front().eye), 4);
        expectLightAndShade();
    }
}

TEST_F(FirstPicture, AClosedRoomGetsALampWhicheverWayItsWallsFace) {
    for (BoxScene room : {BoxScene().room(hall), BoxScene().solid(hall),
                          BoxScene().room(hall).solid({hall.min - 0.2F, hall.max + 0.2F})}) {
        addTable(room, {-1.5F, 0, 1});
        open(addTable(room, {1.5F, 0, -1}).scene);
        EXPECT_THAT(undoFlags(), ElementsAre("light"));
        EXPECT_TRUE(startsWithin(hall));
        expectLightAndShade();
    }
}

TEST_F(FirstPicture, TheSunComesInThroughGlass) {
    BoxScene room;
    addTable(room.room(hall, {0, 0, 1})).paint(glm::vec3(1)).solid({{-4, 0, 3}, {4, 3, 3.01F}});
    room.scene.materials.back().opacity = 0.2F;
    open(room.scene);
    EXPECT_THAT(undoFlags(), IsEmpty());
    EXPECT_TRUE(startsWithin(hall));
    expectLightAndShade();
}

TEST_F(FirstPicture, StandsInAStreetAndNotOverItsRoofs) {
    BoxScene street;
    street.floor(30);
    for (int house = -4; house < 4; ++house) {
        const auto z = static_cast<float>(6 * house);
        for (const float side : {-1.0F, 1.0F}) {
            const float height = 9.0F + static_cast<float>(house * house % 3);
            street.solid({{9 * side - 4, 0, z}, {9 * side + 4, height, z + 6}})
                .solid({{4.4F * side - 0.6F, 3, z + 1}, {4.4F * side + 0.6F, 3.1F, z + 5}})
                .solid({{3 * side - 0.1F, 0, z}, {3 * side + 0.1F, 4, z + 0.2F}});
        }
    }
    open(street.scene);
    EXPECT_TRUE(startsWithin({{-5, 0.8F, -26}, {5, 3, 26}}));
    EXPECT_THAT(undoFlags(), IsEmpty());
    expectLightAndShade();
}

TEST_F(FirstPicture, EntersAFurnishedRoomThatIsASmallPartOfTheScene) {
    BoxScene house;
    house.room(hall).solid({hall.min - 0.2F, hall.max + 0.2F}).solid({{4.2F, -0.2F, -1}, {40, 3.2F, 1}});
    addTable(house, {-1.5F, 0, 1});
    open(addTable(house, {1.5F, 0, -1}).scene);
    EXPECT_TRUE(startsWithin(hall));
}

TEST_F(FirstPicture, StaysOutOfTheHollowUnderALevel) {
    BoxScene level;
    level.solid({{-20, 0, -20}, {20, 6, 20}});
    for (int i = 0; i < 16; ++i) {
        const glm::vec3 foot(9 * (i % 4) - 15, 6, 9 * (i / 4) - 15);
        level.solid({foot, foot + glm::vec3(3, 2 + i % 3, 3)});
    }
    open(level.scene);
    EXPECT_GT(loaded.views.front().eye.y, 6);
    expectLightAndShade();
}

bool isInFrame(const NamedView& view, glm::dvec3 point) {
    const Camera camera = resolveCamera({{160, 90}, view.eye, view.target, view.fov}, {{}, glm::vec3(1)}, {});
    const glm::vec4 clip = camera.clipFromWorld() * glm::vec4(point, 1);
    return std::max(std::abs(clip.x), std::abs(clip.y)) < clip.w;
}

TEST_F(FirstPicture, FramesASignWholeAndNotOnlyItsKnobs) {
    const Bounds board{{-2, 0, -0.05F}, {2, 4, 0}};
    BoxScene sign;
    sign.solid(board);
    for (const float x : {-0.8F, 0.0F, 0.8F}) {
        sign.solid({{x - 0.2F, 0.2F, 0}, {x + 0.2F, 0.6F, 0.4F}});
    }
    for (const Scene& scene : {sign.scene, BoxScene(sign).floor(5).scene}) {
        open(scene);
        for (int corner = 0; corner < 8; ++corner) {
            EXPECT_TRUE(isInFrame(loaded.views.front(), board.corner(corner))) << corner;
        }
    }
}

TEST_F(FirstPicture, TheCameraGoesWhereAClipTakesItsSubject) {
    for (const auto& [keys, time, place] :
         {std::tuple(std::vector<float>{0, 40, 0, 0, 41, 0}, -1.0, glm::dvec3(0.5, 40.5, 0.5)),
          {{90, 0, 0, 91, 0, 0}, 0.5, {91, 0.5, 0.5}},
          {{0, 0, 0, 0, 0, 400}, 0.5, {0.5, 0.5, 200.5}}}) {
        GltfBuilder file;
        file.animate(file.node({{"mesh", file.box({glm::vec3(0), glm::vec3(1)})}}), "translation", {0, 1},
                     keys);
        Guessable guessable = Guessable::all();
        guessable.animation.time = time;
        const NamedView view = openScene({file.write(folder)}, guessable).views.front();
        EXPECT_TRUE(isInFrame(view, place)) << place.x;
        EXPECT_LT(glm::distance(view.eye, place), 8) << place.x;
    }
}

TEST_F(FirstPicture, ExposureFollowsTheViewOnlyWhenTheViewIsLeftToUs) {
    const auto follows = [](std::vector<std::string> words) {
        return parseCommandLine(std::move(words)).launch.settings.display.autoExposure;
    };
    EXPECT_TRUE(follows({"hall.obj"}));
    EXPECT_FALSE(follows({"hall.obj", "--auto-exposure", "off"}));
    EXPECT_FALSE(follows({"hall.obj", "--sun-dir", "0,1,0"}));
    EXPECT_FALSE(follows({"hall.obj", "--view", "1"}));
    EXPECT_FALSE(follows({}));
}

TEST_F(FirstPicture, TheUpAxisFollowsTheHeaderAndTheShape) {
    BoxScene statue;
    statue.solid({{-1, 0, -1}, {1, 0.5F, 1}}).solid({{-0.3F, 0.5F, -0.2F}, {0.3F, 3, 0.2F}});
    const Scene cube = BoxScene().solid({glm::vec3(-1), glm::vec3(1)}).scene;
    const auto takesZ = [&](const Scene& scene, const char* header, bool zUp) {
        open(scene, header, zUp);
        return loaded.source.settings.up == UpAxis::Z;
    };
    EXPECT_TRUE(takesZ(statue.scene, "", true));
    EXPECT_NEAR(loaded.scene->bounds.extent().y, 3, 0.01);
    EXPECT_THAT(undoFlags(), ElementsAre("up", "ground"));
    EXPECT_TRUE(takesZ(cube, "# Rhino", true));
    EXPECT_FALSE(takesZ(cube, "# OBJ File Generated by Meshlab", false));
    EXPECT_FALSE(takesZ(statue.scene, "# Rhino", false));
    EXPECT_FALSE(takesZ(statue.scene, "# Blender 4.0", true));
    EXPECT_FALSE(takesZ(BoxScene().room({{0, 0, 0}, {2, 2, 2}}, {0, 0, 1}).scene, "", false));
}

TEST_F(FirstPicture, NothingIsGuessedForAGivenCameraLightOrStoredView) {
    const auto guessable = [](std::vector<std::string> words) {
        return parseCommandLine(std::move(words)).launch.guessable;
    };
    EXPECT_THAT(guessable({"--size", "64x64", "--preset", "sterna"}),
                testing::FieldsAre(true, true, true, true, testing::_, true));
    EXPECT_THAT(guessable({"--ground", "off"}),
                testing::FieldsAre(true, true, false, true, testing::_, true));
    EXPECT_FALSE(guessable({"render", "--out", "a.png"}).plays);
    EXPECT_TRUE(guessable({"render", "--out", "a.png", "--time", "1"}).plays);
    EXPECT_THAT(guessable({"--up", "y"}), testing::FieldsAre(true, false, true, true, testing::_, true));
    for (const std::vector<std::string>& words :
         std::vector<std::vector<std::string>>{{"--eye", "1,2,3"},
                                               {"--view", "1"},
                                               {"--sun-dir", "0,1,0"},
                                               {"--light", "sun"},
                                               {"bench", "--case", "pcss,sun-angle=5"}}) {
        EXPECT_THAT(guessable(words), testing::FieldsAre(false, false, false, false, testing::_, false))
            << words.front();
    }
    folder.write(
        "scene.views.json",
        R"({"views": [{"name": "Mine", "eye": [0, 0, 9], "target": [0, 0, 0], "sun-dir": [0, 1, 0]}]})");
    open(BoxScene().solid(hall).scene, "# Rhino");
    EXPECT_THAT(undoFlags(), IsEmpty());
    EXPECT_EQ(loaded.views.front().name, "Mine");
}

TEST_F(FirstPicture, AFlagThatTurnsTheGuessesOffGivesAHint) {
    EXPECT_THAT(parseCommandLine({"fox.glb", "--sun-angle", "5"}).hints, ElementsAre(HasSubstr("--ground")));
    EXPECT_THAT(parseCommandLine({"fox.glb", "--sun-angle", "5", "--ground"}).hints, IsEmpty());
    EXPECT_THAT(parseCommandLine({"fox.glb"}).hints, IsEmpty());
}

TEST_F(FirstPicture, CamerasBecomeViewsAndOneThatShowsNothingDoesNotLead) {
    GltfBuilder file;
    file.node({{"mesh", file.box({{9, 0, -1}, {11, 2, 1}})}});
    file.add("cameras",
             {{"name", "Away"}, {"type", "perspective"}, {"perspective", {{"yfov", 0.5}, {"znear", 0.1}}}});
    const int held = file.node({{"camera", 0}, {"rotation", {0, 1, 0, 0}}});
    file.node({{"translation", {10, 1, 6}}, {"children", {held}}});
    const Scene scene = file.load();
    for (const std::vector<NamedView>& views :
         {findViews(scene), Composition(Scout(scene), Composition::Subject::Unknown).views()}) {
        EXPECT_EQ(views.front().name, "Front");
        const NamedView& view = views.back();
        EXPECT_EQ(view.name, "Away");
        EXPECT_LT(glm::distance(view.eye, {10, 1, 6}), 1e-5);
        EXPECT_LT(glm::distance(glm::normalize(view.target - view.eye), {0, 0, 1}), 1e-5);
        EXPECT_NEAR(view.fov, 28.648, 1e-3);
    }
}

}  // namespace
}  // namespace penumbra::test
