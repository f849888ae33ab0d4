#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "settings/setting_table.h"
#include "shadows/host_passes.h"

namespace penumbra {

// A way to turn the camera's depth, with a shadow map or with rays, into a visibility mask.
struct Technique {
    std::string_view name;
    std::string_view label;
    std::string_view summary;               // a sentence or two, with the authors
    std::vector<std::string_view> reads;    // keys of settings, beyond those that every rasterised one reads
    std::vector<std::string_view> ignores;  // keys of those shared settings that do not suit it
    bool followsLight = false;  // its penumbra has the width that the light and the caster give it
    bool roundOnly = false;     // its kernel cannot take a rectangle's shape
    bool fromUser = false;      // its shader is the one that --shader names
    bool tracedOnCpu = false;   // its mask is given to the renderer; its passes stand in until then
    bool readsMap = true;
    bool filtersMap =
        false;  // it has passes over the whole map, so it cannot share an atlas with other lamps
    // The settings that it does not read are at their defaults.
    Declaration (*declare)(const TechniqueSettings&) = nullptr;

    // Whether it reads the setting of this key, of those that are a technique's.
    bool uses(std::string_view key) const;
};

// Sterna's five come first, then our two, and then the two that cast rays.
std::span<const Technique> allTechniques();

// Null for an unknown name.
const Technique* findTechnique(std::string_view name);
// Throws UsageError for an unknown name.
const Technique& techniqueOf(const Settings& settings);

bool isRayTraced(const Settings& settings);
// Whether the technique is an export, which runs from its folder.
bool runsExport(const Settings& settings);

// Whether a still view converges on the mean of many hard shadows.
bool refines(const Settings& settings);

// Whether its passes may read what they wrote in the last frame.
bool reusesLastFrame(const Settings& settings);

// Why the technique cannot serve these settings' list of lights. It is empty if it can, or if there is none.
std::string whyNotListed(const Settings& settings);

// The passes of any other technique. Under a list they serve its lights of the settings' kind. Throws
// UsageError.
PassList declarePasses(const Settings& settings);

// A sentence for the user if the technique cannot follow the light's shape, and otherwise nothing.
std::string lightShapeNote(const Settings& settings);

// Whether the setting can change the picture, given the technique, the light and the other settings.
bool settingApplies(const Setting& setting, const Settings& settings);

}  // namespace penumbra
