#pragma once

#include <filesystem>
#include <string>

#include "settings/setting_text.h"
#include "shadows/pass_list.h"
#include "shadows/pass_source.h"

// An export's passes.json, which holds a list of passes and the settings that it was made with. It is still
// version 1: all that has been added since is under keys that a host may ignore.
namespace penumbra {

inline constexpr const char* passesFileName = "passes.json";
// The files of the passes that tint begin with this.
inline constexpr const char* glassFilePrefix = "glass-";

// An export for a list of lights has a set of files for each kind. Those of all but the first begin with
// this.
std::string filePrefixOf(LightKind kind);
std::string extensionOf(ShaderLanguage language);
std::string fileOf(const ShadowPass& pass, ShaderLanguage language);

// `identifierOf` gives the exported name of something that the shaders declare.
std::string formatPasses(const PassList& list, const Assignments& settings, ShaderLanguage language,
                         std::string (*identifierOf)(std::string_view));

struct ExportedPasses {
    PassList list;
    Assignments settings;
};

// Throws Error, naming the file and the fault, for a list that Penumbra cannot run.
ExportedPasses parsePasses(const std::string& text, const std::filesystem::path& file);

// Where the --shader setting's passes.json is, if it names an export: its folder, or that file itself.
// Otherwise the path is empty.
std::filesystem::path passesFileOf(const std::string& shader);

}  // namespace penumbra
