#pragma once

#include <functional>
#include <vector>

#include "gl/passes.h"
#include "gl/stream_buffer.h"
#include "lights/light.h"
#include "shadows/lights/lamp_survey.h"

namespace penumbra {

// The tiles that a box may cover on the screen, and `margin` pixels more all round: the first column and row,
// and those past the last. It is all 0 for a box that is out of view.
glm::ivec4 tilesCovering(const Bounds& box, const Camera& camera, int margin);

// Lamps of one kind that have no tile in common. They share one run of a technique's passes, and its targets.
struct LampRound {
    LightKind kind = LightKind::Point;
    std::vector<int> lamps;
};

// Which lamps reach each tile of the screen, and so which tiles each lamp's passes run over. Only the GPU
// knows, so those passes are indirect.
class LampTiles {
public:
    struct Inputs {
        const Camera& camera;
        glm::vec2 jitter{0};
        const gl::Texture& depth;
        const gl::Texture& faceNormals;
        int margin = 0;  // see PassList::marginPixels
    };

    // The lights must be bound.
    void update(gl::Passes& passes, const std::vector<SurveyedLamp>& lamps, const Inputs& inputs);

    // Of the lamps that may be in view.
    const std::vector<LampRound>& rounds() const { return rounds_; }
    const gl::Object& work() const { return workBuffer_.buffer(); }
    int firstTileOf(int lamp) const { return static_cast<int>(work_[lamp].tileDraw.w); }
    int mostTilesOf(int lamp) const;

    // Runs a fragment pass over the tiles of each lamp, once `prepare` has been told which. Its targets have
    // a texel for each `divisor` pixels.
    void draw(gl::Passes& passes, gl::Pass pass, const gl::Attachments& output, glm::ivec2 divisor,
              const LampRound& round, const std::function<void(int lamp)>& prepare) const;
    // Dispatches the program in use over one lamp's tiles. A work group must stand for 8x8 pixels, or for a
    // whole tile.
    void dispatch(int lamp, bool groupIsTile) const;

private:
    void dealIntoRounds(const std::vector<SurveyedLamp>& lamps);

    std::vector<glsl::LampWork> work_;
    std::vector<LampRound> rounds_;
    gl::StreamBuffer workBuffer_{"work of each lamp"};
    gl::StreamBuffer tileLights_{"lamps of each tile"};
    gl::StreamBuffer lampTiles_{"tiles of each lamp", GL_R32UI};
    gl::Object strip_ = gl::makeVertexArray("a strip for each tile");
};

}  // namespace penumbra
