#pragma once

#include "geometry/geometry.h"
#include "gl/passes.h"
#include "shadows/light_space.h"
#include "shadows/map_recipe.h"

namespace penumbra {

// The compute passes of shaders/map, for one frame. They go from the camera's depth to the map's layout and
// its lists of draws, and nothing is read back. The frame's constants and depth must be bound.
class MapBuilder {
public:
    // Asking for the buffers keeps them, so one is made in every frame.
    MapBuilder(gl::Passes& passes, const Geometry& geometry, const MapRecipe& recipe);

    // With history, the last layout stays for as long as it will do.
    void fit(const LightSpace& space, bool hasHistory);
    void listOccluders();
    // The occluders must be in the map, and that must be bound.
    void listTheRest();
    // Draws one batch of one list, with the program and vertices that are bound.
    void drawListed(std::size_t batch, int cascade, int layer) const;
    void drawNearestCasters(const gl::Texture& target);

    const gl::Object& layout() const { return layout_; }  // a glsl::MapLayout
    // It begins with the number of triangles listed.
    const gl::Object& drawCounts() const { return drawCounts_; }

private:
    void dispatch(std::string_view name, const char* shader, glm::ivec2 groups, gl::Defines defines = {},
                  std::vector<gl::Uniform> uniforms = {});
    void overNodes(const char* shader, glm::ivec2 range, gl::Defines defines);
    int drawsPerView() const;

    gl::Passes& passes_;
    const Geometry& geometry_;
    const MapRecipe& recipe_;
    glm::ivec2 depthGroups_;
    const gl::Object& constants_;
    const gl::Object& depthTiles_;
    const gl::Object& layout_;
    const gl::Object& work_;
    const gl::Object& candidates_;
    const gl::Object& draws_;
    const gl::Object& drawCounts_;
};

}  // namespace penumbra
