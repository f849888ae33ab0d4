#pragma once

#include "shadows/pass_list.h"

namespace penumbra {

// What a technique says of itself. Unless its own last pass writes the mask, its shader defines visibility();
// see shaders/host/passes/mask.h.
struct Declaration {
    std::string source;  // in shaders/techniques
    MapNeeds needs;
    bool castsRays = false;
    int marginPixels = 0;  // see PassList
    gl::Defines defines;
    std::vector<Tunable> tunables;
    std::vector<ShadowPass> passes;     // those that come before the mask
    std::vector<PassInput> maskInputs;  // what its visibility() reads of them
    // Its passes find the pixels that need no filter. Its shader then also defines pixelNeedsFilter(),
    // classifiedVisibility(), tileNeedsFilter() and cornersSuffice().
    bool classifies = false;
    bool blendsCascades = false;  // it has no noise to hide a dithered seam in
    int kernelTexels = 1;  // the radius of a filter that is sized in texels; it scales the normal offset
    std::string userFile;
};

// Adds the host's macros and biases, and the passes that write the mask.
PassList withHost(Declaration declared, const Settings& settings);

// The host with no technique, for Penumbra's own passes over a map with these needs.
PassList hostAlone(const Settings& settings, const MapNeeds& needs);

}  // namespace penumbra
