#include "shadows/lights/lamp_atlas.h"

#include <algorithm>
#include <array>
#include <bit>

#include "shadows/lights/face_layout.h"

namespace penumbra {
namespace {

// A simplified surface may stray by this much of the constant bias.
constexpr float errorPerBias = 0.6F;

struct AtlasStorage {
    GLenum format;
    int bits;  // of precision, at the far end
    std::size_t bytes;
};

AtlasStorage storageOf(const AtlasRecipe& recipe) {
    return recipe.format == MapFormat::Depth16   ? AtlasStorage{GL_DEPTH_COMPONENT16, 16, 2}
           : recipe.format == MapFormat::Depth24 ? AtlasStorage{GL_DEPTH_COMPONENT24, 22, 4}
                                                 : AtlasStorage{GL_DEPTH_COMPONENT32F, 22, 4};
}

int layersOf(const AtlasRecipe& recipe) {
    return recipe.layered ? MAP_LAYERS : 1;
}

}  // namespace

LampAtlas::LampAtlas(const AtlasRecipe& recipe)
    : recipe_(recipe),
      slots_(recipe.maxBytes / (storageOf(recipe).bytes * layersOf(recipe)), recipe.mapSize) {}

void LampAtlas::update(gl::Passes& passes, const Geometry& geometry, const Camera& camera,
                       const std::vector<SurveyedLamp>& lamps, const gl::Object& lampWork) {
    Copies copies;
    bool keepsNothing = false;
    {
        const auto timed = passes.scope("caster culling", gl::PassKind::Map);
        const std::vector<SlotRequest> requests = requestsOf(camera, lamps);
        const glm::ivec2 lastSize = slots_.size();
        slots_.update(requests);
        stats_ = {.sharpness = slots_.sharpness()};
        contents_.resize(requests.size());
        for (std::size_t number = 0; number < contents_.size(); ++number) {
            const AtlasSlot slot = slots_.slot(number);
            if (slots_.size() != lastSize || contents_[number].slot != slot ||
                lamps[number / FACES_PER_LAMP].moved) {
                contents_[number] = {slot};
            }
        }
        keepsNothing = std::ranges::none_of(contents_, &Contents::hasStill);
        describeFaces(lamps);
        draws_.begin();
        for (std::size_t index = 0; index < lamps.size(); ++index) {
            planLamp(geometry, lamps[index], index * FACES_PER_LAMP, requests, copies);
        }
        draws_.finish();
    }
    texture_ =
        &passes.target("atlas of lamps", slots_.size(), storageOf(recipe_).format, 1, layersOf(recipe_));
    stats_.bytes = texture_->bytes();
    const FaceDraws::Options options{
        .backFaces = recipe_.backFaces,
        .cutsClearance =
            std::ranges::any_of(lamps, [](const SurveyedLamp& lamp) { return lamp.light.clearance > 0; })};
    draws_.upload(passes, lampWork);
    faceBuffer_.bindTexture(ATLAS_FACES_UNIT);
    draws_.clear(passes, *texture_, keepsNothing);
    draws_.draw(passes, geometry, *texture_, options, false);
    for (const AtlasSlot& slot : copies.kept) {
        const auto timed = passes.scope("keep still map", gl::PassKind::Map);
        texture_->copyWithin(slot.corner, slot.twinCorner(), glm::ivec2(slot.size));
    }
    for (const AtlasSlot& slot : copies.restored) {
        const auto timed = passes.scope("restore still map", gl::PassKind::Map);
        texture_->copyWithin(slot.twinCorner(), slot.corner, glm::ivec2(slot.size));
    }
    draws_.draw(passes, geometry, *texture_, options, true);
    if (keepsNothing && stats_.redrawnFaces > 0) {
        stats_.clearedTexels = std::size_t{1} * slots_.size().x * slots_.size().y * layersOf(recipe_);
    }
    passes.bind(SHADOW_MAP_UNIT, *texture_);
    passes.bind(SHADOW_MAP_COMPARE_UNIT, *texture_, gl::Filter::Compare);
}

std::vector<SlotRequest> LampAtlas::requestsOf(const Camera& camera,
                                               const std::vector<SurveyedLamp>& lamps) const {
    const float scale = static_cast<float>(recipe_.mapSize) / static_cast<float>(MapSettings().size);
    std::vector<SlotRequest> requests(lamps.size() * FACES_PER_LAMP);
    for (std::size_t index = 0; index < lamps.size(); ++index) {
        for (std::size_t face = 0; face < lamps[index].faces.size(); ++face) {
            requests[index * FACES_PER_LAMP + face] = {
                scale * wantedSide(lamps[index], lamps[index].faces[face], camera),
                !lamps[index].faces[face].moving.empty()};
        }
    }
    return requests;
}

void LampAtlas::describeFaces(const std::vector<SurveyedLamp>& lamps) {
    faces_.assign(contents_.size(), {});
    for (std::size_t index = 0; index < lamps.size(); ++index) {
        for (std::size_t face = 0; face < lamps[index].faces.size(); ++face) {
            const std::size_t number = index * FACES_PER_LAMP + face;
            faces_[number] = layOutFace(lamps[index], lamps[index].faces[face], contents_[number].slot,
                                        slots_.size(), recipe_.layered);
        }
    }
    faceBuffer_.upload(faces_);
}

void LampAtlas::planLamp(const Geometry& geometry, const SurveyedLamp& lamp, std::size_t firstFace,
                         std::span<const SlotRequest> requests, Copies& copies) {
    // A lamp that is moving will need its faces again in the next frame anyway. So the GPU may leave out
    // those that no pixel reads, and the CPU need never know which they were.
    const bool provisional = lamp.moved && !lamp.isNew;
    std::vector<std::uint32_t> needStill;
    std::vector<std::uint32_t> needMovers;
    for (std::size_t face = 0; face < lamp.faces.size(); ++face) {
        const std::size_t number = firstFace + face;
        Contents& contents = contents_[number];
        contents.moversAreStale = contents.moversAreStale || lamp.faces[face].moversChanged;
        if (requests[number].side == 0) {
            continue;
        }
        ++stats_.faces;
        const bool seesMovers = !lamp.faces[face].moving.empty();
        if (contents.hasStill && !(contents.moversAreStale && (seesMovers || contents.hasMovers))) {
            continue;
        }
        ++stats_.redrawnFaces;
        const std::uint32_t entry = static_cast<std::uint32_t>(number) | (provisional ? glsl::onlyIfRead : 0);
        if (!contents.hasStill) {
            needStill.push_back(entry);
            draws_.clearFace(entry);
            stats_.clearedTexels +=
                std::size_t{1} * contents.slot.size * contents.slot.size * layersOf(recipe_);
        } else if (contents.hasMovers) {
            copies.restored.push_back(contents.slot);
        }
        if (seesMovers) {
            needMovers.push_back(entry);
        }
        const bool keeps = seesMovers && !provisional && !contents.isKept;
        if (keeps) {
            copies.kept.push_back(contents.slot);
        }
        contents = {.slot = contents.slot,
                    .hasStill = !provisional,
                    .hasMovers = seesMovers,
                    .isKept = contents.isKept || keeps};
    }
    listCasters(geometry, lamp, needStill, false);
    listCasters(geometry, lamp, needMovers, true);
}

void LampAtlas::listCasters(const Geometry& geometry, const SurveyedLamp& lamp,
                            const std::vector<std::uint32_t>& faces, bool moving) {
    if (faces.empty()) {
        return;
    }
    int finestSide = 1;
    for (const std::uint32_t entry : faces) {
        finestSide = std::max(finestSide, contents_[entry & ~glsl::onlyIfRead].slot.size);
    }
    const float texelAngle = 2 * lamp.faces.front().slope() / static_cast<float>(finestSide);
    const float tolerance =
        recipe_.simplifies ? errorPerBias * static_cast<float>(recipe_.biasConstant) * texelAngle : 0;
    const auto refines = [&](const FoundCasters& found) {
        return found.error > tolerance * distanceTo(found.box, lamp.light.position);
    };
    const auto list = [&](const FoundCasters& found) {
        for (const std::uint32_t entry : faces) {
            const glsl::AtlasFace& laidOut = faces_[entry & ~glsl::onlyIfRead];
            const DepthSpan span = lamp.faces[entry % FACES_PER_LAMP].spanOf(found.box);
            for (int layer = 0; layer < layersOf(recipe_) && !span.empty(); ++layer) {
                if (span.farthest >= laidOut.layerStarts[layer] && span.nearest <= laidOut.layerEnds[layer]) {
                    draws_.add(geometry, found, entry, layer);
                }
            }
        }
    };
    if (moving) {
        geometry.casterIndex().searchMoving(lamp.light.position, lamp.reach, refines, list);
    } else {
        geometry.casterIndex().searchStill(lamp.light.position, lamp.reach, refines, list);
    }
}

glsl::ListedConstants LampAtlas::constantsOf(const SurveyedLamp& lamp, std::size_t index,
                                             PenumbraInputs inputs, PenumbraListing listing) const {
    inputs.depthBits = storageOf(recipe_).bits;
    listing.atlasWidth = slots_.size().x;
    listing.atlasHeight = slots_.size().y;
    for (std::size_t face = 0; face < lamp.faces.size(); ++face) {
        const AtlasSlot& slot = contents_[index * FACES_PER_LAMP + face].slot;
        listing.slots[face] = {slot.corner.x, slot.corner.y, slot.size};
    }
    auto constants = std::bit_cast<glsl::ListedConstants>(penumbraListedConstants(inputs, listing));
    for (std::size_t face = 0; face < lamp.faces.size(); ++face) {
        describeDepths(lamp.faces[face], faces_[index * FACES_PER_LAMP + face], constants.frame.lampUnit,
                       constants.map.cascades[face]);
    }
    return constants;
}

void LampAtlas::drawView(gl::Passes& passes, const gl::Texture& picture) const {
    glm::ivec2 used(1);
    for (const Contents& contents : contents_) {
        used = glm::max(used, contents.slot.corner + contents.slot.size);
    }
    const glm::vec2 fit = glm::vec2(used) / glm::vec2(picture.size());
    faceBuffer_.bindTexture(ATLAS_FACES_UNIT);
    passes.bindNoVertices();
    passes.run({.name = "map view",
                .program = {.shader = "lights/atlas_view.frag",
                            .defines = {{"LAYERED_MAP", gl::flag(recipe_.layered)}},
                            .vertex = "lights/atlas_view.vert"},
                .inputs = {{"atlas", texture_}},
                .uniforms = {{"usedFraction", glm::vec2(used) / glm::vec2(slots_.size())},
                             {"pictureFraction", fit / std::max(fit.x, fit.y)}}},
               {.colors = {&picture}}, {.submit = [this](std::size_t) {
                   gl::clearColor(0, {0.05F, 0.05F, 0.05F, 1});
                   glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(faces_.size()));
               }});
}

}  // namespace penumbra
