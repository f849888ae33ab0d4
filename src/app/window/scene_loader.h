#pragma once

#include <future>
#include <memory>
#include <string>

#include "views/open_scene.h"

namespace penumbra {

struct TaskProgress {
    std::string text;
    float fraction = 0;
};

// Loads one scene on a thread of its own.
class SceneLoader {
public:
    SceneLoader(const SceneSource& source, Guessable guessable);
    SceneLoader(const SceneLoader&) = delete;
    SceneLoader& operator=(const SceneLoader&) = delete;
    // Abandons the load, and waits for its thread.
    ~SceneLoader();

    void abandon();
    bool finished() const;
    TaskProgress progress() const;
    // Once, when finished. Throws what the load threw.
    LoadedScene take() { return result_.get(); }

private:
    struct Shared;

    std::unique_ptr<Shared> shared_;
    std::future<LoadedScene> result_;
};

}  // namespace penumbra
