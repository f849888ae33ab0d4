#pragma once

#include <optional>
#include <vector>

#include "host/penumbra_listed_lamp.h"
#include "shadows/lights/atlas_slots.h"
#include "shadows/lights/face_draws.h"
#include "shadows/lights/lamp_survey.h"
#include "shadows/lights/listed_stats.h"
#include "shadows/pass_list.h"

namespace penumbra {

// All that an atlas depends on, but for its lamps and the casters.
struct AtlasRecipe {
    bool layered = false;
    MapFormat format = MapFormat::Depth32;
    int mapSize = 0;
    std::size_t maxBytes = 0;
    bool backFaces = false;
    bool simplifies = true;
    double biasConstant = 0;  // what may be simplified is a fraction of it

    bool operator==(const AtlasRecipe&) const = default;
};

// The maps of all the lamps of a list, in one texture. A face is drawn only when its lamp, its slot or
// something that it sees has changed. Where only objects move, the still casters come back from a copy in the
// slot's twin.
class LampAtlas {
public:
    explicit LampAtlas(const AtlasRecipe& recipe);

    const AtlasRecipe& recipe() const { return recipe_; }
    // Draws what has changed, and binds the atlas for the host. `lampWork` says which faces some pixel reads.
    void update(gl::Passes& passes, const Geometry& geometry, const Camera& camera,
                const std::vector<SurveyedLamp>& lamps, const gl::Object& lampWork);
    // The constants of one lamp, with its faces where they lie.
    glsl::ListedConstants constantsOf(const SurveyedLamp& lamp, std::size_t index, PenumbraInputs inputs,
                                      PenumbraListing listing) const;
    void drawView(gl::Passes& passes, const gl::Texture& picture) const;

    const AtlasStats& stats() const { return stats_; }
    std::size_t triangles() const { return draws_.triangles(); }

private:
    // What a face's slot holds.
    struct Contents {
        AtlasSlot slot;
        bool hasStill = false;
        bool hasMovers = false;
        bool moversAreStale = false;
        bool isKept = false;  // its twin has its still casters
    };

    // The faces whose still casters go to their twins in this frame, and those whose come back.
    struct Copies {
        std::vector<AtlasSlot> kept;
        std::vector<AtlasSlot> restored;
    };

    std::vector<SlotRequest> requestsOf(const Camera& camera, const std::vector<SurveyedLamp>& lamps) const;
    void describeFaces(const std::vector<SurveyedLamp>& lamps);
    void planLamp(const Geometry& geometry, const SurveyedLamp& lamp, std::size_t firstFace,
                  std::span<const SlotRequest> requests, Copies& copies);
    void listCasters(const Geometry& geometry, const SurveyedLamp& lamp,
                     const std::vector<std::uint32_t>& faces, bool moving);

    AtlasRecipe recipe_;
    AtlasSlots slots_;
    std::vector<Contents> contents_;  // these two are by the number of a face
    std::vector<glsl::AtlasFace> faces_;
    gl::StreamBuffer faceBuffer_{"faces of the atlas", GL_RGBA32F};
    FaceDraws draws_;
    const gl::Texture* texture_ = nullptr;
    AtlasStats stats_;
};

}  // namespace penumbra
