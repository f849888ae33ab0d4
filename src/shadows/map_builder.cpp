#include "shadows/map_builder.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/caster_patch.h"
#include "map/builder.h"

namespace penumbra {
namespace {

constexpr std::size_t drawBytes = 5 * sizeof(GLuint);
constexpr std::size_t countsHeader = 2;
constexpr std::size_t depthTileBytes = 3 * sizeof(GLuint);

// There is a dispatch for the large triangles, one for each level of clusters, and one for all of them.
constexpr int allLevels = casters::treeLevels + 1;
static_assert(NODE_DISPATCHES == allLevels + 1);

void clearBuffer(const gl::Object& buffer) {
    glClearNamedBufferData(buffer.name(), GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
}

// Larger squares meet in fewer atomics, but on a small screen they would bound the receivers loosely.
int tilePixelsOf(const Camera& camera) {
    constexpr int largeScreen = 1'500'000;
    return camera.size.x * camera.size.y >= largeScreen ? 16 : 8;
}

// Bins begin at the near plane, and not at round distances, where a whole wall might stand.
float firstBinOf(const Camera& camera) {
    return std::floor(BINS_PER_DECADE * std::log10(camera.nearDistance)) - 0.37F;
}

}  // namespace

MapBuilder::MapBuilder(const MapFrame& frame)
    : passes_(frame.passes),
      geometry_(frame.geometry),
      space_(frame.space),
      recipe_(frame.recipe),
      defines_(recipe_.defines()),
      depthGroups_((recipe_.view.camera.size - 1) / (tilePixelsOf(recipe_.view.camera) * TILE_GROUP) + 1),
      constants_(passes_.buffer("builder constants", sizeof(glsl::BuilderConstants))),
      depthTiles_(passes_.buffer("depth tiles",
                                 depthTileBytes * depthGroups_.x * depthGroups_.y * TILE_GROUP * TILE_GROUP)),
      layout_(passes_.buffer("map layout", sizeof(glsl::MapLayout))),
      work_(passes_.buffer("builder work", sizeof(glsl::BuilderWork))),
      candidates_(
          passes_.buffer("caster candidates",
                         sizeof(glsl::Candidate) * geometry_.casterLevelEnds().back() * recipe_.cascades())),
      draws_(
          passes_.buffer("caster draws", drawBytes * drawsPerView() * recipe_.cascades() * recipe_.layers())),
      drawCounts_(passes_.buffer(
          "caster draw counts", sizeof(GLuint) * (countsHeader + geometry_.casterBatches().size() *
                                                                     recipe_.cascades() * recipe_.layers()))),
      movingBoxes_(passes_.buffer("moving boxes", sizeof(glsl::MovingBoxes))),
      reservedInstances_(
          passes_.buffer("reserved instances",
                         sizeof(glsl::PlacedInstance) *
                             (geometry_.instances().anyMoves() ? geometry_.instances().placed().size() : 1))),
      instances_(&geometry_.instances().buffer()) {}

int MapBuilder::drawsPerView() const {
    return static_cast<int>(geometry_.casterBatches().back().firstDraw +
                            geometry_.casterBatches().back().maxDraws);
}

std::size_t MapBuilder::firstMovingBatch() const {
    return std::ranges::count(geometry_.casterBatches(), false, &CasterTree::Batch::moving);
}

void MapBuilder::bindMovingBoxes(std::span<const Bounds> boxes) const {
    std::vector<Bounds> merged(std::min<std::size_t>(boxes.size(), MAX_MOVING_BOXES));
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        merged[i * merged.size() / boxes.size()].add(boxes[i]);
    }
    glsl::MovingBoxes block{.count = static_cast<int>(merged.size())};
    std::ranges::transform(merged, std::begin(block.lows),
                           [](const Bounds& box) { return glm::vec4(box.min, 0); });
    std::ranges::transform(merged, std::begin(block.highs),
                           [](const Bounds& box) { return glm::vec4(box.max, 0); });
    glNamedBufferSubData(movingBoxes_.name(), 0, sizeof(block), &block);
    glBindBufferBase(GL_UNIFORM_BUFFER, MOVING_BOXES_BINDING, movingBoxes_.name());
}

void MapBuilder::reserve(std::span<const Bounds> boxes) {
    bindMovingBoxes(boxes);
    if (boxes.empty()) {
        return;
    }
    std::vector instances(geometry_.instances().placed().begin(), geometry_.instances().placed().end());
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        glsl::PlacedInstance& instance = instances[geometry_.instances().firstMoving() + i];
        // It may grow to fill its box.
        instance.scale = std::max(instance.scale, 1e-6F) * boxes[i].diagonal() /
                         std::max(glm::distance(instance.low, instance.high), 1e-20F);
        instance.low = boxes[i].min;
        instance.high = boxes[i].max;
        instance.boxOnly = 1;
    }
    glNamedBufferSubData(reservedInstances_.name(), 0,
                         static_cast<GLsizeiptr>(std::span(instances).size_bytes()), instances.data());
    instances_ = &reservedInstances_;
}

