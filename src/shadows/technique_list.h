#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "settings/setting_table.h"

namespace penumbra {

class ShadowPasses;

// A way to turn the shadow map and the camera's depth into a visibility mask.
struct Technique {
    std::string_view name;
    std::string_view label;
    std::string_view summary;               // a sentence or two, with the authors
    std::vector<std::string_view> reads;    // keys of settings, beyond those that every rasterised one reads
    std::vector<std::string_view> ignores;  // keys of those shared settings that do not suit it
    bool followsLight = false;  // its penumbra has the width that the light and the caster give it
    bool layeredMap = false;
    // Its cascades' nominal side, in sixteenths of --map-size, under suns of up to 1.2 degrees, up to 3.5 and
    // wider, and then for the faces of a cube. Texels show only where a penumbra is narrower than they are,
    // and the wider the sun, the rarer that is.
    std::array<int, 4> mapSixteenths{16, 16, 16, 16};
    bool readsReceivers = false;  // it needs even the lowest ground in the map
    bool roundOnly = false;       // its kernel cannot take a rectangle's shape
    bool blendsCascades = false;  // it has no noise to hide a dithered seam in
    // For a filter that is sized in texels: its radius, less one. It scales the normal offset.
    int (*kernelTexels)(const TechniqueSettings&) = nullptr;
    void (*draw)(ShadowPasses&) = nullptr;  // null for the ray-traced reference

    // Whether it reads the setting of this key, of those that are a technique's.
    bool uses(std::string_view key) const;
};

// Sterna's five come first, and then our two.
std::span<const Technique> allTechniques();

// Null for an unknown name.
const Technique* findTechnique(std::string_view name);

// A sentence for the user if the technique cannot follow the light's shape, and otherwise nothing.
std::string lightShapeNote(const Settings& settings);

// Whether the setting can change the picture, given the technique, the light and the other settings.
bool settingApplies(const Setting& setting, const Settings& settings);

}  // namespace penumbra
