#pragma once

#include <future>
#include <memory>
#include <optional>
#include <vector>

#include "views/shut_in_lamps.h"

namespace penumbra {

// Looks for shut-in lamps on a thread of its own, whenever the list has changed.
class FixtureWatch {
public:
    explicit FixtureWatch(std::shared_ptr<const Scene> scene) : scene_(std::move(scene)) {}

    // Once a frame.
    void update(const Settings& settings);
    const std::vector<ShutInLamp>& shutIn() const { return shutIn_; }

private:
    std::shared_ptr<const Scene> scene_;
    std::optional<RayScene> rays_;  // the thread's own
    LightSettings checked_;
    std::vector<ShutInLamp> shutIn_;
    std::future<std::vector<ShutInLamp>> search_;
};

}  // namespace penumbra
