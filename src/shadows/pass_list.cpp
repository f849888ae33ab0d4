#include "shadows/pass_list.h"

#include <algorithm>

namespace penumbra {

std::string_view nameOf(TargetFormat format) {
    constexpr std::array names{"R8",    "RG8",     "RG16F", "RGBA16F", "R32F",
                               "RG32F", "RGBA32F", "R32UI", "RGBA32UI"};
    return names.at(static_cast<std::size_t>(format));
}

std::vector<const ShadowPass*> PassList::all() const {
    std::vector<const ShadowPass*> list;
    for (const auto* part : {&passes, &preferred}) {
        for (const ShadowPass& pass : *part) {
            list.push_back(&pass);
        }
    }
    return list;
}

std::vector<const ShadowPass*> PassList::chosen() const {
    std::vector<const ShadowPass*> list = all();
    if (!preferred.empty()) {
        std::erase(list, &passes.back());
    }
    return list;
}

const ShadowPass* PassList::writerOf(std::string_view target) const {
    for (const ShadowPass* pass : all()) {
        if (std::ranges::count(pass->outputs, target, &PassOutput::target) > 0) {
            return pass;
        }
    }
    return nullptr;
}

const PassOutput& PassList::outputNamed(std::string_view target) const {
    return *std::ranges::find(writerOf(target)->outputs, target, &PassOutput::target);
}

// Each square of 32x32 pixels lists up to 256 quads.
std::size_t tileListWords(glm::ivec2 screenSize) {
    const glm::ivec2 squares = (screenSize + 31) / 32;
    return emptyTileList.size() + std::size_t{256} * squares.x * squares.y;
}

gl::Defines lightAndMapDefines(LightKind light, const MapNeeds& needs, bool ofListedLamp) {
    return {{"LISTED_LAMP", gl::flag(ofListedLamp)},
            {"LAMP", gl::flag(light != LightKind::Sun)},
            {"SPOT_LIGHT", gl::flag(light == LightKind::Spot)},
            {"SPHERE_LIGHT", gl::flag(light == LightKind::Point)},
            {"RECT_LIGHT", gl::flag(light == LightKind::Rect)},
            {"CUBE_MAP", gl::flag(light == LightKind::Point || light == LightKind::Rect)},
            {"DEPTH_MAP", gl::flag(needs.format <= MapFormat::Depth32)},
            {"PACKED_MAP", gl::flag(needs.format == MapFormat::Packed)},
            {"LAYERED_MAP", gl::flag(needs.layered)},
            {"FAR_TAP_MIPS", gl::flag(needs.secondLevel)}};
}

}  // namespace penumbra
