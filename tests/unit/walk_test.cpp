#include "placement/walk.h"

#include <gmock/gmock.h>

#include "app/window/walker.h"
#include "base/error.h"
#include "support/box_scene.h"
#include "support/fixtures.h"
#include "support/temporary_folder.h"
#include "views/automatic_walk.h"
#include "views/view_files.h"

namespace penumbra {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

CameraSettings cameraAt(const Walk& walk, double seconds) {
    CameraSettings camera;
    walk.place(camera, seconds);
    return camera;
}

TEST(Walk, AVersion1FileMovesStraightTurnsEvenlyAndRestsAtItsEnds) {
    const RecordedWalk recorded = readWalkFile(test::fixtureFolder() / "version-1.walk.json");
    EXPECT_EQ(recorded.sunDir, glm::dvec3(0, 1, 0.5));
    EXPECT_TRUE(assigns(recorded.lamp, "light-position"));

    const CameraSettings third = cameraAt(recorded.walk, 2.0 / 3);
    EXPECT_LT(glm::distance(*third.eye, {4.0 / 3, 1, 0}), 1e-12);
    EXPECT_LT(glm::distance(*third.target - *third.eye, {1, 0, -std::sqrt(3.0)}), 1e-12);
    EXPECT_EQ(cameraAt(recorded.walk, 1).fov, 50);
    EXPECT_EQ(cameraAt(recorded.walk, -5), cameraAt(recorded.walk, 0));
    EXPECT_EQ(cameraAt(recorded.walk, 99), cameraAt(recorded.walk, 2));
}

TEST(Walk, AnAboutFaceNeverLooksAtItself) {
    const Walk walk{{{0, {0, 0, 0}, {0, 0, 1}}, {1, {0, 0, 0}, {0, 0, -1}}}};
    EXPECT_NEAR(glm::length(*cameraAt(walk, 0.5).target), 1, 1e-12);
}

TEST(Walk, ADamagedFileSaysWhatIsWrongAndWhere) {
    const test::TemporaryFolder folder;
    const std::string key = R"({"time": 0, "eye": [0, 0, 0], "target": [1, 0, 0]})";
    const auto withKeys = [](const std::string& keys) { return R"({"version": 1, "keys": [)" + keys + "]}"; };
    for (const auto& damage : std::vector<std::pair<std::string, std::string>>{
             {"", "it is empty"},
             {R"({"version": 1, "keys": [)", "broken JSON"},
             {"[1]", "it is no walk"},
             {R"({"version": 2, "keys": []})", "version 2 walk"},
             {withKeys(""), "at least two keys, and this has 0"},
             {withKeys(std::string(key).append(",").append(key)), "key 2: its time must be later"},
             {withKeys(key + R"(, {"time": 1, "eye": [0, 0], "target": [1, 0, 0]})"),
              R"(key 2: "eye" must be three numbers)"},
             {withKeys(key + R"(, {"time": 1, "eye": [1, 0, 0], "target": [1, 0, 0]})"),
              "key 2: its eye and its target"}}) {
        EXPECT_THAT(
            [&] { readWalkFile(folder.write("bad.walk.json", damage.first)); },
            ThrowsMessage<Error>(testing::AllOf(HasSubstr("bad.walk.json"), HasSubstr(damage.second))));
    }
}

TEST(Walker, RecordsFromTheFirstMoveToTheLastAndTheFileReadsBackExactly) {
    Settings settings{.camera = {.eye = glm::dvec3(0), .target = glm::dvec3(0, 0, -9)},
                      .light = {.sunDir = glm::dvec3(1, 2, 3)}};
    Walker walker;
    walker.startRecording(settings);
    walker.advance(settings, 1);
    EXPECT_FALSE(walker.stopRecording());

    walker.startRecording(settings);
    for (const double x : {0.0, 0.0, 0.1, 0.1, 1.0 / 3, 1.0 / 3, 1.0 / 3}) {
        settings.camera.eye = {x, 0, 0};
        walker.advance(settings, 0.5);
    }
    const RecordedWalk recorded = walker.stopRecording().value();
    EXPECT_EQ(recorded.walk.duration(), 1.5);

    const test::TemporaryFolder folder;
    writeWalkFile(folder / "mine.walk.json", recorded);
    const RecordedWalk read = readWalkFile(folder / "mine.walk.json");
    EXPECT_EQ(read.walk.keys, recorded.walk.keys);
    EXPECT_EQ(read.sunDir, settings.light.sunDir);
}

TEST(AutomaticWalk, GoesThroughTheDoorAtAPersonsPaceInAnyUnit) {
    for (const float scale : {1.0F, 100.0F}) {
        // Two rooms 3.2 high, with a wall at x = 0 whose door is from z = 2 to 4.
        test::BoxScene boxes(scale);
        boxes.room({{-6, 0, -5}, {6, 3.2F, 5}})
            .solid({{-0.1F, 0, -5}, {0.1F, 3.2F, 2}})
            .solid({{-0.1F, 0, 4}, {0.1F, 3.2F, 5}});
        const Scout scout(boxes.scene);
        const StandingRoom room(scout);
        const auto viewAt = [&](double x) {
            return NamedView{"", glm::dvec3(x, 1.6, -4) * double{scale}, glm::dvec3(0)};
        };
        const Walk walk = automaticWalk(scout, room, {viewAt(-3), viewAt(3)});

        EXPECT_LT(glm::distance(walk.keys.back().eye, viewAt(3).eye), 0.3 * scale);
        EXPECT_NEAR(walk.duration(), 13.8 / 1.44, 1.2);
        for (int step = 0; step <= 500; ++step) {
            const glm::dvec3 eye = *cameraAt(walk, walk.duration() * step / 500).eye / double{scale};
            EXPECT_NEAR(eye.y, 1.6, 0.01);
            EXPECT_TRUE(std::abs(eye.x) > 0.1 || (eye.z > 2.1 && eye.z < 3.9)) << eye.x << ' ' << eye.z;
        }
    }
}

}  // namespace
}  // namespace penumbra
