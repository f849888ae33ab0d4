#include "placement/scene_choices.h"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/error.h"
#include "base/text.h"
#include "settings/setting_table.h"

namespace penumbra {
namespace {

constexpr std::string_view allClips = "all";

template <typename Item>
std::vector<std::string> namesOf(const std::vector<Item>& items) {
    std::vector<std::string> names;
    std::set<std::string> taken{std::string(allClips)};
    for (const Item& item : items) {
        const bool usable = item.name.find_first_not_of("0123456789") != std::string::npos &&
                            taken.insert(lowerCase(item.name)).second;
        names.push_back(usable ? item.name : std::to_string(names.size() + 1));
    }
    return names;
}

int indexAmong(const std::vector<std::string>& names, std::string_view name, std::string_view flag,
               std::string_view what) {
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (name == std::to_string(i + 1) || lowerCase(name) == lowerCase(names[i])) {
            return static_cast<int>(i);
        }
    }
    constexpr std::size_t mostListed = 30;
    throw UsageError(fmt::format(
        "--{}: this scene has no {} \"{}\". It has {}{}", flag, what, excerpt(name),
        names.empty() ? "none" : "",
        fmt::join(names.begin(),
                  names.begin() + static_cast<std::ptrdiff_t>(std::min(names.size(), mostListed)), ", ")));
}

}  // namespace

std::vector<std::string> clipNames(const Scene& scene) {
    std::vector<std::string> names = namesOf(scene.assembly.rig.clips);
    if (names.size() > 1) {
        names.emplace_back(allClips);
    }
    return names;
}

std::vector<std::string> sceneLightNames(const Scene& scene) {
    return namesOf(scene.assembly.lights);
}

int findClip(const Scene& scene, std::string_view name) {
    if (name.empty() || name == allClips) {
        return scene.assembly.rig.clips.empty() ? Moment::atRest : name.empty() ? 0 : Moment::allClips;
    }
    return indexAmong(namesOf(scene.assembly.rig.clips), name, "clip", "clip");
}

Moment resolveMoment(const AnimationSettings& settings, const Scene& scene) {
    const int clip = findClip(scene, settings.clip);
    return settings.time < 0 ? Moment()
                             : Moment{clip, std::min(settings.time, durationOf(scene.assembly.rig, clip))};
}

const SceneLight& findSceneLight(const Scene& scene, std::string_view name) {
    return scene.assembly.lights[indexAmong(sceneLightNames(scene), name, "scene-light", "light")];
}

LightKind kindOf(const SceneLight& light) {
    return std::array{LightKind::Sun, LightKind::Spot, LightKind::Point}.at(
        static_cast<std::size_t>(light.kind));
}

void chooseSceneLight(LightSettings& settings, const Scene& scene, const std::string& name) {
    const SceneLight& light = findSceneLight(scene, name);
    settings.sceneLight = name;
    settings.kind = kindOf(light);
    if (light.kind == SceneLightKind::Spot) {
        const Setting& cone = *findSetting("spot-cone");
        settings.spotCone = std::clamp(light.coneDegrees, cone.min, cone.max);
    }
}

}  // namespace penumbra
