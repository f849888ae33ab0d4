#pragma once

#include <span>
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
    bool layeredMap = false;
    bool blendsCascades = false;  // it has no noise to hide a dithered seam in
    // For a filter that is sized in texels: its radius, less one. It scales the normal offset.
    int (*kernelTexels)(const TechniqueSettings&) = nullptr;
    void (*draw)(ShadowPasses&) = nullptr;  // null for the ray-traced reference

    // Whether it reads the setting of this key, of those that are a technique's.
    bool uses(std::string_view key) const;
};

// Sterna's five come first.
std::span<const Technique> allTechniques();

// Null for an unknown name.
const Technique* findTechnique(std::string_view name);

// Whether the setting can change the picture, given the technique, the light and the other settings.
bool settingApplies(const Setting& setting, const Settings& settings);

}  // namespace penumbra
