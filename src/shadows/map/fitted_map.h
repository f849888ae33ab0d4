#pragma once

#include <optional>
#include <vector>

#include "shadows/map/caster_pass.h"
#include "shadows/map/map_builder.h"

namespace penumbra {

// The map whose cascades the GPU fits to what the camera sees, and whose casters it culls. While only objects
// move, it keeps the still casters' part.
class FittedMap {
public:
    // Writes the constants, and draws what has changed since `last`. Returns whether it cleared the map.
    bool update(const MapFrame& frame, const MapTargets& targets, const std::optional<MapRecipe>& last);

    // Of the kept copy.
    std::size_t keptBytes() const { return keptBytes_; }

private:
    void drawAll(const MapFrame& frame, const MapTargets& targets, MapBuilder& builder) const;
    void redrawMoving(const MapFrame& frame, const MapTargets& targets, const MapBuilder& builder) const;

    std::vector<Bounds> reserved_;     // empty unless the still part is kept
    std::vector<Bounds> drawnMoving_;  // where the moving instances are in the map
    std::size_t keptBytes_ = 0;
};

}  // namespace penumbra
