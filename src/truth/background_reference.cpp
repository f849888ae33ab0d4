#include "truth/background_reference.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <numeric>
#include <optional>
#include <thread>

#include "base/error.h"
#include "truth/view_tracer.h"

namespace penumbra {
namespace {

struct TraceRequest {
    View view;
    int rays = 0;
    bool previews = true;

    bool operator==(const TraceRequest&) const = default;
};

// Each round is a whole spiral of its own: part of a larger one would cover the disc unevenly.
std::vector<int> raysInEachRound(int needed, const TraceRequest& request) {
    std::vector<int> rounds;
    for (int rays = 1; request.previews && rays * 8 <= needed; rays *= 4) {
        rounds.push_back(rays);
    }
    rounds.push_back(request.rays);
    return rounds;
}

}  // namespace

struct BackgroundReference::State {
    std::shared_ptr<const Scene> scene;
    std::optional<RayScene> rayScene;  // the worker's own

    std::mutex mutex;
    std::condition_variable changed;
    std::optional<TraceRequest> request;
    std::atomic<long> generation = 0;  // grows whenever `request` changes
    bool stopping = false;
    Status status;
    std::thread worker;

    // With the mutex held.
    void replaceRequest(const std::optional<TraceRequest>& next) {
        request = next;
        status = {};
        ++generation;
        changed.notify_all();
    }

    // False, and nothing is changed, when the request has been replaced.
    bool update(long ownGeneration, const std::function<void()>& change) {
        const std::scoped_lock lock(mutex);
        if (generation != ownGeneration) {
            return false;
        }
        change();
        return true;
    }

    void trace(const TraceRequest& job, long ownGeneration) {
        if (!rayScene) {
            rayScene.emplace(*scene);
        }
        rayScene->pose(job.view.moment);
        const ViewTracer tracer(*rayScene, job.view, [&](float) { return generation == ownGeneration; });
        const std::vector<int> rounds = raysInEachRound(tracer.raysNeeded(job.rays), job);
        const auto total = static_cast<float>(std::accumulate(rounds.begin(), rounds.end(), 0));
        float before = 0;
        for (const int rays : rounds) {
            if (generation != ownGeneration) {
                return;
            }
            const float share = static_cast<float>(rays) / total;
            const auto image = std::make_shared<const Reference>(tracer.trace(rays, [&](float done) {
                return update(ownGeneration, [&] {
                    status.progress = std::clamp(before + share * done, status.progress, 1.0F);
                });
            }));
            before += share;
            update(ownGeneration, [&] { status.image = image; });
        }
    }

    void serve() {
        std::unique_lock lock(mutex);
        while (!stopping) {
            if (!request || status.finished) {
                changed.wait(lock);
                continue;
            }
            const TraceRequest job = *request;
            const long ownGeneration = generation;
            std::string error;
            lock.unlock();
            try {
                trace(job, ownGeneration);
            } catch (const std::exception& failure) {
                error = failure.what();
            }
            lock.lock();
            if (generation == ownGeneration) {
                status = {error.empty() ? status.image : nullptr, 1, true, error};
                changed.notify_all();
            }
        }
    }
};

BackgroundReference::BackgroundReference(std::shared_ptr<const Scene> scene)
    : state_(std::make_unique<State>()) {
    state_->scene = std::move(scene);
    state_->worker = std::thread([state = state_.get()] { state->serve(); });
}

BackgroundReference::~BackgroundReference() {
    {
        const std::scoped_lock lock(state_->mutex);
        state_->stopping = true;
        state_->replaceRequest(std::nullopt);
    }
    state_->worker.join();
}

void BackgroundReference::request(const View& view, int rays, bool previews) {
    const TraceRequest next{view, rays, previews};
    const std::scoped_lock lock(state_->mutex);
    if (state_->request != next) {
        state_->replaceRequest(next);
    }
}

void BackgroundReference::cancel() {
    const std::scoped_lock lock(state_->mutex);
    if (state_->request) {
        state_->replaceRequest(std::nullopt);
    }
}

BackgroundReference::Status BackgroundReference::status() const {
    const std::scoped_lock lock(state_->mutex);
    return state_->status;
}

BackgroundReference::Status BackgroundReference::wait(int milliseconds) const {
    std::unique_lock lock(state_->mutex);
    state_->changed.wait_for(lock, std::chrono::milliseconds(milliseconds),
                             [this] { return state_->status.finished || !state_->request; });
    return state_->status;
}

std::shared_ptr<const Reference> BackgroundReference::poll(const View& view, int rays) {
    constexpr int patienceMs = 4;
    request(view, rays, false);
    const Status now = wait(patienceMs);
    if (!now.error.empty()) {
        throw Error(now.error);
    }
    return now.finished ? now.image : nullptr;
}

}  // namespace penumbra
