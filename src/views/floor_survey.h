#pragma once

#include <vector>

#include "views/scout.h"

namespace penumbra {

// A place to stand, and the longest level view from it.
struct Spot {
    glm::vec3 eye{0};
    glm::vec3 ahead{0};  // reaches to the far wall
    float floorHeight = 0;
    float headroom = 0;
    float appeal = 0;
    bool enclosed = false;  // with walls all round, and not only a roof and most of them
};

// What level rays meet, from a grid of places on the scene's lowest floor.
class FloorSurvey {
public:
    explicit FloorSurvey(const Scout& scout);

    // Those that are indoors.
    const std::vector<Spot>& spots() const { return spots_; }
    bool coversFootprint() const;
    // A solid object has walls and a floor too, but from within one sees their backs.
    bool hasInside() const { return coversFootprint() && frontHits_ > 0.45F * rays_; }
    bool isEnclosed() const;
    bool isSheltered() const { return 5 * std::ssize(spots_) > 2 * std::ptrdiff_t{places_}; }
    // Toward the wall that a room lacks.
    std::optional<glm::vec3> openSide() const;
    // The fraction of the walls that are vertical.
    float uprightFraction() const { return uprightHits_ / std::max(rays_ - escapes_, 1.0F); }

private:
    void lookAround(const Scout& scout, Spot spot);

    int places_ = 0;
    std::vector<Spot> spots_;
    float rays_ = 0;
    float escapes_ = 0;
    float frontHits_ = 0;
    float uprightHits_ = 0;
    glm::vec3 escapeSum_{0};
};

// Standing there and looking along its view, back along it, and down from above.
std::vector<Viewpoint> posesAt(const Scout& scout, const Spot& spot);

}  // namespace penumbra