void MapBuilder::fit(bool hasHistory, std::span<const Bounds> reserved) {
    reserve(reserved);
    const bool stable = recipe_.settings.fit == CascadeFit::Stable;
    const glsl::BuilderConstants constants{
        .affineFromWorld = space_.affineFromWorld(),
        .spread = space_.spread * space_.kernelStretch * recipe_.needs.spreadScale,
        .kernelRadius = recipe_.needs.kernelRadius,
        .lampHeight = lowestHeightOf(recipe_.view.light),
        .firstMovingBatch = static_cast<int>(firstMovingBatch()),
        .jitter = recipe_.jitter,
        .firstBin = firstBinOf(recipe_.view.camera),
        .overlapBins = 1 + static_cast<int>(-BINS_PER_DECADE * std::log10(0.998 - recipe_.settings.blend)),
        .hasHistory = hasHistory && stable ? 1 : 0,
        .isStable = stable ? 1 : 0,
        .keepsGround = recipe_.needs.keepsGround ? 1 : 0,
        .batchCount = static_cast<int>(geometry_.casterBatches().size()),
        .drawsPerView = drawsPerView(),
        .tilePixels = tilePixelsOf(recipe_.view.camera),
        .nominalSide = recipe_.needs.sizeScale * static_cast<float>(recipe_.settings.size)};
    glNamedBufferSubData(constants_.name(), 0, sizeof(constants), &constants);
    glBindBufferBase(GL_UNIFORM_BUFFER, BUILDER_CONSTANTS_BINDING, constants_.name());
    clearBuffer(work_);
    writeNodeDispatches();
    clearBuffer(drawCounts_);
    if (GLAD_GL_ARB_indirect_parameters == 0) {
        clearBuffer(draws_);  // every slot is then drawn, used or not
    }

    dispatch("cascade fit", "map/reduce_depth.comp", {depthGroups_});
    dispatch("cascade fit", recipe_.isCube() ? "map/describe_faces.comp" : "map/split_cascades.comp", {});
    dispatch("caster culling", "map/mark_receivers.comp", {depthGroups_});
    dispatch("caster culling", "map/reduce_grid.comp", {{recipe_.cascades(), 1}});
    for (int level = 0; level < allLevels; ++level) {
        overNodes("map/select_casters.comp", level, {{"TRIANGLES", gl::flag(level == 0)}});
    }
    dispatch("cascade fit", "map/fit_cascades.comp", {});
}

void MapBuilder::listOccluders() {
    overNodes("map/list_draws.comp", allLevels, {{"OCCLUDERS", "1"}});
}

void MapBuilder::listTheRest() {
    dispatch("caster culling", "map/measure_occluders.comp",
             {glm::ivec2(1, recipe_.cascades()) * OCCLUDER_TILES / TILE_GROUP});
    overNodes("map/list_draws.comp", allLevels, {{"OCCLUDERS", "0"}});
}

void MapBuilder::drawListed(std::size_t batch, int cascade, int layer) const {
    const std::span<const CasterTree::Batch> batches = geometry_.casterBatches();
    const std::size_t view = layer * recipe_.cascades() + cascade;
    const void* first = gl::bufferOffset(drawBytes * (view * drawsPerView() + batches[batch].firstDraw));
    const auto maxDraws = static_cast<GLsizei>(batches[batch].maxDraws);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws_.name());
    if (GLAD_GL_ARB_indirect_parameters != 0) {
        glBindBuffer(GL_PARAMETER_BUFFER_ARB, drawCounts_.name());
        const auto count =
            static_cast<GLintptr>(sizeof(GLuint) * (countsHeader + view * batches.size() + batch));
        glMultiDrawElementsIndirectCountARB(GL_TRIANGLES, GL_UNSIGNED_INT, first, count, maxDraws, drawBytes);
    } else {
        glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, first, maxDraws, drawBytes);
    }
}

void MapBuilder::drawNearestCasters(const gl::Texture& target) {
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    passes_.run({.name = "search radii",
                 .kind = gl::PassKind::Map,
                 .program = {.shader = "map/nearest_casters.frag", .sharedDefines = &defines_}},
                {.colors = {&target}});
}

glm::ivec2 MapBuilder::nodesOf(int level) const {
    const std::span<const int> ends = geometry_.casterLevelEnds();
    return level == allLevels ? glm::ivec2(0, ends.back())
                              : glm::ivec2(level == 0 ? 0 : ends[level - 1], ends[level]);
}

void MapBuilder::writeNodeDispatches() const {
    std::array<glsl::NodeDispatch, NODE_DISPATCHES> dispatches{};
    for (int level = 0; level <= allLevels; ++level) {
        const glm::uvec2 nodes = nodesOf(level);
        dispatches.at(level) = {(nodes.y - nodes.x + CASTER_GROUP - 1) / CASTER_GROUP,
                                static_cast<GLuint>(recipe_.cascades()), 1};
    }
    glNamedBufferSubData(work_.name(), 0, sizeof(dispatches), dispatches.data());
}

void MapBuilder::overNodes(const char* shader, int level, gl::Defines defines) {
    if (const glm::ivec2 nodes = nodesOf(level); nodes.y > nodes.x) {
        dispatch(
            "caster culling", shader,
            {.indirect = &work_, .indirectOffset = level * static_cast<GLintptr>(sizeof(glsl::NodeDispatch))},
            std::move(defines), {{"nodeRange", nodes}});
    }
}

void MapBuilder::dispatch(std::string_view name, const char* shader, gl::Dispatch work, gl::Defines defines,
                          std::vector<gl::Uniform> uniforms) {
    work.buffers = {{DEPTH_TILES_BINDING, &depthTiles_}, {FITTED_LAYOUT_BINDING, &layout_},
                    {BUILDER_WORK_BINDING, &work_},      {CASTER_NODES_BINDING, &geometry_.casterNodes()},
                    {CANDIDATES_BINDING, &candidates_},  {DRAWS_BINDING, &draws_},
                    {DRAW_COUNTS_BINDING, &drawCounts_}, {INSTANCES_BINDING, instances_}};
    work.bufferUses = GL_UNIFORM_BARRIER_BIT | GL_COMMAND_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT;
    passes_.dispatch(
        {.name = name,
         .kind = gl::PassKind::Map,
         .program = {.shader = shader, .defines = std::move(defines), .sharedDefines = &defines_},
         .uniforms = std::move(uniforms)},
        work);
}

}  // namespace penumbra
