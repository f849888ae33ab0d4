#include "app/window/session.h"

#include <algorithm>
#include <thread>

#include <gmock/gmock.h>

#include "app/window/controls.h"
#include "base/error.h"
#include "base/platform.h"
#include "support/dds_files.h"
#include "support/small_scene.h"
#include "support/temporary_folder.h"

namespace penumbra {
namespace {

using testing::HasSubstr;

// All that the window does, less the window.
class WindowSession : public testing::Test {
protected:
    WindowSession() {
        finishLoading();
        session.draw();
    }

    Launch smallLaunch() const {
        return {
            .scene = folder.write("plate.obj", test::plateOverFloorObj),
            .settings = {.camera = {.size = {96, 64}, .eye = glm::dvec3(0, 5, 7), .target = glm::dvec3(0)},
                         .light = {.sunDir = glm::dvec3(1, 2, 0), .sunAngle = 10},
                         .display = {.show = Show::Shadow},
                         .technique = {.name = "hard", .rays = 32},
                         .map = {.size = 256, .cascades = 1}},
            .shaderDirectory = shaderDirectory()};
    }

    void finishLoading() {
        for (session.advance(0); session.loader() != nullptr; session.advance(0)) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        }
    }

    void finishTracing() {
        for (session.draw(); session.stage()->reference().tracing(); session.draw()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    }

    std::string failures() const {
        std::string text;
        for (const Notice& notice : session.notices.all()) {
            text += notice.severity == Severity::Failure ? notice.text : "";
        }
        return text;
    }

    FloatImage visibility() const {
        return session.stage()->viewport(Side::A)->renderer().visibility().readFloat();
    }

    test::TemporaryFolder folder;
    Session session{smallLaunch()};
};

TEST_F(WindowSession, LendsItsDriverToTheLoaderForBc7) {
    folder.write("a.dds", test::ddsOfDxgi({4, 4}, 98, std::string(16, '\x40')));
    folder.write("a.mtl", "newmtl a\nmap_Kd a.dds\n");
    session.open(folder.write("a.obj", "mtllib a.mtl\nusemtl a\n" + std::string(test::triangleObj)));
    finishLoading();
    EXPECT_EQ(session.stage()->loaded().scene->textures.size(), 1);
}

TEST_F(WindowSession, GoesOnDrawingWhileItTunesAndKeepsTheBestWhenStopped) {
    session.startTuning();
    Stage& stage = *session.stage();
    const FloatImage before = visibility();
    while (stage.isTuning() && !stage.tuning()->results()) {
        stage.continueTuning();
        session.draw();
    }
    EXPECT_TRUE(visibility().pixels == before.pixels);
    stage.tuning()->stop();
    ASSERT_TRUE(stage.tuning()->results()) << failures();
    EXPECT_EQ(stage.tuning()->results()->baseline().subject.settings.light.sunDir,
              session.settings().light.sunDir);
}

TEST_F(WindowSession, ADroppedShaderThatIsBrokenFallsBackUntilItIsMended) {
    const FloatImage before = visibility();
    Controls(session).handle(
        DropEvent{{folder.write("mine.glsl", "\nfloat visibility(Receiver r) { return x; }\n")}}, {});
    session.draw();
    EXPECT_THAT(failures(), HasSubstr("mine.glsl:2"));
    EXPECT_EQ(session.settings().technique.name, "hard");
    EXPECT_EQ(visibility().pixels, before.pixels);

    folder.write("mine.glsl", "float visibility(Receiver r) { return 0.5; }\n");
    session.reloadShaders();
    session.draw();
    EXPECT_EQ(failures(), "");
    EXPECT_NEAR(visibility().at(48, 20), 0.5, 0.01);
}

TEST_F(WindowSession, KeepsItsTechniqueWhenTheRayTreeDoesNotFit) {
    static const PFNGLGETINTEGERVPROC driver = glad_glGetIntegerv;
    glad_glGetIntegerv = [](GLenum name, GLint* value) {
        driver(name, value);
        *value = name == GL_MAX_TEXTURE_BUFFER_SIZE ? 4 : *value;
    };
    const FloatImage before = visibility();
    session.chooseTechnique("traced");
    session.draw();
    glad_glGetIntegerv = driver;
    EXPECT_THAT(failures(), HasSubstr("ray tree needs"));
    EXPECT_EQ(session.settings().technique.name, "hard");
    EXPECT_EQ(visibility().pixels, before.pixels);
}

TEST_F(WindowSession, OpensLightsAddsOneByAClickAndKeepsThemThroughABadFile) {
    session.open(folder.write("night.json", R"({"lights": [{"kind": "sun", "direction": [1, 2, 0]}]})"));
    session.draw();
    session.addLightAt({0.5F, 0.25F});
    session.draw();
    ASSERT_EQ(session.settings().light.list.lights().size(), 2U) << failures();
    const ListedLight added = session.settings().light.list.lights().back();
    EXPECT_GT(added.position.y, 0.3);
    EXPECT_NEAR(added.position.x, 0, 0.1);

    const Settings before = session.settings();
    session.open(folder.write("bad.json", R"({"lights": [{"kind": "point", "position": [0, NaN, 0]}]})"));
    session.draw();
    EXPECT_THAT(failures(), HasSubstr("light 1"));
    EXPECT_EQ(session.settings(), before);
}

TEST_F(WindowSession, BadFilesChangeNothing) {
    const Settings before = session.settings();
    const Stage* stage = session.stage();
    for (const char* name : {"broken.glb", "broken.json", "notes.txt"}) {
        session.open(folder.write(name, "{ neither a scene nor a preset"));
        finishLoading();
        session.draw();
        EXPECT_THAT(failures(), HasSubstr(name));
        EXPECT_EQ(session.settings(), before);
        EXPECT_EQ(session.stage(), stage);
    }
}

TEST_F(WindowSession, AFirstSceneThatIsMissingEndsTheProgram) {
    Session other({.scene = folder / "absent.obj", .shaderDirectory = shaderDirectory()});
    while (!other.loader()->finished()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    EXPECT_THROW(other.advance(0), Error);
}

TEST_F(WindowSession, ACameraThatCannotBeGoesBackToTheLastThatCould) {
    const Settings before = session.settings();
    session.settings().camera.target = before.camera.eye;
    session.draw();
    EXPECT_THAT(failures(), HasSubstr("same point"));
    EXPECT_EQ(session.settings(), before);
}

TEST_F(WindowSession, ADroppedPictureIsSideBUntilItsTechniqueChanges) {
    session.open(folder.write("engine.png", encodePng(ColorImage({48, 32}, Rgba8(51, 51, 51, 255)))));
    const auto sideB = [&] {
        session.draw();
        return session.stage()->viewport(Side::B)->renderer().visibility().readFloat().pixels;
    };
    EXPECT_THAT(sideB(), testing::Each(testing::FloatEq(0.2F)));
    session.open(folder.write("broken.png", "no picture"));
    EXPECT_THAT(failures(), HasSubstr("broken.png"));
    EXPECT_THAT(sideB(), testing::Each(testing::FloatEq(0.2F)));
    session.comparison.edit(Side::B);
    session.chooseTechnique("pcf");
    EXPECT_THAT(sideB(), testing::Contains(1));
}

TEST_F(WindowSession, APresetDroppedWithASceneKeepsItsCameraAndUpAxis) {
    session.settings().scene.up = UpAxis::Z;
    const Settings saved = session.settings();
    session.savePreset(folder / "saved.json");
    session.settings() = {.camera = {.eye = glm::dvec3(9), .target = glm::dvec3(1)},
                          .light = {.sunDir = glm::dvec3(1)}};

    session.open(folder.write("other.obj", test::plateOverFloorObj));
    session.open(folder / "saved.json");
    finishLoading();
    EXPECT_EQ(session.settings(), saved);
    EXPECT_EQ(session.stage()->loaded().source, (SceneSource{folder / "other.obj", {UpAxis::Z}}));
    EXPECT_FLOAT_EQ(session.stage()->loaded().scene->bounds.extent().y, 8);
}

TEST_F(WindowSession, EachModeIsTimedWithItsMapThoughTheMapIsThenKept) {
    for (const char* technique : {"pcf", "hard"}) {
        session.chooseTechnique(technique);
        for (int frame = 0; frame < TimingSchedule::framesToTime(1) + 3; ++frame) {
            session.draw();
            glFinish();
        }
        const ModeTimes::Mode* mode = session.stage()->modeTimes().find(session.settings());
        ASSERT_NE(mode, nullptr);
        EXPECT_GE(mode->samples.size(), TimingSchedule::fewestTimedFrames);
        EXPECT_TRUE(std::ranges::all_of(mode->samples, [](const auto& sample) { return sample.mapMs > 0; }));
        EXPECT_EQ(session.stage()->viewport(Side::A)->history().frames().back().mapMs, 0);
    }
}

TEST_F(WindowSession, TheErrorIsThatOfThePresentView) {
    session.preferences.measureError = true;
    for (const double fov : {60, 30}) {
        session.settings().camera.fov = fov;
        finishTracing();
        const std::optional<Score>& error = session.stage()->viewport(Side::A)->error();
        ASSERT_TRUE(error.has_value());
        const Reference& shown = *session.stage()->reference().image();
        const Reference truth =
            traceReference(*session.stage()->loaded().scene, session.stage()->viewOf(session.settings()), 32);
        EXPECT_EQ(shown.visibility.pixels, truth.visibility.pixels);
        EXPECT_EQ(error.value_or(Score()).rmse, score(visibility(), truth).rmse);
    }
}

}  // namespace
}  // namespace penumbra
