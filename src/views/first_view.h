#pragma once

#include <filesystem>
#include <stop_token>
#include <string>
#include <vector>

#include <glm/vec3.hpp>

#include "scene/scene.h"
#include "settings/setting_text.h"

namespace penumbra {

// A camera and the sun that suits it, in the scene file's coordinates.
struct NamedView {
    std::string name;
    glm::dvec3 eye{0, 0, 1};
    glm::dvec3 target{0};
    double fov = 60;
    glm::dvec3 sunDir{0, 1, 0};
    Assignments lamp;  // settings of the light, for a view that the sun does not light
};

bool hasStoredViews(const std::filesystem::path& sceneFile);

// The views for the number keys; never empty, and the first is the one to open with. They are those of
// NAME.views.json beside the scene file, or else are found from the geometry. Throws Error for a broken file.
std::vector<NamedView> sceneViews(const Scene& scene, const std::filesystem::path& sceneFile,
                                  std::vector<std::string>* warnings = nullptr,
                                  const std::stop_token& stop = {});

// Where the window keeps the views that the user saves of a scene. It is in the user's own folder, since a
// file beside the scene would take the place of the views that are found, and the scene's folder may be
// read-only.
std::filesystem::path savedViewsFile(const std::filesystem::path& sceneFile, UpAxis up);

// Fills in whichever of eye, target and sun direction are empty.
void completeSettings(Settings& settings, const NamedView& view);

}  // namespace penumbra
