#pragma once

#include <filesystem>
#include <future>
#include <memory>
#include <string>
#include <vector>

#include "scene/scene.h"
#include "views/first_view.h"

namespace penumbra {

struct SceneSource {
    std::filesystem::path file;
    SceneSettings settings;

    bool operator==(const SceneSource&) const = default;
};

struct LoadedScene {
    SceneSource source;
    std::shared_ptr<const Scene> scene;
    std::vector<NamedView> views;
    double size = 1;  // the diagonal of what stands on the ground: the measure of the camera's speed
};

struct TaskProgress {
    std::string text;
    float fraction = 0;
};

// Loads one scene on a thread of its own.
class SceneLoader {
public:
    explicit SceneLoader(const SceneSource& source);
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
