#pragma once

#include <array>
#include <limits>
#include <vector>

#include "bindings.h"
#include "geometry/geometry.h"
#include "shadows/light_inputs.h"

// What the CPU knows of each lamp of a list: its faces, and what lies within their reach.
namespace penumbra {

// Distances along a face's axis. It is empty until something is added.
struct DepthSpan {
    float nearest = std::numeric_limits<float>::max();
    float farthest = 0;

    bool empty() const { return nearest > farthest; }
    void add(DepthSpan other) {
        *this = {std::min(nearest, other.nearest), std::max(farthest, other.farthest)};
    }
    bool operator==(const DepthSpan&) const = default;
};

struct LampFace {
    glm::mat4 clipFromWorld{1};  // as penumbraLampMatrix() gives it
    DepthSpan still;             // of the casters that it sees
    DepthSpan moving;
    Bounds bounds;  // of those two kinds, within the lamp's range
    Bounds stillBounds;
    bool moversChanged = false;  // since the last frame

    // The stretch in which it may see something of the box.
    DepthSpan spanOf(const Bounds& box) const;
    glm::vec3 axis() const { return {clipFromWorld[0].w, clipFromWorld[1].w, clipFromWorld[2].w}; }
    // Half its width, at a distance of 1.
    float slope() const {
        return 1 / glm::length(glm::vec3(clipFromWorld[0].x, clipFromWorld[1].x, clipFromWorld[2].x));
    }
};

struct SurveyedLamp {
    Light light;  // less its intensity, on which no shadow depends
    PenumbraLamp described;
    float reach = 0;              // no receiver is farther away
    std::vector<LampFace> faces;  // none for a sun, or a lamp that is dark
    bool isNew = true;
    bool moved = false;  // or changed its shape, since the last frame

    Bounds bounds() const;
};

class LampSurvey {
public:
    // With `allMoved`, nothing is kept from the last frame.
    void update(const std::vector<Light>& lights, const Geometry& geometry, Moment moment, bool allMoved);

    const std::vector<SurveyedLamp>& lamps() const { return lamps_; }

private:
    std::vector<Bounds> changedBoxes(const Instances& instances, Moment moment);

    std::vector<SurveyedLamp> lamps_;
    std::vector<glsl::PlacedInstance> movers_;  // as the last frame had them
    Moment moment_;
};

}  // namespace penumbra
