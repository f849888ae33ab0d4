#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "app/launch.h"
#include "app/window/light_editor.h"
#include "app/window/stage.h"
#include "app/window/walker.h"
#include "export/export.h"
#include "views/camera_control.h"

namespace penumbra {

// Choices that belong to the window, and to no picture or preset.
struct Preferences {
    bool hud = true;
    bool keyList = false;
    bool fileBrowser = false;
    bool magnifier = false;
    bool orbit = false;
    bool animateLight = false;
    bool playing = false;
    bool alwaysRedraw = false;
    bool vsync = true;
    bool measureError = false;
    bool countWork = false;
    double tuneBudgetMs = 0;  // 0 for none
    double tuneMinutes = 5;
    std::size_t chartAxis = 0;  // of costAxes()
    double speedFactor = 1;
    double lightDegreesPerSecond = 5;
    std::size_t selectedLight = 0;  // of a list; it may be past the end
    bool placingLight = false;      // the next click on the picture adds one
};

enum class Screenshot : std::uint8_t { None, Picture, WithHud };

// What the keys and the HUD ask of the window's loop.
struct Requests {
    Screenshot screenshot = Screenshot::None;
    std::optional<std::string> clipboard;
    bool quit = false;
};

// The state of the window, and everything that the keys and the HUD can do to it. Nothing here throws for
// bad input, but for a first scene that does not load: failures become notices.
class Session {
public:
    explicit Session(const Launch& launch);

    // Takes up a finished load and edited shaders, and moves whatever is animated.
    void advance(double seconds);
    void draw() {
        stage_->draw(comparison,
                     {holds, preferences.alwaysRedraw, preferences.measureError, preferences.countWork});
    }

    // Null until the first scene has loaded. All below but open() and loader() need one.
    Stage* stage() const { return stage_.get(); }
    const SceneLoader* loader() const { return loader_.get(); }
    Settings& settings() { return comparison.edited(); }
    const std::filesystem::path& shaderDirectory() const { return programs_.directory(); }
    // In scene units a second.
    double speed() const { return 0.1 * stage_->size() * preferences.speedFactor; }

    // Of the chosen clip; 0 if there is none.
    double clipSeconds();

    // A scene, a preset, a list of lights, a walk, a shader or a mask, by its extension.
    void open(const std::filesystem::path& file);
    void cancelLoad();
    void savePreset(const std::filesystem::path& file);
    void copyCommandLine();
    // Into a folder of its own in the working directory.
    void exportTechnique(ShaderLanguage language);
    void reloadShaders();
    void startTuning();
    // The page and the presets, into a folder of their own in the working directory.
    void saveTuning();

    void chooseTechnique(std::string_view name);
    void cycleTechnique(int step);
    void chooseView(std::size_t index);
    void setOrbit(bool orbit);
    bool touring() const { return tour_.has_value(); }
    void setTouring(bool touring);
    // Ends a tour or a walk, since the user is moving the camera.
    void takeCamera();
    // Adds it to the scene's views, for good.
    void saveView();
    // A file, or "auto".
    void startWalk(const std::string& walk);
    // The walk goes to a new file in the working directory.
    void toggleRecording();
    const Walker& walker() const { return walker_; }
    // Gives a value to each position that is left to suit the scene, so that it can be shown and moved.
    void fillPositions();

    LightEditor lightEditor() { return {settings(), *stage_->loaded().scene}; }
    // Takes the place of the present list, if it can be drawn.
    void useLights(const LightList& list);
    // Over the surface at this place of the picture, as pickSurface() takes it.
    void addLightAt(glm::vec2 place);
    // To a new file in the working directory.
    void saveLights();

    Comparison comparison;
    Preferences preferences;
    Holds holds;
    Requests requests;
    Notices notices;

private:
    enum class Placement : std::uint8_t { FromLaunch, Keep, FirstView };

    void load(const SceneSource& source, Placement placement, const Guessable& guessable);
    void finishLoad();
    void enter(std::unique_ptr<Stage> stage);
    void followSceneSettings(bool keepView);
    void applyPreset(const std::filesystem::path& file);
    void openLights(const std::filesystem::path& file);
    void showMask(const std::filesystem::path& file);
    void useShader(const std::filesystem::path& file);
    std::string reloadedSource();
    void watchShaders();

    Launch launch_;
    gl::Programs programs_;
    std::chrono::steady_clock::time_point shadersCheckedAt_;
    std::unique_ptr<Stage> stage_;
    std::optional<CameraTour> tour_;
    Walker walker_;
    std::set<std::string> shapeNotes_;  // those already shown

    std::unique_ptr<SceneLoader> loader_;
    Placement placement_ = Placement::FromLaunch;
    std::vector<std::filesystem::path> openAfterLoad_;
    std::vector<std::unique_ptr<SceneLoader>> abandonedLoaders_;  // until their threads notice
};

}  // namespace penumbra
