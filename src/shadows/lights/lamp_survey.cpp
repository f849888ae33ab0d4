#include "shadows/lights/lamp_survey.h"

#include <algorithm>

#include <glm/gtc/type_ptr.hpp>

namespace penumbra {
namespace {

// Shadows are found a little past a lamp's range, so that none of its light is lost to rounding or to
// interpolation.
constexpr float rangeMargin = 1.03F;
// Texels are scarcer than under one lamp.
constexpr float borderScale = 0.5F;
// Sixteen bits of depth then resolve about a texel.
constexpr float greatestDepthRatio = 500;

SurveyedLamp withFaces(const Light& light, const Bounds& scene) {
    SurveyedLamp lamp{.light = light, .described = describeLamp(light, scene)};
    PenumbraLamp& described = lamp.described;
    described.borderScale = borderScale;
    lamp.reach = rangeMargin * light.range;
    described.farDistance = std::min(described.farDistance, rangeMargin * lamp.reach);
    described.nearDistance =
        std::min(std::max(described.nearDistance, described.farDistance / greatestDepthRatio),
                 0.2F * light.targetDistance);
    lamp.faces.resize(penumbraLampViewCount(described));
    for (int view = 0; view < std::ssize(lamp.faces); ++view) {
        penumbraLampMatrix(described, view, true, false, glm::value_ptr(lamp.faces[view].clipFromWorld));
    }
    return lamp;
}

// Calls `add` with each face that sees the casters, their span in it, and their box within the lamp's reach.
template <typename Add>
auto addingToFaces(SurveyedLamp& lamp, const Add& add) {
    return [&lamp, add](const FoundCasters& found) {
        const Bounds box{glm::max(found.box.min, lamp.light.position - lamp.reach),
                         glm::min(found.box.max, lamp.light.position + lamp.reach)};
        for (LampFace& face : lamp.faces) {
            if (const DepthSpan span = face.spanOf(box); !span.empty() && span.nearest <= lamp.reach) {
                add(face, DepthSpan{span.nearest, std::min(span.farthest, lamp.reach)}, box);
            }
        }
    };
}

// A box says little of its distance if it is as large as that.
auto refiningNear(glm::vec3 position) {
    return [position](const FoundCasters& found) {
        return found.box.diagonal() > 0.5F * distanceTo(found.box, position);
    };
}

void surveyStill(SurveyedLamp& lamp, const CasterIndex& casters) {
    casters.searchStill(lamp.light.position, lamp.reach, refiningNear(lamp.light.position),
                        addingToFaces(lamp, [](LampFace& face, DepthSpan span, const Bounds& box) {
                            face.still.add(span);
                            face.stillBounds.add(box);
                        }));
}

void surveyMoving(SurveyedLamp& lamp, const CasterIndex& casters) {
    for (LampFace& face : lamp.faces) {
        face.moving = {};
        face.bounds = face.stillBounds;
    }
    casters.searchMoving(lamp.light.position, lamp.reach, refiningNear(lamp.light.position),
                         addingToFaces(lamp, [](LampFace& face, DepthSpan span, const Bounds& box) {
                             face.moving.add(span);
                             face.bounds.add(box);
                         }));
}

// Returns whether any face sees one of them.
bool markChanges(SurveyedLamp& lamp, const std::vector<Bounds>& changed) {
    for (LampFace& face : lamp.faces) {
        face.moversChanged = std::ranges::any_of(changed, [&](const Bounds& box) {
            return distanceTo(box, lamp.light.position) <= lamp.reach && !face.spanOf(box).empty();
        });
    }
    return std::ranges::any_of(lamp.faces, &LampFace::moversChanged);
}

}  // namespace

DepthSpan LampFace::spanOf(const Bounds& box) const {
    const glm::mat4 rows = glm::transpose(clipFromWorld);
    const Bounds seen = transformed(box, {rows[0], rows[1], rows[3]});
    // The face holds the points whose x and y are within their distance.
    return {std::max({seen.min.z, seen.min.x, -seen.max.x, seen.min.y, -seen.max.y, 0.0F}), seen.max.z};
}

Bounds SurveyedLamp::bounds() const {
    Bounds all;
    for (const LampFace& face : faces) {
        all.add(face.bounds);
    }
    return all;
}

void LampSurvey::update(const std::vector<Light>& lights, const Geometry& geometry, Moment moment,
                        bool allMoved) {
    const std::vector<Bounds> changed = changedBoxes(geometry.instances(), moment);
    const std::size_t known = lamps_.size();
    lamps_.resize(lights.size());
    for (std::size_t index = 0; index < lights.size(); ++index) {
        SurveyedLamp& lamp = lamps_[index];
        Light shape = lights[index];
        shape.intensity = glm::vec3(0);
        if (shape.kind == LightKind::Sun || lights[index].intensity == glm::vec3(0)) {
            lamp = {};
            continue;
        }
        const bool isNew = index >= known || lamp.faces.empty();
        const bool moved = isNew || allMoved || lamp.light != shape;
        if (moved) {
            lamp = withFaces(shape, geometry.bounds());
            surveyStill(lamp, geometry.casterIndex());
        }
        if (markChanges(lamp, changed) || moved) {
            surveyMoving(lamp, geometry.casterIndex());
        }
        lamp.isNew = isNew;
        lamp.moved = moved;
    }
}

// Where each instance that has changed was, and where it is.
std::vector<Bounds> LampSurvey::changedBoxes(const Instances& instances, Moment moment) {
    const std::span<const glsl::PlacedInstance> movers = instances.placed().subspan(instances.firstMoving());
    std::vector<Bounds> boxes;
    for (std::size_t i = 0; i < movers_.size() && moment != moment_; ++i) {
        // No matrix tells whether a skin has moved.
        if (movers[i].boxOnly != 0 || movers[i].rows != movers_[i].rows) {
            boxes.push_back({movers_[i].low, movers_[i].high});
            boxes.push_back({movers[i].low, movers[i].high});
        }
    }
    movers_.assign(movers.begin(), movers.end());
    moment_ = moment;
    return boxes;
}

}  // namespace penumbra
