#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "placement/walk.h"
#include "views/first_view.h"

// Views and walks as JSON. Each function throws Error, naming the file.
namespace penumbra {

// Each key that it does not know is one of the warnings.
std::vector<NamedView> readViewFile(const std::filesystem::path& file, const Scene& scene,
                                    std::vector<std::string>* warnings = nullptr);
// Makes the file if there is none, and keeps whatever else it holds.
void appendToViewFile(const std::filesystem::path& file, const NamedView& view);

// The camera and the light of these settings.
NamedView viewOfSettings(std::string name, const Settings& settings);

// A walk with the light that it was recorded under, if the file gives one.
struct RecordedWalk {
    Walk walk;
    std::optional<glm::dvec3> sunDir;
    Assignments lamp;
};

RecordedWalk readWalkFile(const std::filesystem::path& file);
void writeWalkFile(const std::filesystem::path& file, const RecordedWalk& recorded);

}  // namespace penumbra
