#include "truth/view_tracer.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <limits>
#include <numbers>

#include <glm/trigonometric.hpp>

#include "base/parallel.h"

namespace penumbra {
namespace {

constexpr float leastFacing = 0.15F;  // N.L
constexpr float creaseCosine = 0.9F;  // about 26 degrees

using Spiral = std::vector<glm::vec2>;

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

// Vogel's spiral: each point stands for an equal area. Sorted by angle, so that a fan's rays stay together.
Spiral discPoints(int count) {
    const double goldenAngle = std::numbers::pi * (3 - std::sqrt(5.0));
    Spiral points;
    for (int i = 0; i < count; ++i) {
        const double radius = count == 1 ? 0 : std::sqrt((i + 0.5) / count);
        points.emplace_back(radius * std::cos(i * goldenAngle), radius * std::sin(i * goldenAngle));
    }
    std::ranges::stable_sort(points, {}, [](glm::vec2 point) { return std::atan2(point.y, point.x); });
    return points;
}

// For each sample of a pixel: its equal part of at least `count` such points, then of half as many, and so
// on.
std::vector<std::vector<Spiral>> dealtSpirals(int count, int samples) {
    constexpr int fewestPoints = 4;
    std::vector<std::vector<Spiral>> dealt(samples);
    do {
        const Spiral points = discPoints((count + samples - 1) / samples * samples);
        for (std::vector<Spiral>& spirals : dealt) {
            spirals.emplace_back();
        }
        for (std::size_t i = 0; i < points.size(); ++i) {
            dealt[i % dealt.size()].back().push_back(points[i]);
        }
        count /= 2;
    } while (count >= fewestPoints);
    return dealt;
}

float sizeOf(const Light& light) {
    return light.tanRadius + light.radius + light.halfSize.x + light.halfSize.y;
}

// Roberts' R2 sequence: neighbours turn the spiral very differently, so what error remains is fine noise.
float spiralTurn(int x, int y) {
    return static_cast<float>(2 * std::numbers::pi *
                              std::fmod(0.7548776662466927 * x + 0.5698402909980532 * y, 1));
}

// Shirley and Chiu's concentric map, backward: equal areas stay equal.
glm::vec2 squareFromDisc(glm::vec2 point) {
    const float major = std::max({std::abs(point.x), std::abs(point.y), 1e-20F});
    return glm::length(point) * 4 * std::numbers::inv_pi_v<float> * glm::atan(point / major);
}

// The light as one point sees it.
class LightInView {
public:
    LightInView(glm::vec3 point, const Light& light, float turn)
        : kind_(light.kind),
          turn_(std::cos(turn), std::sin(turn)),
          centre_(kind_ == LightKind::Sun ? light.towardLight : light.position - point),
          clearance_(light.clearance) {
        if (kind_ == LightKind::Rect) {
            u_ = light.halfSize.x * light.levelAxes()[0];
            v_ = light.halfSize.y * light.levelAxes()[1];
            return;
        }
        float radius = kind_ == LightKind::Sun ? light.tanRadius : light.radius;
        glm::vec3 axis = light.towardLight;
        if (const float distance = glm::length(centre_); kind_ == LightKind::Point && distance > 0) {
            // From inside, the sphere shrinks to leave the point just outside.
            const float sine = std::min(radius / distance, 0.95F);
            cosineSquared_ = 1 - sine * sine;
            radius = distance * sine / std::sqrt(cosineSquared_);
            axis = centre_ / distance;
        }
        const glm::vec3 side = glm::normalize(
            glm::cross(axis, std::abs(axis.y) < 0.9F ? glm::vec3(0, 1, 0) : glm::vec3(1, 0, 0)));
        u_ = radius * side;
        v_ = radius * glm::cross(axis, side);
    }

    glm::vec3 centre() const { return centre_; }
    // Just short of a lamp, which may lie on a ceiling.
    float maxDistance() const {
        return kind_ == LightKind::Sun ? std::numeric_limits<float>::infinity() : 0.9999F;
    }
    bool isBelowHorizon(glm::vec3 normal) const {
        return glm::dot(normal, centre_) + std::abs(glm::dot(normal, u_)) + std::abs(glm::dot(normal, v_)) <=
               0;
    }

    // The ray to the part of the light that a point of the unit disc stands for. It ends on a lamp, or where
    // it enters the lamp's clearance.
    glm::vec3 rayTo(glm::vec2 onDisc) const {
        const glm::vec3 ray = wholeRayTo(onDisc);
        if (clearance_ == 0) {
            return ray;
        }
        const float nearest = glm::dot(centre_, ray) / glm::dot(ray, ray);
        const glm::vec3 miss = nearest * ray - centre_;
        const float depth = clearance_ * clearance_ - glm::dot(miss, miss);
        return depth > 0 ? ray * std::clamp(nearest - std::sqrt(depth / glm::dot(ray, ray)), 1e-6F, 1.0F)
                         : ray;
    }

private:
    glm::vec3 wholeRayTo(glm::vec2 onDisc) const {
        glm::vec2 point = onDisc.x * turn_ + onDisc.y * glm::vec2(-turn_.y, turn_.x);
        point = kind_ == LightKind::Rect ? squareFromDisc(point) : point;
        const glm::vec3 ray = centre_ + point.x * u_ + point.y * v_;
        if (kind_ != LightKind::Point) {
            return ray;
        }
        const float inward = std::sqrt((1 - cosineSquared_) * std::max(1 - glm::dot(point, point), 0.0F));
        return ray * cosineSquared_ / (1 + inward);
    }

