// The host: all that stands between an engine's textures and a technique. It finds the surface at a pixel, makes it
// a Receiver, and reads the shadow map around it.
//
// Lengths are in light space: x and y run across the light, z runs along it, and a blocker at distance d casts a
// penumbra of radius frame.spread * d. For the sun, light space is the world, rotated.
#include "conventions.h"
#include "porting.h"
#include "constants.h"
#include "textures.h"
#include "light_space.h"
#include "surface.h"
#include "cascades.h"
#include "taps.h"
#include "receiver.h"
#include "map_reads.h"
#include "contact_shadows.h"
#include "reprojection.h"
#include "checkerboard.h"
#if LISTED_LAMP
#include "lamp_tiles.h"
#endif
