#pragma once

#include <optional>
#include <vector>

#include "views/scout.h"

namespace penumbra {

// Where in a scene a person could stand, and how tall that person is. A file's unit of length is unknown, so
// everything is measured against the scene itself. The scout must outlive this.
class StandingRoom {
public:
    // It surveys this `share` of its usual number of places.
    explicit StandingRoom(const Scout& scout, float share = 1);

    float eyeHeight() const { return eyeHeight_; }
    // Eye positions, spread evenly over the floors that lie among the scene's walls and objects. It is empty
    // if there is nowhere to stand.
    const std::vector<glm::vec3>& places() const { return places_; }
    // Those that have walls or objects on most sides, and how much of the scene's plan they cover.
    const std::vector<glm::vec3>& enclosedPlaces() const { return enclosedPlaces_; }
    float enclosedShare() const { return enclosedShare_; }
    // How much of what is around the places is upright, as walls are and the inside of a body is not.
    float uprightShare() const { return uprightShare_; }
    // Whether a person can go straight from one eye position to another, with a floor all the way.
    bool canWalk(glm::vec3 from, glm::vec3 to) const;

private:
    struct Floor {
        glm::vec3 position{0};
        std::optional<float> headroom;  // none under the open sky
        bool underCeiling = false;      // and not within a hollow shell, whose faces look outward
    };

    // The fractions of the level rays from an eye that meet the fronts of surfaces, and their backs.
    struct Surroundings {
        float fronts = 0;
        float backs = 0;
        float uprights = 0;  // of either kind
    };

    void survey();
    std::vector<Floor> floorsOver(glm::vec2 place) const;
    float estimateEyeHeight(const std::vector<Floor>& floors) const;
    bool hasLevelFooting(glm::vec3 feet) const;
    bool hasRoomForABody(glm::vec3 feet) const;
    Surroundings surroundingsOf(glm::vec3 eye) const;
    SurfacePoint cast(glm::vec3 origin, glm::vec3 direction, float reach) const;
    bool isFront(const SurfacePoint& surface) const { return surface.hit.front || !trustsWinding_; }

    const Scout& scout_;
    int columns_;
    bool trustsWinding_ = true;
    float eyeHeight_ = 0;
    float enclosedShare_ = 0;
    float uprightShare_ = 0;
    std::vector<glm::vec3> places_;
    std::vector<glm::vec3> enclosedPlaces_;
};

// For a message about a room with no places.
std::string nowhereToStand(const Scene& scene);

}  // namespace penumbra
