#pragma once

#include <functional>
#include <list>
#include <map>
#include <optional>

#include "shadows/lights/lamp_atlas.h"
#include "shadows/shadows.h"

namespace penumbra {

// The visibility of one sun, or of one round of lamps. It is valid until the next is made.
struct LightMask {
    const gl::Texture& visibility;  // for Show::Penumbra, the penumbra's radius
    const gl::Texture& arriving;    // see Transmission::draw()
    int sun = 0;                    // its index in the list, if there is no round
    const LampTiles* tiles = nullptr;
    const LampRound* round = nullptr;
};

// From the camera's depth to the visibility of each light of a list. A technique's passes run as they do for
// one light, once for each. Suns take turns with one fitted map, and lamps share an atlas.
class ListedShadows {
public:
    using UseMask = std::function<void(const LightMask&)>;

    // It leaves the lights bound, for shaders/lights/light.glsl.
    void draw(gl::Passes& passes, const ShadowInputs& inputs, const UseMask& use);
    const gl::Texture& drawAtlas(gl::Passes& passes, glm::ivec2 size) const;

    const ListedStats& stats() const { return stats_; }
    std::size_t triangles() const;

private:
    void uploadLights(const View& view);
    void drawSuns(gl::Passes& passes, const ShadowInputs& inputs, const UseMask& use);
    void drawLamps(gl::Passes& passes, const ShadowInputs& inputs, const UseMask& use);
    const PassList& passesFor(LightKind kind, const Settings& settings, gl::Programs& programs);
    Transmission& transmissionFor(LightKind kind, const Settings& settings, gl::Programs& programs);
    void updateAtlas(gl::Passes& passes, const ShadowInputs& inputs, const MapNeeds& needs);
    void uploadConstants(const ShadowInputs& inputs);

    gl::StreamBuffer lights_{"lights", GL_RGBA32F};
    gl::StreamBuffer constants_{"constants of each lamp"};
    std::map<LightKind, PassList> lists_;  // of the last frame's settings
    std::map<LightKind, Transmission> transmissions_;
    std::list<Shadows> suns_;
    LampSurvey survey_;
    LampTiles tiles_;
    std::optional<LampAtlas> atlas_;
    ListedStats stats_;
};

}  // namespace penumbra
