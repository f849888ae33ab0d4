#pragma once

#include <span>

#include "app/launch.h"
#include "scene/scene.h"
#include "settings/setting_text.h"

// What can be found wrong before a scene is loaded or a frame is drawn.
namespace penumbra {

bool needsReference(const Settings& settings);
bool looksLikeScene(const std::string& name);

// Throws for a shader folder that is not there, a walk that cannot be read, or a dump folder that cannot be
// made.
void checkPaths(const Launch& launch);

// Throws for an output that cannot be written, or that would replace an input, another output, or any scene
// or shader. Empty ones are skipped.
void checkOutputs(const std::vector<std::filesystem::path>& outputs,
                  std::vector<std::filesystem::path> inputs);

// Throws for an output that would replace any file that the scene names.
void checkSparesScene(const std::vector<std::filesystem::path>& outputs, const Scene& scene);

// Throws for a camera that looks at itself, a missing user's shader, or a reference in a build with none.
void checkSettings(const Settings& settings);

// Warns once of each technique that takes a rectangle for a disc.
void warnOfLightShape(std::span<const Settings> pictures);

// Warns of each given setting that changes none of the pictures. `scored`: a reference is traced anyway.
void warnOfIdleSettings(const Assignments& given, std::span<const Settings> pictures, bool scored,
                        bool namesView);

}  // namespace penumbra
