// Layered: `adaptive`, on a map of four layers.
//
// One map holds only what the light meets first, so a near shadow ends where a far caster hides its blocker. Here
// each layer holds the casters of one slab of the scene, and the near blocker is still there to be found.
// The method is the same, so the host's LAYERED_MAP is the only difference.
#include "adaptive.h"
