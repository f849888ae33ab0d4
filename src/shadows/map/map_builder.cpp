#include "shadows/map/map_builder.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "geometry/caster_patch.h"
#include "gl/context.h"
#include "map/builder.h"

namespace penumbra {
namespace {

constexpr std::size_t depthTileBytes = 3 * sizeof(GLuint);

// There is a dispatch for the large triangles, one for each level of clusters, and one for all of them.
constexpr int allLevels = casters::treeLevels + 1;
static_assert(NODE_DISPATCHES == allLevels + 1);

void clearBuffer(const gl::Object& buffer, std::size_t firstByte = 0) {
    glClearNamedBufferSubData(buffer.name(), GL_R32UI, static_cast<GLintptr>(firstByte),
                              static_cast<GLsizeiptr>(buffer.bytes() - firstByte), GL_RED_INTEGER,
                              GL_UNSIGNED_INT, nullptr);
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

// A list that finds no room in this much is drawn unculled.
constexpr std::size_t mostMergedBytes = std::size_t{64} << 20;

// Each step reads what the last one stored, and some take their size from it.
constexpr GLbitfield forNextStep = GL_SHADER_STORAGE_BARRIER_BIT | GL_COMMAND_BARRIER_BIT;
// The last step's results are drawn with, read as uniforms, copied, and cleared in the next frame.
constexpr GLbitfield forDrawing =
    forNextStep | GL_ELEMENT_ARRAY_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT;

std::size_t viewsOf(const MapRecipe& recipe) {
    return static_cast<std::size_t>(recipe.cascades()) * recipe.layers();
}

std::size_t drawsPerView(const Geometry& geometry) {
    const CasterTree::Batch& last = geometry.casterBatches().back();
    return last.firstDraw + (last.instanced ? last.leaves : 0);
}

// Those whose indices are merged: all but the instances'.
std::span<const CasterTree::Batch> mergedBatches(const Geometry& geometry) {
    return geometry.casterBatches().first(
        std::ranges::count(geometry.casterBatches(), false, &CasterTree::Batch::instanced));
}

// An occluder is an opaque leaf, so its batch adds none.
std::size_t listedNodeBytes(const MapFrame& frame) {
    std::size_t leaves = 1;
    for (const CasterTree::Batch& batch : frame.geometry.casterBatches().subspan(OPAQUE_BATCH)) {
        leaves += batch.leaves;
    }
    return sizeof(glsl::ListedNode) * leaves * viewsOf(frame.recipe);
}

// Few triangles lie in more than two layers.
std::size_t mergedIndexBytes(const MapFrame& frame) {
    constexpr std::size_t leastBytes = std::size_t{1} << 20;
    std::size_t indices = 0;
    for (const CasterTree::Batch& batch : mergedBatches(frame.geometry)) {
        indices += batch.indexCount() * frame.recipe.cascades() * std::min(frame.recipe.layers(), 2);
    }
    return std::min(std::clamp(sizeof(GLuint) * indices, leastBytes, mostMergedBytes),
                    gl::driverLimits().storageBlockBytes / 8 * 4);
}

gl::Pass fitStep(const char* shader) {
    return {.name = "cascade fit", .program = {shader}};
}

gl::Pass cullingStep(const char* shader) {
    return {.name = "caster culling", .program = {shader}};
}

}  // namespace

MapBuilder::MapBuilder(const MapFrame& frame, const glsl::Frame& constants, const gl::Object& shadowConstants)
    : passes_(frame.passes),
      geometry_(frame.geometry),
      recipe_(frame.recipe),
      frameConstants_(constants),
      defines_(recipe_.defines()),
      depthGroups_((recipe_.view.camera.size - 1) / (tilePixelsOf(recipe_.view.camera) * TILE_GROUP) + 1),
      shadowConstants_(shadowConstants),
      constants_(passes_.buffer("builder constants", sizeof(glsl::BuilderConstants))),
      depthTiles_(passes_.buffer("depth tiles",
                                 depthTileBytes * depthGroups_.x * depthGroups_.y * TILE_GROUP * TILE_GROUP)),
      work_(passes_.buffer("builder work", sizeof(glsl::BuilderWork))),
      candidates_(
          passes_.buffer("caster candidates",
                         sizeof(glsl::Candidate) * geometry_.casterLevelEnds().back() * recipe_.cascades())),
      draws_(passes_.buffer("draws of instances",
                            sizeof(glsl::Draw) * (1 + drawsPerView(geometry_) * viewsOf(recipe_)))),
      drawLists_(passes_.buffer(
          "caster lists",
          firstListOffset + sizeof(glsl::DrawList) * geometry_.casterBatches().size() * viewsOf(recipe_))),
      listedNodes_(passes_.buffer("listed casters", listedNodeBytes(frame))),
      mergedIndices_(passes_.buffer("merged caster indices", mergedIndexBytes(frame))),
      movingBoxes_(passes_.buffer("moving boxes", sizeof(glsl::MovingBoxes))),
      reservedInstances_(
          passes_.buffer("reserved instances",
                         sizeof(glsl::PlacedInstance) *
                             (geometry_.instances().anyMoves() ? geometry_.instances().placed().size() : 1))),
      instances_(&geometry_.instances().buffer()) {
    if (recipe_.hasSearchBounds()) {
        searchBounds_ =
            &passes_.target("search bounds", recipe_.tileCounts() * SEARCH_BOUNDS_TILES, GL_RG32F);
        passes_.bind(SEARCH_BOUNDS_UNIT, *searchBounds_, gl::Filter::Linear);
    }
}

std::size_t MapBuilder::firstMovingBatch() const {
    return std::ranges::count(geometry_.casterBatches(), false, &CasterTree::Batch::moving);
}

void MapBuilder::build(bool hasHistory, std::span<const Bounds> reserved) {
    reserve(reserved);
    writeConstants(hasHistory);
    // The clear leaves out what is uploaded next, since NVIDIA's driver may do the two in either order.
    clearBuffer(work_, sizeof(glsl::BuilderWork::dispatches));
    writeNodeDispatches();
    fit();
    if (recipe_.settings.culling) {
        listOccluders();
    }
    if (searchBounds_ != nullptr) {
        passes_.run({.name = "search radii",
                     .kind = gl::PassKind::Map,
                     .program = {.shader = "map/search_bounds.frag", .sharedDefines = &defines_}},
                    {.colors = {searchBounds_}});
    }
}

int MapBuilder::bindMovingBoxes(std::span<const Bounds> boxes) const {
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
    return block.count;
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

void MapBuilder::writeConstants(bool hasHistory) const {
    const glsl::Frame& frame = frameConstants_;
    const Camera& camera = recipe_.view.camera;
    const bool stable = recipe_.settings.fit == CascadeFit::Stable;
    const glm::mat4 affineFromRigid =
        glm::transpose(glm::mat4({1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, frame.descentPlane));
    const float kernelStretch = recipe_.isCube() ? std::numbers::sqrt3_v<float> : 1;  // at a face's corner
    const glsl::BuilderConstants constants{
        .affineFromWorld = affineFromRigid * matrixOf(frame.rigidFromWorld),
        .affineFromPixel = affineFromRigid * matrixOf(frame.rigidFromPixel),
        .worldFromPixel = matrixOf(frame.worldFromPixel),
        .spread = frame.spread * kernelStretch * recipe_.needs.spreadScale,
        .kernelRadius = recipe_.needs.kernelFraction * frame.spread * frame.maxBlockerDistance,
        .lampHeight = lowestHeightOf(recipe_.view.light),
        .mergedBatches = static_cast<int>(mergedBatches(geometry_).size()),
        .jitter = recipe_.jitter,
        .firstBin = firstBinOf(camera),
        .overlapBins = 1 + static_cast<int>(-BINS_PER_DECADE * std::log10(0.998 - recipe_.settings.blend)),
        .hasHistory = hasHistory && stable ? 1 : 0,
        .isStable = stable ? 1 : 0,
        .keepsGround = recipe_.needs.keepsGround ? 1 : 0,
        .batchCount = static_cast<int>(geometry_.casterBatches().size()),
        .drawsPerView = static_cast<int>(drawsPerView(geometry_)),
        .tilePixels = tilePixelsOf(camera),
        .tileSize = static_cast<float>(recipe_.tileSize()),
        .nearDistance = camera.nearDistance,
        .biasConstant = static_cast<float>(recipe_.biasConstant),
        .maxMergedIndices = static_cast<GLuint>(mergedIndices_.bytes() / sizeof(GLuint)),
        .maxListedNodes = static_cast<GLuint>(listedNodes_.bytes() / sizeof(glsl::ListedNode))};
    glNamedBufferSubData(constants_.name(), 0, sizeof(constants), &constants);
    glBindBufferBase(GL_UNIFORM_BUFFER, BUILDER_CONSTANTS_BINDING, constants_.name());
}

void MapBuilder::fit() {
    dispatch(fitStep("map/reduce_depth.comp"), {.groups = depthGroups_, .barrier = forNextStep});
    dispatch(fitStep(recipe_.isLamp() ? "map/split_faces.comp" : "map/split_cascades.comp"),
             {.barrier = forNextStep});
    dispatch(cullingStep("map/mark_receivers.comp"), {.groups = depthGroups_, .barrier = forNextStep});
    dispatch(cullingStep("map/reduce_grid.comp"),
             {.groups = {recipe_.cascades(), 1}, .barrier = forNextStep});
    for (int level = 0; level < allLevels; ++level) {
        // The roots do not depend on the single triangles, so one barrier serves both.
        const bool rootsFollow = level == 0 && nodesOf(1).y > nodesOf(1).x;
        overNodes("map/select_casters.comp", level, {.barrier = rootsFollow ? 0 : forNextStep});
    }
    dispatch(fitStep("map/fit_cascades.comp"),
             {.barrier = recipe_.settings.culling ? forNextStep : forDrawing});
}

void MapBuilder::listOccluders() {
    if (geometry_.casterIndices().bytes() / sizeof(GLuint) > gl::driverLimits().bufferTextureTexels) {
        throw Error(
            "this scene's casters have more indices than this driver lets a shader read. Use "
            "--caster-culling off, "
            "or the plain map of --cascade-splits auto");
    }
    clearBuffer(drawLists_);
    if (GLAD_GL_ARB_indirect_parameters == 0) {
        clearBuffer(draws_);  // every slot is then drawn, used or not
    }
    overNodes("map/list_nodes.comp", allLevels,
              {.buffers = {{LISTED_NODES_BINDING, &listedNodes_}}, .barrier = forNextStep});
    dispatch(cullingStep("map/allot_indices.comp"),
             {.buffers = {{BATCHES_BINDING, &geometry_.wholeBatches()}}, .barrier = forNextStep});
    fillLists(true);
}

void MapBuilder::listTheRest() {
    dispatch(
        cullingStep("map/measure_occluders.comp"),
        {.groups = glm::ivec2(1, recipe_.cascades()) * OCCLUDER_TILES / TILE_GROUP, .barrier = forNextStep});
    fillLists(false);
}

void MapBuilder::fillLists(bool occluders) {
    gl::Pass pass = cullingStep("map/fill_lists.comp");
    pass.program.defines = {{"OCCLUDERS", gl::flag(occluders)}};
    glBindTextureUnit(CASTER_INDICES_UNIT, geometry_.casterIndexTexture().name());
    dispatch(std::move(pass),
             {.indirect = &drawLists_,
              .indirectOffset = occluders ? 0 : static_cast<GLintptr>(sizeof(glsl::NodeCount)),
              .buffers = {{LISTED_NODES_BINDING, &listedNodes_}, {MERGED_INDICES_BINDING, &mergedIndices_}},
              .barrier = forDrawing});
}

void MapBuilder::drawListed(std::size_t number, int cascade, int layer) const {
    const CasterTree::Batch& batch = geometry_.casterBatches()[number];
    const std::size_t view = layer * recipe_.cascades() + cascade;
    const std::size_t list =
        firstListOffset + sizeof(glsl::DrawList) * (view * geometry_.casterBatches().size() + number);
    if (!batch.instanced) {
        passes_.countDraws(2);
        glBindBuffer(GL_DRAW_INDIRECT_BUFFER, drawLists_.name());
        geometry_.bindCasters(batch, &mergedIndices_);
        glDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT,
                               gl::bufferOffset(list + offsetof(glsl::DrawList, merged)));
        geometry_.bindCasters(batch);
        glDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT,
                               gl::bufferOffset(list + offsetof(glsl::DrawList, whole)));
        return;
    }
    passes_.countDraws(batch.leaves);
    geometry_.bindCasters(batch);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws_.name());
    const void* first =
        gl::bufferOffset(sizeof(glsl::Draw) * (view * drawsPerView(geometry_) + batch.firstDraw));
    const auto slots = static_cast<GLsizei>(batch.leaves);
    if (GLAD_GL_ARB_indirect_parameters == 0) {
        glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, first, slots, sizeof(glsl::Draw));
        return;
    }
    const auto count = static_cast<GLintptr>(list + offsetof(glsl::DrawList, instanceDraws));
    glBindBuffer(GL_PARAMETER_BUFFER_ARB, drawLists_.name());
    glMultiDrawElementsIndirectCountARB(GL_TRIANGLES, GL_UNSIGNED_INT, first, count, slots,
                                        sizeof(glsl::Draw));
    glBindBuffer(GL_PARAMETER_BUFFER_ARB, 0);  // or Mesa 22.3 takes the count of later, plain draws from it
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

void MapBuilder::overNodes(const char* shader, int level, gl::Dispatch work) {
    if (const glm::ivec2 nodes = nodesOf(level); nodes.y > nodes.x) {
        gl::Pass pass = cullingStep(shader);
        pass.program.defines = {{"TRIANGLES", gl::flag(level == 0)}};
        pass.uniforms = {{"nodeRange", nodes}};
        work.indirect = &work_;
        work.indirectOffset = level * static_cast<GLintptr>(sizeof(glsl::NodeDispatch));
        dispatch(std::move(pass), std::move(work));
    }
}

void MapBuilder::dispatch(gl::Pass pass, gl::Dispatch work) {
    work.buffers.insert(work.buffers.begin(), {{DEPTH_TILES_BINDING, &depthTiles_},
                                               {FITTED_LAYOUT_BINDING, &shadowConstants_},
                                               {BUILDER_WORK_BINDING, &work_},
                                               {CASTER_NODES_BINDING, &geometry_.casterNodes()},
                                               {CANDIDATES_BINDING, &candidates_},
                                               {DRAWS_BINDING, &draws_},
                                               {DRAW_LISTS_BINDING, &drawLists_},
                                               {INSTANCES_BINDING, instances_}});
    pass.kind = gl::PassKind::Map;
    pass.program.sharedDefines = &defines_;
    passes_.dispatch(pass, work);
}

}  // namespace penumbra