    LightKind kind_;
    glm::vec2 turn_;
    glm::vec3 centre_;
    float clearance_;
    glm::vec3 u_{0};
    glm::vec3 v_{0};
    float cosineSquared_ = 1;  // of a sphere's apparent radius
};

bool isInBeam(glm::vec3 point, const Light& light) {
    if (light.kind == LightKind::Sun || light.kind == LightKind::Point) {
        return true;
    }
    const glm::vec3 toLight = light.position - point;
    const float along = glm::dot(toLight, light.towardLight);
    return along > 0 && (light.kind == LightKind::Rect ||
                         glm::length(toLight - along * light.towardLight) <= along * light.tanHalfCone);
}

float visibilityOf(const RayScene& scene, const SurfacePoint& surface, const LightInView& light,
                   const Spiral& points) {
    if (light.isBelowHorizon(surface.normal)) {
        return 0;
    }
    RayFan fan{.origin = surface.position + surface.clearance * surface.normal,
               .maxDistance = light.maxDistance()};
    int unblocked = 0;
    for (const glm::vec2& point : points) {
        const glm::vec3 direction = light.rayTo(point);
        if (glm::dot(direction, surface.normal) > 0) {
            fan.directions[fan.count++] = direction;
        }
        if (fan.count == RayFan::width || (fan.count > 0 && &point == &points.back())) {
            unblocked += scene.countUnblocked(fan);
            fan.count = 0;
        }
    }
    return static_cast<float>(unblocked) / static_cast<float>(points.size());
}

float facingOf(const SurfacePoint& surface, const Light& light) {
    const glm::vec3 toward =
        light.kind == LightKind::Sun ? light.towardLight : light.position - surface.position;
    return glm::dot(surface.normal, toward) / std::max(glm::length(toward), 1e-30F);
}

// In each channel, and then in luminance, if nothing is in the way.
glm::vec4 illuminanceOf(const SurfacePoint& surface, const Light& light) {
    const float facing = facingOf(surface, light);
    const glm::vec3 lux = light.intensity * (facing > 0 ? facing * light.falloffAt(surface.position) : 0);
    return {lux, luminanceOf(lux)};
}

// The fractions of a list's direct light that arrive, in each channel and then in luminance. `spirals` halve
// in size, and a light takes a smaller one where it gives little of the light.
glm::vec4 arrivingAt(const RayScene& scene, const SurfacePoint& surface, const std::vector<Light>& lights,
                     const std::vector<Spiral>& spirals, float turn) {
    constexpr float fullShare = 0.25F;
    glm::vec4 total(0);
    for (const Light& light : lights) {
        total += illuminanceOf(surface, light);
    }
    glm::vec4 lost(0);
    for (const Light& light : lights) {
        const glm::vec4 shares =
            illuminanceOf(surface, light) / glm::max(total, std::numeric_limits<float>::min());
        if (shares.w > 0) {
            const float share = std::max({shares.r, shares.g, shares.b});
            const auto halvings =
                static_cast<std::size_t>(std::clamp(std::log2(fullShare / share), 0.0F, 30.0F));
            const Spiral& points =
                spirals[sizeOf(light) > 0 ? std::min(halvings, spirals.size() - 1) : spirals.size() - 1];
            lost += shares *
                    (1 - visibilityOf(scene, surface, LightInView(surface.position, light, turn), points));
        }
        turn += 2.4F;  // so that the lights' errors do not line up
    }
    return glm::max(1.0F - lost, 0.0F);
}

bool facesLight(const SurfacePoint& surface, const View& view) {
    if (!view.lights) {
        return isInBeam(surface.position, view.light) && facingOf(surface, view.light) > leastFacing;
    }
    return std::ranges::any_of(*view.lights, [&](const Light& light) {
        return facingOf(surface, light) > leastFacing && illuminanceOf(surface, light).w > 0;
    });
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
    if (here.isSky() || here.cutOut || !facesLight(here, view)) {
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
    return view_.lights || sizeOf(view_.light) > 0 ? std::max(asked, 1) : 1;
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
    const auto arriving = [&](glm::ivec2 pixel, int sample) {
        const SurfacePoint surface =
            sample == 0 ? surfaces_.at(pixel.x, pixel.y) : surfaceThrough(pixel, sample);
        if (surface.isSky()) {
            return glm::vec4(1);
        }
        const float turn = spiralTurn(pixel.x, pixel.y);
        if (view_.lights) {
            return arrivingAt(scene_, surface, *view_.lights, spirals[sample], turn);
        }
        if (!isInBeam(surface.position, view_.light)) {
            return glm::vec4(0);
        }
        return glm::vec4(visibilityOf(scene_, surface, LightInView(surface.position, view_.light, turn),
                                      spirals[sample].front()));
    };
    Reference reference{FloatImage(surfaces_.size), scored_, rays,
                        Image<glm::vec4>(view_.lights ? surfaces_.size : glm::ivec2(0))};
    forEachRow(surfaces_.size.y, monitor, [&](int y) {
        for (int x = 0; x < surfaces_.size.x; ++x) {
            glm::vec4 sum(0);
            for (int sample = 0; sample < samples; ++sample) {
                sum += arriving({x, y}, sample);
            }
            reference.visibility.at(x, y) = sum.w / static_cast<float>(samples);
            if (view_.lights) {
                reference.colored.at(x, y) = sum / static_cast<float>(samples);
            }
        }
    });
    return reference;
}

}  // namespace penumbra
