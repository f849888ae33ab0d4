// Numbers that C++ and GLSL must agree on.
#pragma once

// NOLINTBEGIN(cppcoreguidelines-macro-usage,modernize-macro-to-enum): GLSL reads this too.
#define POSITION_ATTRIBUTE 0
#define NORMAL_ATTRIBUTE 1
#define UV_ATTRIBUTE 2
#define COLOR_ATTRIBUTE 3

#define CLIP_FROM_WORLD_UNIFORM 0
#define MATERIAL_UNIFORM 4

#define MATERIAL_TEXTURE_UNIT 0
#define WORLD_TURNS_UNIT 1

#define SHADOW_CONSTANTS_BINDING 0

// Each cascade keeps this many texels free around its kernels, for bias and for filters sized in texels.
#define MAP_BORDER_TEXELS 6
#define MAP_LAYERS 4
// NOLINTEND(cppcoreguidelines-macro-usage,modernize-macro-to-enum)
