#include "app/window/fixture_watch.h"

#include <chrono>

#include "base/error.h"
#include "placement/resolve_view.h"

namespace penumbra {

void FixtureWatch::update(const Settings& settings) {
    if (search_.valid() && search_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
        shutIn_ = search_.get();
    }
    if (search_.valid() || settings.light == checked_) {
        return;
    }
    checked_ = settings.light;
    if (!checked_.list.isOn()) {
        shutIn_.clear();
        return;
    }
    Settings atRest = settings;
    atRest.animation = {};
    search_ = std::async(std::launch::async, [this, atRest] {
        try {
            const View view = resolveView(atRest, *scene_);
            return findShutInLamps(rays_ ? *rays_ : rays_.emplace(*scene_, RayScene::Build::ForFewRays),
                                   view.lights.value());
        } catch (const Error&) {
            return std::vector<ShutInLamp>();  // drawing meets the same fault, and reports it
        }
    });
}

}  // namespace penumbra
