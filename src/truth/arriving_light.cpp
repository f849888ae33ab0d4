#include "truth/arriving_light.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include <glm/trigonometric.hpp>

namespace penumbra {
namespace {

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

float facingOf(const SurfacePoint& surface, const Light& light) {
    const glm::vec3 toward =
        light.kind == LightKind::Sun ? light.towardLight : light.position - surface.position;
    return glm::dot(surface.normal, toward) / std::max(glm::length(toward), 1e-30F);
}

// The light that arrives in each channel, through any glass, and then the visibility.
glm::vec4 traceToLight(const RayScene& scene, const SurfacePoint& surface, glm::vec3 normal,
                       const LightInView& light, const Spiral& points) {
    glm::vec4 sums(0);
    if (light.isBelowHorizon(normal)) {
        return sums;
    }
    RayFan fan{.origin = surface.position + surface.clearance * normal, .maxDistance = light.maxDistance()};
    for (const glm::vec2& point : points) {
        const glm::vec3 direction = light.rayTo(point);
        if (glm::dot(direction, normal) > 0) {
            fan.directions[fan.count++] = direction;
        }
        if (fan.count == RayFan::width || (fan.count > 0 && &point == &points.back())) {
            const ArrivingRays arriving = scene.traceThroughGlass(fan);
            sums += glm::vec4(arriving.tints, arriving.count);
            fan.count = 0;
        }
    }
    return sums / static_cast<float>(points.size());
}

ArrivingLight arrivingFromOne(const RayScene& scene, const SurfacePoint& surface, const Light& light,
                              const Spiral& points, float turn) {
    if (!isInBeam(surface.position, light)) {
        return {};
    }
    const LightInView seen(surface.position, light, turn);
    const glm::vec4 front = traceToLight(scene, surface, surface.normal, seen, points);
    const glm::vec3 translucency =
        facingOf(surface, light) < 0 ? scene.translucencyAt(surface.hit) : glm::vec3(0);
    if (translucency == glm::vec3(0)) {
        return {front.w, front, front};
    }
    const glm::vec3 back = traceToLight(scene, surface, -surface.normal, seen, points);
    return {front.w, back, translucency * back};
}

// What one light of a list would give a surface if nothing were in the way.
struct Illuminance {
    float facing = 0;      // in luminance, if the light is in front
    float eitherSide = 0;  // likewise, and also if it is behind a translucent surface
    glm::vec3 colored{0};  // the latter in each channel, less what that surface holds back

    Illuminance() = default;
    Illuminance(const SurfacePoint& surface, glm::vec3 translucency, const Light& light) {
        const float cosine = facingOf(surface, light);
        if (cosine <= 0 && translucency == glm::vec3(0)) {
            return;
        }
        const glm::vec3 lux = light.intensity * (std::abs(cosine) * light.falloffAt(surface.position));
        eitherSide = luminanceOf(lux);
        facing = cosine > 0 ? eitherSide : 0;
        colored = cosine > 0 ? lux : translucency * lux;
    }
};

// `spirals` halve in size, and a light takes a smaller one where it gives little of the light.
ArrivingLight arrivingFromList(const RayScene& scene, const SurfacePoint& surface,
                               const std::vector<Light>& lights, const std::vector<Spiral>& spirals,
                               float turn) {
    constexpr float fullShare = 0.25F;
    constexpr float tiny = std::numeric_limits<float>::min();
    const glm::vec3 translucency = scene.translucencyAt(surface.hit);
    Illuminance total;
    for (const Light& light : lights) {
        const Illuminance one(surface, translucency, light);
        total.facing += one.facing;
        total.eitherSide += one.eitherSide;
        total.colored += one.colored;
    }
    ArrivingLight left{1, glm::vec3(1), glm::vec3(1)};
    for (const Light& light : lights) {
        if (const Illuminance one(surface, translucency, light); one.eitherSide > 0) {
            const float facingShare = one.facing / std::max(total.facing, tiny);
            const glm::vec3 shares = one.colored / glm::max(total.colored, tiny);
            const float share = std::max({shares.r, shares.g, shares.b, facingShare, tiny});
            const auto halvings =
                static_cast<std::size_t>(std::clamp(std::log2(fullShare / share), 0.0F, 30.0F));
            const Spiral& points =
                spirals[hasSize(light) ? std::min(halvings, spirals.size() - 1) : spirals.size() - 1];
            const ArrivingLight arriving = arrivingFromOne(scene, surface, light, points, turn);
            left.visibility -= facingShare * (1 - arriving.visibility);
            left.colored -= shares * (1.0F - arriving.colored);
            left.transmittance -= one.eitherSide / total.eitherSide * (1.0F - arriving.transmittance);
        }
        turn += 2.4F;  // so that the lights' errors do not line up
    }
    return {std::max(left.visibility, 0.0F), glm::max(left.colored, 0.0F),
            glm::max(left.transmittance, 0.0F)};
}

}  // namespace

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

ArrivingLight lightArrivingAt(const RayScene& scene, const SurfacePoint& surface, const View& view,
                              const std::vector<Spiral>& spirals, float turn) {
    if (surface.isSky()) {
        return {1, glm::vec3(1), glm::vec3(1)};
    }
    return view.lights ? arrivingFromList(scene, surface, *view.lights, spirals, turn)
                       : arrivingFromOne(scene, surface, view.light, spirals.front(), turn);
}

bool hasSize(const Light& light) {
    return light.tanRadius + light.radius + light.halfSize.x + light.halfSize.y > 0;
}

bool facesLight(const SurfacePoint& surface, const View& view, float leastFacing) {
    if (!view.lights) {
        return isInBeam(surface.position, view.light) && facingOf(surface, view.light) > leastFacing;
    }
    return std::ranges::any_of(*view.lights, [&](const Light& light) {
        return facingOf(surface, light) > leastFacing && Illuminance(surface, glm::vec3(0), light).facing > 0;
    });
}

}  // namespace penumbra
