#pragma once

#include <span>

#include "map/builder.h"
#include "shadows/map/map_recipe.h"

namespace penumbra {

// The compute passes of shaders/map, for one frame. They go from the camera's depth to the map's layout and
// its lists of draws, and nothing is read back.
class MapBuilder {
public:
    static constexpr std::size_t firstListOffset = 2 * sizeof(glsl::NodeCount);

    // Asking for the buffers keeps them, so one is made in every frame. It binds the search bounds too.
    // `shadowConstants` is bound, and begins with `constants`; the layout goes after those.
    MapBuilder(const MapFrame& frame, const glsl::Frame& constants, const gl::Object& shadowConstants);

    // Fits the map, and lists the occluders. With history, the last layout stays for as long as it will do.
    // With a box `reserved` for each moving instance, the layout and the lists hold while each stays in its
    // box.
    void build(bool hasHistory, std::span<const Bounds> reserved);
    // The occluders must be in the map, and that must be bound.
    void listTheRest();
    // For shaders/map/moving_boxes.glsl. Neighbours share a box if there are too many, so this returns how
    // many are left.
    int bindMovingBoxes(std::span<const Bounds> boxes) const;
    // A CasterPass::DrawBatch.
    void drawListed(std::size_t number, int cascade, int layer) const;

    std::size_t firstMovingBatch() const;
    // From firstListOffset on, it has a glsl::DrawList for each batch in each view.
    const gl::Object& drawLists() const { return drawLists_; }

private:
    void writeConstants(bool hasHistory) const;
    void reserve(std::span<const Bounds> boxes);
    void fit();
    void listOccluders();
    void fillLists(bool occluders);
    // One level of the casters' tree, or past the last one all of them.
    glm::ivec2 nodesOf(int level) const;
    void writeNodeDispatches() const;
    void overNodes(const char* shader, int level, gl::Dispatch work);
    // With the buffers that most steps share, wherever `work` has none of its own.
    void dispatch(gl::Pass pass, gl::Dispatch work);

    gl::Passes& passes_;
    const Geometry& geometry_;
    const MapRecipe& recipe_;
    glsl::Frame frameConstants_;
    gl::Defines defines_;
    glm::ivec2 depthGroups_;
    const gl::Object& shadowConstants_;
    const gl::Object& constants_;
    const gl::Object& depthTiles_;
    const gl::Object& work_;
    const gl::Object& candidates_;
    const gl::Object& draws_;
    const gl::Object& drawLists_;
    const gl::Object& listedNodes_;
    const gl::Object& mergedIndices_;
    const gl::Object& movingBoxes_;
    const gl::Object& reservedInstances_;
    const gl::Object* instances_;
    const gl::Texture* searchBounds_ = nullptr;
};

}  // namespace penumbra
