#include "views/eye_view.h"

#include <gmock/gmock.h>

#include "base/error.h"
#include "support/box_scene.h"
#include "views/lamp_views.h"
#include "views/view_list.h"

namespace penumbra {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

const Bounds yardTable{{-1, 0.7F, -0.5F}, {1, 0.75F, 0.5F}};
const Bounds yardPlinth{{2, 0, 2}, {4, 2.5F, 4}};

// A walled yard with a table and a plinth. A flat roof 3.2 high covers its west side, and a hollow lies under
// it.
Scene yard(float scale = 1) {
    test::BoxScene boxes(scale);
    boxes.solid({{-9, -0.3F, -9}, {9, 0, 9}})
        .solid({{-9, 3.2F, -9}, {-3, 4.2F, 9}})
        .solid(yardTable)
        .solid(yardPlinth);
    for (const float side : {-9.0F, 8.5F}) {
        boxes.solid({{side, -3, -9}, {side + 0.5F, 4, 9}}).solid({{-9, -3, side}, {9, 4, side + 0.5F}});
    }
    return boxes.scene;
}

TEST(StandingRoom, IsOnTheFloorAndNotOnFurnitureOrRoofs) {
    const Scene scene = yard();
    const Scout scout(scene);
    const StandingRoom room(scout);
    EXPECT_NEAR(room.eyeHeight(), 1.6, 0.01);
    ASSERT_GT(room.places().size(), 1000);
    int covered = 0;
    for (const glm::vec3 eye : room.places()) {
        ASSERT_NEAR(eye.y, 1.6, 0.01);
        const Bounds body{eye - glm::vec3(0, 1.5F, 0), eye};
        for (const Bounds& obstacle : {yardTable, yardPlinth}) {
            EXPECT_TRUE(glm::any(glm::lessThan(body.max, obstacle.min)) ||
                        glm::any(glm::greaterThan(body.min, obstacle.max)));
        }
        covered += eye.x < -3 ? 1 : 0;
    }
    EXPECT_NEAR(covered / static_cast<double>(room.places().size()), 0.33, 0.06);
}

TEST(StandingRoom, FollowsTheUnitOfLength) {
    for (const float scale : {0.001F, 39.37F, 1000.0F}) {
        const Scene scene = yard(scale);
        const Scout scout(scene);
        const StandingRoom room(scout);
        EXPECT_NEAR(room.eyeHeight() / scale, 1.6, 0.01);
        EXPECT_NEAR(eyeView(scout, room, 3).eye.y / scale, 1.6, 0.01);
    }
}

TEST(EyeViews, RepeatForASeedAndHaveALampOnlyWhereNoSunReaches) {
    const std::vector<NamedView> views = listedViews("eye-1..2,eye-1", yard(), {});
    EXPECT_EQ(views.at(0).eye, views.at(2).eye);
    EXPECT_NE(views.at(0).eye, views.at(1).eye);
    EXPECT_TRUE(views.at(0).lamp.empty());

    const Scene closed = test::BoxScene().room({{-4, 0, -4}, {4, 3, 4}}).scene;
    const NamedView indoors = listedViews("eye-1", closed, {}).at(0);
    EXPECT_NEAR(indoors.eye.y, 1.5, 0.01);
    EXPECT_FALSE(indoors.lamp.empty());
}

TEST(EyeViews, AreRefusedWhereThereIsNowhereToStand) {
    const Scene post = test::BoxScene().solid({{0, 0, 0}, {1, 9, 1}}).scene;
    EXPECT_THAT([&] { listedViews("eye-1", post, {}); }, ThrowsMessage<Error>(HasSubstr("nowhere to stand")));
}

TEST(ViewList, TakesNamesNumbersRangesAndAll) {
    const Scene scene = yard();
    const std::vector<NamedView> own{{.name = "Door"}, {.name = "Hall, east"}};
    const auto names = [&](const std::string& list) {
        std::vector<std::string> found;
        std::ranges::transform(listedViews(list, scene, own), std::back_inserter(found), &NamedView::name);
        return found;
    };
    EXPECT_THAT(names(""), ElementsAre("Door"));
    EXPECT_THAT(names("hall, east"), ElementsAre("Hall, east"));
    EXPECT_THAT(names("2,door"), ElementsAre("Hall, east", "Door"));
    EXPECT_THAT(names("all,random-4..5"), ElementsAre("Door", "Hall, east", "random-4", "random-5"));
    for (const char* wrong :
         {"3", "1,", "eye-", "eye-2..1", "eye-1..", "eye-1..9999", "random-x", "Door,Attic"}) {
        EXPECT_THROW(names(wrong), UsageError) << wrong;
    }
}

TEST(LampViews, StandWhereTheLampIsSeenAndFaceWhatItLights) {
    // A wall parts two rooms, and the lamp hangs in the east one.
    const Scene scene =
        test::BoxScene().room({{-20, 0, -5}, {20, 3.2F, 5}}).solid({{9, 0, -5}, {9.2F, 3.2F, 5}}).scene;
    const Scout scout(scene);
    const Light lamp{.kind = LightKind::Point, .position = {12, 2.5F, 0}, .targetDistance = 2.5F};
    const std::vector<NamedView> views = viewsAroundLamp(scout, StandingRoom(scout), lamp, 10);
    ASSERT_EQ(views.size(), 10);
    for (const NamedView& view : views) {
        EXPECT_GT(view.eye.x, 9.2);
        EXPECT_GT(glm::dot(view.target - view.eye, glm::dvec3(12, 1.6, 0) - view.eye), 0);
    }
}

}  // namespace
}  // namespace penumbra
