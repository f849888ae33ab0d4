#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <glm/mat4x4.hpp>

#include "atrium/materials.h"

namespace penumbra::atrium {

struct Corner {
    glm::vec3 position{0};
    glm::vec3 normal{0, 1, 0};
    glm::vec2 uv{0};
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
    std::string objText(std::string_view mtlName) const;

private:
    std::map<Finish, Part> parts_;
};

}  // namespace penumbra::atrium
