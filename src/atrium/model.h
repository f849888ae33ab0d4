#pragma once

#include <functional>
#include <list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>

#include "atrium/materials.h"

namespace penumbra::atrium {

struct Corner {
    glm::vec3 position{0};
    glm::vec3 normal{0, 1, 0};
    glm::vec2 uv{0};
};

// How far something is from its resting place, and how it is turned about its pivot.
struct Displacement {
    glm::vec3 offset{0};
    glm::quat rotation{1, 0, 0, 0};
};

constexpr float clipSeconds = 12;

struct Mover;

// A light of the glTF, which burns in the night view.
struct Lamp {
    std::string name;
    const char* type = "point";
    glm::vec3 color{1};
    float intensity = 1;
    float range = 0;
    float radius = 0;
    glm::vec3 position{0};
    glm::vec3 toward{0, 0, -1};
};

// Triangles, gathered by finish.
class Model {
public:
    struct Part {
        std::vector<Corner> corners;
        std::vector<glm::ivec3> triangles;
    };

    // Joins rows of corners, each `columns` long, with triangles wound to agree with their normals.
    void addSheet(Finish finish, int columns, const std::vector<Corner>& corners);

    const std::map<Finish, Part>& parts() const { return parts_; }
    // At rest.
    std::string objText(std::string_view mtlName) const;

    std::list<Mover> movers;
    std::vector<Lamp> lamps;

private:
    void appendObj(std::string& text, int& first) const;

    std::map<Finish, Part> parts_;
};

struct Mover {
    std::string name;
    glm::vec3 pivot{0};
    std::function<Displacement(float seconds)> motion;  // none at 0 and at clipSeconds
    Model model;
};

}  // namespace penumbra::atrium
