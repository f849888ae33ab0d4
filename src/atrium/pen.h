#pragma once

#include <array>
#include <functional>
#include <numbers>
#include <vector>

#include "atrium/model.h"

namespace penumbra::atrium {

constexpr float pi = std::numbers::pi_v<float>;

// An outline as (outward, up) points; its solid side is on the left. Gentle bends are shaded smooth.
using Profile = std::vector<glm::vec2>;

// Draws shapes into a model, in one finish, from one place. Moving it makes a new pen.
class Pen {
public:
    explicit Pen(Model& model) : model_(&model) {}

    Pen in(Finish finish) const;
    Pen at(glm::vec3 offset) const;
    Pen turned(float degrees, glm::vec3 axis = {0, 1, 0}) const;
    Pen scaled(float factor) const;
    // Draws a thing of its own, which pivots here.
    Pen moving(const std::string& name, const std::function<Displacement(float)>& motion) const;

    // Its position and its direction are from here.
    void light(Lamp lamp) const;
    // Flat, counter-clockwise, and textured by its place in the world so that neighbours match.
    void quad(const std::array<glm::vec3, 4>& points) const;
    void box(glm::vec3 low, glm::vec3 high) const;
    // A box centred on the y axis.
    void block(float halfWidth, float bottom, float top) const;
    // The profile turned about the y axis.
    void lathe(const Profile& profile, int segments) const;
    void ball(float radius, int segments) const;
    void rod(glm::vec3 from, glm::vec3 to, float radius, int segments) const;
    // A ring about the y axis, of round section.
    void hoop(float radius, float thickness, int segments) const;
    // The profile run round a rectangle in x and z, mitred at the corners; outward is away from its centre.
    void frame(glm::vec2 halfSize, const Profile& profile) const;
    // The profile as (radius, z), swept over the upper half of the xy plane.
    void arch(const Profile& profile, int segments) const;
    // A smooth surface over the unit square, which its texture covers once.
    void sheet(glm::ivec2 cells, const std::function<glm::vec3(float u, float v)>& surface) const;

private:
    Corner placed(const Corner& corner) const;
    void sweep(const Profile& profile, int segments, float angle) const;

    Model* model_;
    Finish finish_ = Finish::Limestone;
    glm::mat4 worldFromPen_{1};
};

}  // namespace penumbra::atrium
