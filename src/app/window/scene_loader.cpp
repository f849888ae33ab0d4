#include "app/window/scene_loader.h"

#include <chrono>
#include <functional>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "gl/bc7.h"

namespace penumbra {

struct SceneLoader::Shared {
    SceneSource source;
    std::stop_source stop;
    std::mutex mutex;
    TaskProgress progress;
    std::packaged_task<std::vector<ColorImage>()> forDriver;

    void report(float fraction, std::string_view stage) {
        const std::lock_guard lock(mutex);
        progress = {fmt::format("{}: {}", utf8FromPath(source.file.filename()), stage), fraction};
    }

    std::vector<ColorImage> decodeBc7(const std::vector<Bc7Image>& images) {
        std::unique_lock lock(mutex);
        forDriver = decltype(forDriver)([&images] { return gl::decodeBc7(images); });
        std::future<std::vector<ColorImage>> decoded = forDriver.get_future();
        lock.unlock();
        while (decoded.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
            if (stop.stop_requested()) {
                lock.lock();
                forDriver = {};
                throw Cancelled();
            }
        }
        return decoded.get();
    }

    PreparedScene load(const Guessable& guessable, std::optional<Moment> litAt) {
        PreparedScene prepared{openScene(source, guessable,
                                         {.progress = std::bind_front(&Shared::report, this),
                                          .decodeBc7 = std::bind_front(&Shared::decodeBc7, this),
                                          .stop = stop.get_token()})};
        if (litAt) {
            report(0.9F, "Tracing ambient light");
            const Scene& scene = *prepared.loaded.scene;
            prepared.ambient = traceAmbient(scene, ambientPoseFor(scene, *litAt), stop.get_token());
        }
        return prepared;
    }
};

SceneLoader::SceneLoader(const SceneSource& source, const Guessable& guessable, std::optional<Moment> litAt)
    : shared_(std::make_unique<Shared>()) {
    shared_->source = source;
    shared_->report(0, "Opening");
    result_ = std::async(std::launch::async, &Shared::load, shared_.get(), guessable, litAt);
}

SceneLoader::~SceneLoader() {
    abandon();
}

void SceneLoader::abandon() {
    shared_->stop.request_stop();
}

void SceneLoader::serve() {
    const std::lock_guard lock(shared_->mutex);
    if (shared_->forDriver.valid()) {
        std::exchange(shared_->forDriver, {})();
    }
}

bool SceneLoader::finished() const {
    return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

TaskProgress SceneLoader::progress() const {
    const std::lock_guard lock(shared_->mutex);
    return shared_->progress;
}

}  // namespace penumbra
