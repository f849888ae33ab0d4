#pragma once

#include <future>
#include <memory>
#include <optional>
#include <string>

#include "render/traced_ambient.h"
#include "views/open_scene.h"

namespace penumbra {

struct TaskProgress {
    std::string text;
    float fraction = 0;
};

struct PreparedScene {
    LoadedScene loaded;
    std::optional<TracedAmbient> ambient;
};

// Loads one scene on a thread of its own.
class SceneLoader {
public:
    // With `litAt`, it also traces the ambient light that a frame at such a moment needs.
    SceneLoader(const SceneSource& source, const Guessable& guessable, std::optional<Moment> litAt);
    SceneLoader(const SceneLoader&) = delete;
    SceneLoader& operator=(const SceneLoader&) = delete;
    // Abandons the load, and waits for its thread.
    ~SceneLoader();

    void abandon();
    // Does any work that the load needs of the driver. Call it often, from the thread that has the context.
    void serve();
    bool finished() const;
    TaskProgress progress() const;
    // Once, when finished. Throws what the load threw.
    PreparedScene take() { return result_.get(); }

private:
    struct Shared;

    std::unique_ptr<Shared> shared_;
    std::future<PreparedScene> result_;
};

}  // namespace penumbra
