#pragma once

#include <string>
#include <string_view>

// The shaders are written with GLSL's names, in what GLSL and HLSL have in common. This respells them, line
// for line, so that an HLSL export needs no macro such as `#define vec3 float3`.
namespace penumbra::exporting {

std::string respellAsHlsl(std::string_view glsl);

// A user's shader need not keep to that subset. This also rewrites its constructors, and throws Error, naming
// `source`, for what it cannot carry over.
std::string translateUsersShader(std::string_view glsl, std::string_view source);

}  // namespace penumbra::exporting
