#include "truth/view_tracer.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <numbers>

#include "base/parallel.h"
#include "truth/arriving_light.h"

namespace penumbra {
namespace {

constexpr float leastFacing = 0.15F;  // N.L
constexpr float creaseCosine = 0.9F;  // about 26 degrees

void forEachRow(int rows, const ViewTracer::Monitor& monitor, const std::function<void(int)>& work) {
    std::atomic<int> done = 0;
    std::atomic<bool> abandoned = false;
    parallelFor(static_cast<std::size_t>(rows), [&](std::size_t y) {
        if (abandoned) {
            return;
        }
        work(static_cast<int>(y));
        if (monitor && !monitor(static_cast<float>(++done) / static_cast<float>(rows))) {
            abandoned = true;
        }
    });
}

// Roberts' R2 sequence: neighbours turn the spiral very differently, so what error remains is fine noise.
float spiralTurn(int x, int y) {
    return static_cast<float>(2 * std::numbers::pi *
                              std::fmod(0.7548776662466927 * x + 0.5698402909980532 * y, 1));
}

// False across a crease, where the normals part, and a silhouette, where one is a pixel off the other's
// plane.
bool isSameSurface(const SurfacePoint& here, const SurfacePoint& there, float pixelSlope) {
    const glm::vec3 step = there.position - here.position;
    const float offPlane =
        std::max(std::abs(glm::dot(step, here.normal)), std::abs(glm::dot(step, there.normal)));
    return !there.isSky() && glm::dot(here.normal, there.normal) >= creaseCosine &&
           offPlane <= pixelSlope * here.hit.distance + here.clearance;
}

bool isScored(const Image<SurfacePoint>& surfaces, glm::ivec2 pixel, const View& view) {
    const SurfacePoint& here = surfaces.at(pixel.x, pixel.y);
    if (here.isSky() || here.cutOut || !facesLight(here, view, leastFacing)) {
        return false;
    }
    const float pixelSlope = 2 * view.camera.tanHalfFov.y / static_cast<float>(view.camera.size.y);
    const std::array<glm::ivec2, 4> sides{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
    return std::ranges::all_of(sides, [&](glm::ivec2 side) {
        const glm::ivec2 beside = glm::clamp(pixel + side, glm::ivec2(0), surfaces.size - 1);
        return isSameSurface(here, surfaces.at(beside.x, beside.y), pixelSlope);
    });
}

}  // namespace

ViewTracer::ViewTracer(const RayScene& scene, const View& view, const Monitor& monitor)
    : scene_(scene), view_(view), surfaces_(view.camera.size), scored_(view.camera.size) {
    const Camera& camera = view.camera;
    forEachRow(camera.size.y, monitor, [&](int y) {
        for (int x = 0; x < camera.size.x; ++x) {
            surfaces_.at(x, y) = surfaceThrough({x, y}, 0);
        }
    });
    forEachRow(camera.size.y, monitor, [&](int y) {
        for (int x = 0; x < camera.size.x; ++x) {
            scored_.at(x, y) = isScored(surfaces_, {x, y}, view) ? 1 : 0;
        }
    });
}

int ViewTracer::raysNeeded(int asked) const {
    return view_.lights || hasSize(view_.light) ? std::max(asked, 1) : 1;
}

SurfacePoint ViewTracer::surfaceThrough(glm::ivec2 pixel, int sample) const {
    const Camera& camera = view_.camera;
    return scene_.firstHit({.origin = camera.eye,
                            .direction = camera.rayThrough(glm::vec2(pixel) + 0.5F + pixelSample(sample)),
                            .minDistance = camera.nearDistance,
                            .kind = RayKind::Camera});
}

Reference ViewTracer::trace(int rays, const Monitor& monitor) const {
    const int samples = view_.camera.antialiased ? pixelSampleCount : 1;
    const std::vector<std::vector<Spiral>> spirals = dealtSpirals(raysNeeded(rays), samples);
    const bool tinted = scene_.scene().letsLightThrough();
    const auto imageIf = [&](bool needed) {
        return Image<glm::vec4>(needed ? surfaces_.size : glm::ivec2(0));
    };
    Reference reference{FloatImage(surfaces_.size), scored_, rays, imageIf(tinted || view_.lights),
                        imageIf(tinted)};
    const auto count = static_cast<float>(samples);
    forEachRow(surfaces_.size.y, monitor, [&](int y) {
        for (int x = 0; x < surfaces_.size.x; ++x) {
            ArrivingLight sum;
            for (int sample = 0; sample < samples; ++sample) {
                const ArrivingLight arriving =
                    lightArrivingAt(scene_, sample == 0 ? surfaces_.at(x, y) : surfaceThrough({x, y}, sample),
                                    view_, spirals[sample], spiralTurn(x, y));
                sum.visibility += arriving.visibility;
                sum.colored += arriving.colored;
                sum.transmittance += arriving.transmittance;
            }
            reference.visibility.at(x, y) = sum.visibility / count;
            if (tinted || view_.lights) {
                reference.colored.at(x, y) = {sum.colored / count, 1};
            }
            if (tinted) {
                reference.transmittance.at(x, y) = {sum.transmittance / count, 1};
            }
        }
    });
    return reference;
}

}  // namespace penumbra
