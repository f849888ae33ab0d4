// Numbers that C++ and GLSL must agree on.
#pragma once

// NOLINTBEGIN(cppcoreguidelines-macro-usage,modernize-macro-to-enum): GLSL reads this too.
#define POSITION_ATTRIBUTE 0
#define NORMAL_ATTRIBUTE 1
#define UV_ATTRIBUTE 2
#define COLOR_ATTRIBUTE 3
#define FACETING_ATTRIBUTE 4
#define INSTANCE_ATTRIBUTE 5  // and the two after it
#define LAST_POSITION_ATTRIBUTE 8
#define LAST_INSTANCE_ATTRIBUTE 9  // likewise
#define LISTED_ATTRIBUTE 12        // the entry of a list that an instance stands for
#define TANGENT_ATTRIBUTE 13

// The textures that many passes share. A pass's own are bound from FIRST_PASS_UNIT up. The shaders of
// shaders/host stand alone, so they spell out these numbers, which exports have made public.
#define MATERIAL_TEXTURE_UNIT 0
#define CAMERA_DEPTH_UNIT 1
#define FACE_NORMALS_UNIT 2
#define SHADOW_MAP_UNIT 3
#define SHADOW_MAP_COMPARE_UNIT 4
#define SEARCH_BOUNDS_UNIT 5
#define CASTER_INDICES_UNIT 6
#define RAY_TREE_UNIT 6  // it is bound once the map is drawn
#define STILL_DEPTH_UNIT 7
// Under a list of lights, these take the place of what only the fitted map reads.
#define LAMP_TILES_UNIT 5
#define INSTANCES_UNIT 5
#define ATLAS_FACES_UNIT 6
#define LIGHTS_UNIT 7
#define MOTION_VECTORS_UNIT 15  // clear of every pass's own
#define FIRST_PASS_UNIT 8
#define EMISSION_TEXTURE_UNIT 16
#define MATERIAL_MAPS_UNIT 17  // and one more for each MapKind after the first

#define OUTPUT_IMAGE_UNIT 7
#define READ_COUNTS_IMAGE_UNIT 0

#define SHADOW_CONSTANTS_BINDING 0
#define BUILDER_CONSTANTS_BINDING 2
#define MOVING_BOXES_BINDING 3
#define MATERIAL_BINDING 4

#define TILE_LIST_BINDING 6
#define DEPTH_TILES_BINDING 0
#define FITTED_LAYOUT_BINDING 1
#define BUILDER_WORK_BINDING 2
#define CASTER_NODES_BINDING 3
#define CANDIDATES_BINDING 4
#define DRAWS_BINDING 5
#define DRAW_LISTS_BINDING 6
#define LISTED_NODES_BINDING 0
#define MERGED_INDICES_BINDING 4
#define BATCHES_BINDING 3
#define INSTANCES_BINDING 7
#define READ_COUNTS_BINDING 7

#define LAMP_WORK_BINDING 0
#define TILE_LIGHTS_BINDING 1
#define LAMP_TILES_BINDING 2
#define FACE_DRAWS_BINDING 1
#define FACE_ENTRIES_BINDING 2
#define FACE_INDICES_BINDING 3

#define MODEL_VERTICES_BINDING 0
#define INFLUENCES_BINDING 1
#define MORPH_DELTAS_BINDING 2
#define POSE_BINDING 3
#define DEFORM_GROUP 64

// A block of invocations that a GPU runs in step, and the fixed point of the heat map of reads.
#define WAVE_WIDTH 8
#define WAVE_HEIGHT 4
#define HEAT_STEPS_PER_READ 256

// The side of a square work group.
#define TILE_GROUP 8

// Each cascade keeps this many texels free around its kernels, for bias and for filters sized in texels.
#define MAP_BORDER_TEXELS 6
#define MAP_LAYERS 4
#define MAX_CASCADES 4
// No cascade of a shared atlas gets fewer texels along a side.
#define SMALLEST_TILE 32
// Under a lamp that shines all round, each face of a cube is a cascade. Close-ups take the rest.
#define CUBE_FACES 6
#define MAX_LAMP_CASCADES 8
#define MAX_MOVING_BOXES 16

// A rougher surface than this reflects only the colours around it, and no shapes.
#define ROUGHEST_MIRROR 0.4F

// A list has at most this many lights, and the screen is cut into tiles of this many pixels for them.
#define MAX_LIGHTS 1024
#define LAMP_TILE_PIXELS 32
// A face of a listed lamp has the number FACES_PER_LAMP * lamp + face.
#define FACES_PER_LAMP 8
#define FACE_DRAW_GROUP 64

// Visible depths are sorted into bins of view distance.
#define BINS_PER_DECADE 20
#define DISTANCE_BINS 192
// Each cascade's receivers are marked in a grid, whose two coarser levels have 4x4 and 16x16 cells in one.
#define GRID_SIDE 64
#define GRID_CELLS (64 * 64 + 16 * 16 + 4 * 4)
// Squares along a cascade's side, in the texture that bounds the blocker search.
#define SEARCH_BOUNDS_TILES 64
// Squares along a cascade's side, for occlusion culling.
#define OCCLUDER_TILES 64
// Casters are drawn in batches: the occluders, the other opaque ones, and then those of cut-outs and instances.
#define OCCLUDER_BATCH 0
#define OPAQUE_BATCH 1
#define CASTER_GROUP 64
// One for each level of the casters' tree, and one for all of it.
#define NODE_DISPATCHES 6
// NOLINTEND(cppcoreguidelines-macro-usage,modernize-macro-to-enum)
