#include <gmock/gmock.h>

#include "app/window/comparison.h"
#include "app/window/file_kinds.h"
#include "app/window/input.h"
#include "app/window/notices.h"
#include "app/window/plot_layout.h"
#include "base/error.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

TEST(Comparison, SidesShareTheViewAndKeepTheirOwnShadows) {
    Comparison comparison({.technique = {.name = "pcss"}}, {.technique = {.name = "hard"}});
    comparison.enable(true);
    comparison.edited().light.sunAngle = 5;
    comparison.edit(Side::B);
    comparison.edited().camera.fov = 30;
    comparison.edited().map.size = 256;
    EXPECT_EQ(comparison.of(Side::A),
              (Settings{.camera = {.fov = 30}, .light = {.sunAngle = 5}, .technique = {.name = "pcss"}}));
    EXPECT_EQ(comparison.of(Side::B), (Settings{.camera = {.fov = 30},
                                                .light = {.sunAngle = 5},
                                                .technique = {.name = "hard"},
                                                .map = {.size = 256}}));

    comparison.swapSides();
    comparison.enable(false);
    EXPECT_EQ(comparison.editedSide(), Side::A);
    EXPECT_EQ(comparison.edited(), (Settings{.camera = {.fov = 30},
                                             .light = {.sunAngle = 5},
                                             .technique = {.name = "hard"},
                                             .map = {.size = 256}}));
}

TEST(InputQueue, KeepsWhereEachClickWasMade) {
    InputQueue queue;
    for (const float x : {10.0F, 20.0F}) {
        queue.push(PointerEvent{glm::vec2(x - 1)});
        queue.push(PointerEvent{glm::vec2(x)});
        queue.push(ButtonEvent{0, true});
        queue.push(ButtonEvent{0, false});
    }
    for (const float x : {10.0F, 20.0F}) {
        EXPECT_EQ(std::get<PointerEvent>(queue.take().value()).position, glm::vec2(x));
        EXPECT_TRUE(std::get<ButtonEvent>(queue.take().value()).pressed);
        EXPECT_FALSE(std::get<ButtonEvent>(queue.take().value()).pressed);
    }
    EXPECT_FALSE(queue.take());
}

TEST(Notices, OnlyAFailureStaysAndItsTopicReplacesIt) {
    Notices notices;
    notices.post("speed", Severity::Hint, "faster");
    notices.post("shaders", Severity::Failure, "broken");
    notices.age(3600);
    ASSERT_EQ(notices.all().size(), 1U);
    notices.post("shaders", Severity::Hint, "mended");
    ASSERT_EQ(notices.all().size(), 1U);
    EXPECT_EQ(notices.all().front().text, "mended");
}

TEST(PlotLayout, PutsZeroAtTheBottomLeftAndPicksTheNearestPoint) {
    const std::vector<glm::dvec2> values{{0, 0}, {7.3, 0.09}, {7.2, 0.09}};
    const PlotLayout plot(values, {100, 50}, {500, 250});
    EXPECT_EQ(plot.points()[0], glm::vec2(100, 250));
    EXPECT_EQ(plot.pixelOf({plot.xTicks().back(), plot.yTicks().back()}), glm::vec2(500, 50));
    EXPECT_LE(plot.points()[1].x, 500);
    EXPECT_GE(plot.points()[1].y, 50);
    EXPECT_EQ(plot.pointNear(plot.points()[1] + glm::vec2(1, 0), 20), 1U);
    EXPECT_EQ(plot.pointNear(plot.points()[2] - glm::vec2(1, 0), 20), 2U);
    EXPECT_FALSE(plot.pointNear({300, 150}, 20));
}

TEST(PlotLayout, HoldsValuesThatAreAllZero) {
    const std::vector<glm::dvec2> values{{0, 0}};
    EXPECT_EQ(PlotLayout(values, {0, 0}, {10, 10}).points().front(), glm::vec2(0, 10));
}

TEST(FileKinds, AFolderListsWhatCanBeOpenedWithFoldersFirst) {
    const test::TemporaryFolder folder;
    for (const char* name :
         {"b.GLB", "a.json", "C.glsl", "b.views.json", "b.mtl", ".hidden.obj", "zoo/x.obj"}) {
        folder.write(name, "");
    }
    std::vector<FileKind> kinds;
    for (const FolderEntry& entry : listFolder(folder.path())) {
        kinds.push_back(entry.kind);
    }
    EXPECT_THAT(kinds,
                testing::ElementsAre(FileKind::Folder, FileKind::Preset, FileKind::Scene, FileKind::Shader));
    EXPECT_THROW(listFolder(folder / "absent"), Error);
}

TEST(FileKinds, AScreenshotReplacesNoFile) {
    const test::TemporaryFolder folder;
    folder.write("penumbra-001.png", "");
    EXPECT_EQ(nextUnusedFile(folder.path(), ".png"), folder / "penumbra-002.png");
}

}  // namespace
}  // namespace penumbra
