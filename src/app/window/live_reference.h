#pragma once

#include <memory>
#include <optional>

#include "truth/background_reference.h"

namespace penumbra {

// Keeps the background reference on the view that the window shows.
class LiveReference {
public:
    explicit LiveReference(std::shared_ptr<const Scene> scene) : tracer_(std::move(scene)) {}

    // Once a frame. A reference that is no longer wanted is kept while it is true, for the next flip.
    void update(const View& view, int rays, bool wanted);
    void drop();

    // Null until there is one of the present view.
    const std::shared_ptr<const Reference>& image() const { return status_.image; }
    bool tracing() const { return view_.has_value() && !status_.finished; }
    float progress() const { return status_.progress; }
    const std::string& failure() const { return status_.error; }

private:
    BackgroundReference tracer_;
    std::optional<View> view_;
    BackgroundReference::Status status_;
};

}  // namespace penumbra
