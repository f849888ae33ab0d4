// Fills the uniform block for a lamp that is one of many, whose views lie anywhere in a shared atlas.
#pragma once
#include "penumbra_constants.h"

#define PENUMBRA_LISTED_LAMP_VERSION 1
#define PENUMBRA_LAMP_TILE_PIXELS 32

// The square of the atlas that one view is drawn into, in texels. A view that no pixel reads may have a size of 0.
struct PenumbraSlot {
    int x = 0;
    int y = 0;
    int size = 0;
};

struct PenumbraListing {
    float range = penumbra_detail::endless;  // the mask is 0 past this distance
    float clearance = 0;                     // rays end this far from the lamp's centre
    int firstTile = 0;                       // where the lamp's tiles begin, in the buffer that lists them
    int atlasWidth = 0;                      // it is 0 for a technique with no map
    int atlasHeight = 0;
    PenumbraSlot slots[6] = {};  // one for each view of penumbraLampMatrix()
};

struct PenumbraListedConstants {
    PenumbraConstants common;
    float range, clearance;
    int firstTile, padding;
};

// Upload the result as it is. The inputs' cascadeSize and atlasColumns are not read.
inline PenumbraListedConstants penumbraListedConstants(PenumbraInputs inputs, const PenumbraListing& listing) {
    using penumbra_detail::store;
    inputs.cascadeSize = listing.atlasWidth > 0 ? 1 : 0;
    PenumbraListedConstants out = {penumbraConstants(inputs), listing.range, listing.clearance, listing.firstTile, 0};
    store(1, 1, out.common.frame.mapTiles);
    store(listing.atlasWidth, listing.atlasHeight, out.common.frame.mapSize);
    for (int view = 0; view < out.common.frame.cascadeCount; ++view) {
        PenumbraCascade& cascade = out.common.cascades[view];
        const PenumbraSlot& slot = listing.slots[view];
        const double size = std::fmax(slot.size, 1);
        store(slot.x + 0.5 * size, slot.y + 0.5 * size, cascade.tileCentre);
        store(size, size, cascade.tileSize);
        store(cascade.texelSize[0] / size, cascade.texelSize[1] / size, cascade.texelSize);
        cascade.biasTexel = cascade.texelSize[0];
    }
    return out;
}
