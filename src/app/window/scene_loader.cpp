#include "app/window/scene_loader.h"

#include <atomic>
#include <chrono>
#include <mutex>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"

namespace penumbra {

struct SceneLoader::Shared {
    SceneSource source;
    std::atomic<bool> abandoned = false;
    std::mutex mutex;
    TaskProgress progress;

    void report(float fraction, std::string_view stage) {
        if (abandoned) {
            throw Error("the load was cancelled");
        }
        const std::lock_guard lock(mutex);
        progress = {fmt::format("{}: {}", utf8FromPath(source.file.filename()), stage), fraction};
    }

    LoadedScene load(Guessable guessable) {
        return openScene(source, guessable,
                         [this](float fraction, std::string_view stage) { report(fraction, stage); });
    }
};

SceneLoader::SceneLoader(const SceneSource& source, Guessable guessable)
    : shared_(std::make_unique<Shared>()) {
    shared_->source = source;
    shared_->report(0, "Opening");
    result_ = std::async(std::launch::async, &Shared::load, shared_.get(), guessable);
}

SceneLoader::~SceneLoader() {
    abandon();
}

void SceneLoader::abandon() {
    shared_->abandoned = true;
}

bool SceneLoader::finished() const {
    return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

TaskProgress SceneLoader::progress() const {
    const std::lock_guard lock(shared_->mutex);
    return shared_->progress;
}

}  // namespace penumbra
