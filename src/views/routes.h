#pragma once

#include <cstddef>
#include <vector>

#include "views/standing_room.h"

namespace penumbra {

// The shortest ways on foot from one of a room's places to all the others, by Dijkstra's method. The room
// must outlive this.
class Routes {
public:
    Routes(const StandingRoom& room, std::size_t start);

    bool reaches(std::size_t place) const;
    float distanceTo(std::size_t place) const { return distances_[place]; }
    std::size_t farthest() const;
    // Eye positions from the start to a place that it reaches, with only the corners that are needed.
    std::vector<glm::vec3> to(std::size_t place) const;

private:
    const StandingRoom& room_;
    std::size_t start_;
    std::vector<float> distances_;
    std::vector<std::size_t> previous_;
};

}  // namespace penumbra
