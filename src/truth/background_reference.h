#pragma once

#include <memory>
#include <string>

#include "truth/reference.h"

namespace penumbra {

// Traces references of one scene on threads of its own, from few rays to many. Nothing is built until the
// first request, and only wait() and the destructor ever block.
class BackgroundReference {
public:
    explicit BackgroundReference(std::shared_ptr<const Scene> scene);
    BackgroundReference(const BackgroundReference&) = delete;
    BackgroundReference& operator=(const BackgroundReference&) = delete;
    ~BackgroundReference();

    // Starts again if the view or the count is new, so it may be called every frame. Without `previews`
    // the only image is the last, and it comes a little sooner.
    void request(const View& view, int rays, bool previews = true);
    // Drops the request and its image.
    void cancel();

    struct Status {
        // The best so far, never of an earlier request; null at first. Each refinement is a new object, and
        // the last has the pixels that traceReference gives.
        std::shared_ptr<const Reference> image;
        float progress = 0;
        bool finished = false;
        std::string error;  // why it finished with no image
    };
    Status status() const;
    // status(), once the request has finished or the time has passed.
    Status wait(int milliseconds) const;

    // For work that goes in steps: requests the last image alone, and waits a moment for it. It is null until
    // it is done. Throws Error.
    std::shared_ptr<const Reference> poll(const View& view, int rays);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace penumbra
