#pragma once

#include <cstdint>
#include <string>

#include "shadows/pass_list.h"

// The few lines of shader that are made from a list of passes, for Penumbra and for an export alike.
namespace penumbra {

enum class ShaderLanguage : std::uint8_t { Glsl, Hlsl };

inline constexpr const char* hostSource = "host/host.h";

// The textures and images through which the passes reach one another's targets.
std::string declareResources(const PassList& list, ShaderLanguage language);

// The pass's outputs, and its main().
std::string entryPointOf(const ShadowPass& pass, const PassList& list, ShaderLanguage language);

}  // namespace penumbra
