#include "atrium/pen.h"

#include <algorithm>
#include <cmath>

#include <glm/ext/matrix_transform.hpp>

namespace penumbra::atrium {
namespace {

float shareOf(int step, int steps) {
    return static_cast<float>(step) / static_cast<float>(steps);
}

// The profile as corners in the xy plane, doubled at each crease; v is the length so far.
std::vector<Corner> outlineCorners(const Profile& profile) {
    const auto normalAfter = [&](std::size_t i) {
        const glm::vec2 step = glm::normalize(profile[i + 1] - profile[i]);
        return glm::vec3(step.y, -step.x, 0);
    };
    std::vector<Corner> corners;
    float length = 0;
    for (std::size_t i = 0; i < profile.size(); ++i) {
        length += i > 0 ? glm::distance(profile[i - 1], profile[i]) : 0;
        const glm::vec3 before = normalAfter(i > 0 ? i - 1 : 0);
        const glm::vec3 after = normalAfter(std::min(i, profile.size() - 2));
        const glm::vec3 position{profile[i], 0};
        if (glm::dot(before, after) > 0.45F) {
            // The longer side decides, so that a shaft is not tilted by the small curve at its end.
            const float back = glm::distance(profile[i > 0 ? i - 1 : 0], profile[i]);
            const float ahead = glm::distance(profile[std::min(i + 1, profile.size() - 1)], profile[i]);
            corners.push_back({position, glm::normalize(back * before + ahead * after), {0, length}});
        } else {
            corners.push_back({position, before, {0, length}});
            corners.push_back({position, after, {0, length}});
        }
    }
    return corners;
}

Profile circleProfile(glm::vec2 center, float radius, int steps, float angle) {
    Profile profile;
    for (int i = 0; i <= steps; ++i) {
        const float turn = angle * shareOf(i, steps);
        profile.push_back(center + radius * glm::vec2(std::sin(turn), -std::cos(turn)));
    }
    return profile;
}

}  // namespace

Pen Pen::in(Finish finish) const {
    Pen pen = *this;
    pen.finish_ = finish;
    return pen;
}

Pen Pen::at(glm::vec3 offset) const {
    Pen pen = *this;
    pen.worldFromPen_ = glm::translate(worldFromPen_, offset);
    return pen;
}

Pen Pen::turned(float degrees, glm::vec3 axis) const {
    Pen pen = *this;
    pen.worldFromPen_ = glm::rotate(worldFromPen_, glm::radians(degrees), axis);
    return pen;
}

Pen Pen::scaled(float factor) const {
    Pen pen = *this;
    pen.worldFromPen_ = glm::scale(worldFromPen_, glm::vec3(factor));
    return pen;
}

Pen Pen::moving(const std::string& name, const std::function<Displacement(float)>& motion) const {
    model_->movers.push_back({name, worldFromPen_[3], motion});
    Pen pen = *this;
    pen.model_ = &model_->movers.back().model;
    return pen;
}

void Pen::light(Lamp lamp) const {
    const Corner place = placed({lamp.position, lamp.toward});
    lamp.position = place.position;
    lamp.toward = place.normal;
    model_->lamps.push_back(std::move(lamp));
}

Corner Pen::placed(const Corner& corner) const {
    return {worldFromPen_ * glm::vec4(corner.position, 1),
            glm::normalize(glm::mat3(worldFromPen_) * corner.normal), corner.uv};
}

void Pen::quad(const std::array<glm::vec3, 4>& points) const {
    const glm::vec3 normal = glm::cross(points[2] - points[0], points[3] - points[1]);
    std::vector<Corner> corners;
    for (const int i : {0, 1, 3, 2}) {
        Corner corner = placed({points[i], normal});
        const glm::vec3 p = corner.position / recipeOf(finish_).metres;
        const glm::vec3 facing = glm::abs(corner.normal);
        corner.uv = facing.y > 0.7F ? glm::vec2(p.x, p.z) : glm::vec2(facing.x > 0.6F ? p.z : p.x, p.y);
        corners.push_back(corner);
    }
    model_->addSheet(finish_, 2, corners);
}

void Pen::box(glm::vec3 low, glm::vec3 high) const {
    const glm::vec3 half = 0.5F * (high - low);
    at(low + half).frame({half.x, half.z}, {{0, -half.y}, {0, half.y}});
    quad({{{low.x, high.y, low.z}, {low.x, high.y, high.z}, high, {high.x, high.y, low.z}}});
    quad({{low, {high.x, low.y, low.z}, {high.x, low.y, high.z}, {low.x, low.y, high.z}}});
}

void Pen::block(float halfWidth, float bottom, float top) const {
    box({-halfWidth, bottom, -halfWidth}, {halfWidth, top, halfWidth});
}

void Pen::frame(glm::vec2 halfSize, const Profile& profile) const {
    constexpr std::array<glm::vec2, 5> signs{{{-1, 1}, {1, 1}, {1, -1}, {-1, -1}, {-1, 1}}};
    const auto point = [&](int corner, glm::vec2 step) {
        const glm::vec2 plan = signs[corner] * (halfSize + step.x);
        return glm::vec3(plan.x, step.y, plan.y);
    };
    for (std::size_t i = 0; i + 1 < profile.size(); ++i) {
        for (int side = 0; side < 4; ++side) {
            quad({point(side, profile[i]), point(side + 1, profile[i]), point(side + 1, profile[i + 1]),
                  point(side, profile[i + 1])});
        }
    }
}

void Pen::sweep(const Profile& profile, int segments, float angle) const {
    const float metres = recipeOf(finish_).metres;
    const float widest = std::ranges::max(profile, {}, [](glm::vec2 point) { return point.x; }).x;
    const float repeats = std::max(1.0F, std::round(angle * widest / metres));
    // Each copy starts elsewhere in its texture, so that a row of columns does not repeat.
    const float start = glm::fract(glm::dot(glm::vec3(worldFromPen_[3]), {0.37F, 0.11F, 0.61F}));
    std::vector<Corner> corners;
    for (const Corner& flat : outlineCorners(profile)) {
        for (int i = 0; i <= segments; ++i) {
            const float turn = angle * shareOf(i, segments);
            const auto swung = [&](glm::vec3 v) {
                return glm::vec3(v.x * std::cos(turn), v.y, -v.x * std::sin(turn));
            };
            const glm::vec2 uv{repeats * shareOf(i, segments), flat.uv.y / metres};
            corners.push_back(placed({swung(flat.position), swung(flat.normal), start + uv}));
        }
    }
    model_->addSheet(finish_, segments + 1, corners);
}

void Pen::lathe(const Profile& profile, int segments) const {
    sweep(profile, segments, 2 * pi);
}

void Pen::arch(const Profile& profile, int segments) const {
    turned(90, {1, 0, 0}).sweep(profile, segments, pi);
}

void Pen::ball(float radius, int segments) const {
    lathe(circleProfile({0, 0}, radius, segments / 2, pi), segments);
}

void Pen::hoop(float radius, float thickness, int segments) const {
    lathe(circleProfile({radius, 0}, thickness / 2, 7, 2 * pi), segments);
}

void Pen::rod(glm::vec3 from, glm::vec3 to, float radius, int segments) const {
    const float length = glm::distance(from, to);
    const glm::vec3 direction = (to - from) / length;
    const glm::vec3 hinge =
        std::abs(direction.y) > 0.9999F ? glm::vec3(1, 0, 0) : glm::cross({0, 1, 0}, direction);
    at(from)
        .turned(glm::degrees(std::acos(std::clamp(direction.y, -1.0F, 1.0F))), hinge)
        .lathe({{0, 0}, {radius, 0}, {radius, length}, {0, length}}, segments);
}

void Pen::sheet(glm::ivec2 cells, const std::function<glm::vec3(float, float)>& surface) const {
    constexpr float step = 2e-3F;
    std::vector<Corner> corners;
    for (int row = 0; row <= cells.y; ++row) {
        for (int column = 0; column <= cells.x; ++column) {
            const float u = shareOf(column, cells.x);
            const float v = shareOf(row, cells.y);
            const glm::vec3 alongU =
                surface(std::min(u + step, 1.0F), v) - surface(std::max(u - step, 0.0F), v);
            const glm::vec3 alongV =
                surface(u, std::min(v + step, 1.0F)) - surface(u, std::max(v - step, 0.0F));
            corners.push_back(placed({surface(u, v), glm::cross(alongU, alongV), {u, v}}));
        }
    }
    model_->addSheet(finish_, cells.x + 1, corners);
}

}  // namespace penumbra::atrium
