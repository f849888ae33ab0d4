#pragma once

#include <filesystem>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "scene/load_scene.h"
#include "views/first_view.h"

namespace penumbra {

// What is left for the program to choose. Nothing is, for a scene that has stored views.
struct Guessable {
    bool views = false;  // and with them a lamp
    bool up = false;
    bool ground = false;
    bool plays = false;           // the views are for its animation, and not for the scene at rest
    AnimationSettings animation;  // the clip that then plays, and the time from which
    bool lights = false;          // the views take the scene's own, if it has any

    static Guessable all() { return {true, true, true, true, {}, true}; }
};

struct SceneSource {
    std::filesystem::path file;
    SceneSettings settings;

    bool operator==(const SceneSource&) const = default;
};

struct Guess {
    std::string what;
    Assignment undo;

    // With the flag that undoes it.
    std::string announcement() const;
};

struct LoadedScene {
    SceneSource source;  // with what was guessed
    std::shared_ptr<const Scene> scene;
    std::vector<NamedView> views;
    bool viewsComposed = false;
    std::vector<Guess> guesses;
};

struct OpenOptions {
    LoadProgress progress;
    Bc7Decoder decodeBc7;
    std::stop_token stop;
    bool wantsViews = true;  // without it, the stored and the standard views are left out
};

// Loads a scene with its views. Throws Error, or Cancelled once a stop is asked for.
LoadedScene openScene(const SceneSource& source, Guessable guessable, const OpenOptions& options = {});

}  // namespace penumbra
