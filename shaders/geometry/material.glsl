// The material that Geometry binds.
#include "bindings.h"

layout(binding = MATERIAL_TEXTURE_UNIT) uniform sampler2D materialTexture;
layout(location = MATERIAL_UNIFORM) uniform vec4 material;  // base colour and alpha cut-off
