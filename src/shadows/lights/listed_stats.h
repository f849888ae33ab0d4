#pragma once

#include <cstddef>
#include <string>

namespace penumbra {

struct AtlasStats {
    int faces = 0;  // in view
    int redrawnFaces = 0;
    float sharpness = 1;  // see AtlasSlots
    std::size_t bytes = 0;
    std::size_t clearedTexels = 0;
};

// Of one frame under a list of lights.
struct ListedStats {
    AtlasStats atlas;
    int lampsInView = 0;
    int rounds = 0;
    std::size_t mapBytes = 0;  // of the atlas and of the suns' map
    std::size_t treeBytes = 0;
    std::size_t clearedTexels = 0;
    float sunSharpness = 1;  // the fraction of --map-size that the suns have room for

    // A sentence if the maps are coarser than the view wants, and otherwise nothing.
    std::string shortage() const;
};

}  // namespace penumbra
