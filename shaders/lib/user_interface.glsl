// Included ahead of a user's shader, which then only has to define visibility().
#define SEARCH_FALLBACK 1.5
#include "blocker_search.glsl"
#include "disc_filter.glsl"
#include "technique.glsl"

uniform float userValue;
