// Your engine's conventions. Change them here, or define them before this file, as Penumbra does when it runs it.

// Clip-space z runs from 0 to 1, and not from -1, for the camera and for the shadow map.
#ifndef DEPTH_ZERO_TO_ONE
#if HLSL
#define DEPTH_ZERO_TO_ONE 1
#else
#define DEPTH_ZERO_TO_ONE 0
#endif
#endif

// Row 0 of a target is at clip-space y = +1, as in Direct3D.
#ifndef Y_DOWN
#if HLSL
#define Y_DOWN 1
#else
#define Y_DOWN 0
#endif
#endif

// The camera's depth is 1 at the near plane.
#ifndef REVERSED_Z
#define REVERSED_Z 0
#endif

// The map's depth is 1 at the near plane. Its sampler must then compare for greater or equal.
#ifndef MAP_REVERSED_Z
#define MAP_REVERSED_Z 0
#endif

// Each cascade is a slice of a texture array, and not a tile of an atlas.
#ifndef MAP_IS_ARRAY
#define MAP_IS_ARRAY 0
#endif

// You bind a texture of the triangles' world-space normals. Without it, they are worked out from depth.
#ifndef FACE_NORMALS
#define FACE_NORMALS 0
#endif

#if !LAMP
// A pixel's view distance chooses its cascade, and you give PenumbraInputs::cascadeSplits. Without this, a pixel
// takes the first cascade that has room for its blocker search.
#ifndef PN_CASCADES_BY_DISTANCE
#define PN_CASCADES_BY_DISTANCE 0
#endif
#endif

// You bind a texture that says how near the light a caster can be at each place, which narrows the blocker search.
#ifndef PN_SEARCH_BOUNDS
#define PN_SEARCH_BOUNDS 0
#endif

// You bind motion vectors, so that what reuses the last frame follows moving objects as well as the camera.
#ifndef PN_MOTION_VECTORS
#define PN_MOTION_VECTORS 0
#endif

// The shaders keep to what WebGPU has: storage buffers for buffer textures, and loads for gathers of integers and
// for the camera's depth.
#ifndef PN_WEBGPU
#define PN_WEBGPU 0
#endif

#if PACKED_MAP
// The map holds 32 bits of depth in an RGBA8 texture, with the lowest byte in red.
#ifndef PN_MAP_IS_PACKED
#define PN_MAP_IS_PACKED 0
#endif
#endif

// For checking a port: the mask shows the penumbra's radius, as a fraction of the widest.
#ifndef PN_SHOW_PENUMBRA
#define PN_SHOW_PENUMBRA 0
#endif
