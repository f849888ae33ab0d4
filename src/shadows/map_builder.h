#pragma once

#include "geometry/geometry.h"
#include "gl/passes.h"
#include "shadows/light_space.h"
#include "shadows/map_recipe.h"

namespace penumbra {

// What one frame's map is made from.
struct MapFrame {
    gl::Passes& passes;
    const Geometry& geometry;
    const LightSpace& space;
    const MapRecipe& recipe;
};

// The compute passes of shaders/map, for one frame. They go from the camera's depth to the map's layout and
// its lists of draws, and nothing is read back. The frame's constants and depth must be bound.
class MapBuilder {
public:
    // Asking for the buffers keeps them, so one is made in every frame.
    explicit MapBuilder(const MapFrame& frame);

    // With history, the last layout stays for as long as it will do.
    // With a box `reserved` for each moving instance, the layout and the lists hold while each stays in its
    // box.
    void fit(bool hasHistory, std::span<const Bounds> reserved);
    // For shaders/map/moving_boxes.glsl. Neighbours share a box if there are too many.
    void bindMovingBoxes(std::span<const Bounds> boxes) const;
    void listOccluders();
    // The occluders must be in the map, and that must be bound.
    void listTheRest();
    // Draws one batch of one list, with the program and vertices that are bound.
    void drawListed(std::size_t batch, int cascade, int layer) const;
    void drawNearestCasters(const gl::Texture& target);

    const gl::Object& layout() const { return layout_; }  // a glsl::MapLayout
    std::size_t firstMovingBatch() const;
    const gl::Defines& defines() const { return defines_; }
    // It begins with the number of triangles listed, and then of those that move.
    const gl::Object& drawCounts() const { return drawCounts_; }

private:
    void dispatch(std::string_view name, const char* shader, gl::Dispatch work, gl::Defines defines = {},
                  std::vector<gl::Uniform> uniforms = {});
    // One level of the casters' tree, or past the last one all of them.
    void overNodes(const char* shader, int level, gl::Defines defines);
    glm::ivec2 nodesOf(int level) const;
    void writeNodeDispatches() const;
    void reserve(std::span<const Bounds> boxes);
    int drawsPerView() const;

    gl::Passes& passes_;
    const Geometry& geometry_;
    const LightSpace& space_;
    const MapRecipe& recipe_;
    gl::Defines defines_;
    glm::ivec2 depthGroups_;
    const gl::Object& constants_;
    const gl::Object& depthTiles_;
    const gl::Object& layout_;
    const gl::Object& work_;
    const gl::Object& candidates_;
    const gl::Object& draws_;
    const gl::Object& drawCounts_;
    const gl::Object& movingBoxes_;
    const gl::Object& reservedInstances_;
    const gl::Object* instances_;
};

}  // namespace penumbra
