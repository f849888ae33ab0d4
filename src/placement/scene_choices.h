#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.h"
#include "settings/settings.h"

// A scene's own clips and lights, by name or by number from 1. An unknown one is a UsageError that lists
// them.
namespace penumbra {

// As settings take them. Each is its name, or its number if that would be ambiguous.
std::vector<std::string> clipNames(const Scene& scene);
std::vector<std::string> sceneLightNames(const Scene& scene);

// Whatever the time is; Moment::atRest if the scene has none.
int findClip(const Scene& scene, std::string_view name);
// Past the clip's end it is the end.
Moment resolveMoment(const AnimationSettings& settings, const Scene& scene);

const SceneLight& findSceneLight(const Scene& scene, std::string_view name);
LightKind kindOf(const SceneLight& light);
// Makes the light follow that one, with its kind and cone.
void chooseSceneLight(LightSettings& settings, const Scene& scene, const std::string& name);

}  // namespace penumbra
