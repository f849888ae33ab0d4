#include "truth/reference.h"

#include <mutex>

#include "truth/view_tracer.h"

namespace penumbra {

Reference traceReference(const Scene& scene, const View& view, int rays,
                         const std::function<void(float)>& progress) {
    const RayScene rayScene(scene, RayScene::Build::ForManyRays, view.moment);
    std::mutex reporting;
    return ViewTracer(rayScene, view, {}).trace(rays, [&](float done) {
        if (progress) {
            const std::scoped_lock lock(reporting);
            progress(done);
        }
        return true;
    });
}

}  // namespace penumbra
