#pragma once

#include "export/export.h"
#include "export/recipe.h"

namespace penumbra::exporting {

constexpr int firstPassBinding = 5;

constexpr int linesPerGroup = 32;

std::string extensionOf(ShaderLanguage language);
std::string fileOf(const PassRecipe& pass, ShaderLanguage language);
// With the last one, which writes the mask.
std::vector<PassRecipe> allPasses(const Recipe& recipe);
// The host's textures that passes read one another's targets through, in the order of their bindings.
std::vector<std::string> passTextures(const Recipe& recipe);

// The technique, the host and a file for each pass.
FileSet exportShaders(const Recipe& recipe, const TechniqueSettings& settings, ShaderLanguage language,
                      const std::filesystem::path& shaderFolder);

}  // namespace penumbra::exporting
