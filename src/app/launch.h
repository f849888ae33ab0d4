#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "settings/settings.h"
#include "views/open_scene.h"

namespace penumbra {

// What the command line asks of every command: the window's is `int runWindow(const Launch&)`, which returns
// the exit status or throws Error.
struct Launch {
    std::filesystem::path scene;  // atriumFile() when none was named
    // Defaults, then presets, then flags. Eye, target and sun direction may still be empty: see placeView.
    Settings settings;
    std::string view;        // --view, or empty: see listedViews()
    std::string walk;        // --walk, or empty: see placeWalk()
    Assignments givenLight;  // these win over a view's lamp
    Guessable guessable;
    std::optional<bool> play;
    bool sizeGiven = false;
    bool fovGiven = false;
    bool vsync = true;
    double uiScale = 0;  // of the HUD; 0 follows the monitor

    std::filesystem::path shaderDirectory;
    std::filesystem::path dumpShaders;  // for Programs::dumpTo, or empty
    std::string gpu;                    // --gpu, or empty
    bool glDebug = false;               // ask for a debug context, and fail on its errors
};

// Nothing is guessed for a user who gives any part of a camera or a light.
bool placesCameraOrLight(const Assignments& given);

// The launch's settings, with the view's camera and light wherever it gave none.
Settings settingsInView(const Launch& launch, const Scene& scene, const NamedView& view);

// The same for the one view that --view names. Throws UsageError, listing the views, when there is no such
// view.
Settings placeView(const Launch& launch, const Scene& scene, const std::vector<NamedView>& views);

}  // namespace penumbra
