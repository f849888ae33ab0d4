#pragma once

#include "gl/passes.h"
#include "shadows/lights/lamp_tiles.h"
#include "shadows/pass_list.h"

namespace penumbra {

// The lamps that one run of a listed lamp's passes serves.
struct LampsOfRun {
    const LampTiles& tiles;
    const LampRound& round;
    std::function<void(int lamp)> bindConstants;
};

// Runs a list of passes for one frame, whatever its technique, and whether or not it came from a folder. The
// constants, the camera's depth and normals, and the map must be bound.
class PassRunner {
public:
    struct Frame {
        gl::Defines conventions;  // see shaders/host/conventions.h
        glm::ivec2 screenSize{1};
        glm::ivec2 mapSize{1};
        int phase = 0;                           // counts frames
        const gl::Texture* givenMask = nullptr;  // for a list that tints
    };

    // The passes and the list must outlive it.
    PassRunner(gl::Passes& passes, const PassList& list, Frame frame);

    // Writes the mask.
    void run(const LampsOfRun* lamps = nullptr);
    // As the last run left it.
    const gl::Texture& mask() { return target(maskTarget, false); }
    // The penumbra's radius at each pixel, after a run.
    const gl::Texture& drawPenumbra(const LampsOfRun* lamps = nullptr);
    // A pass of Penumbra's own, whose shader may use all of the host. The list must not be from a folder.
    void drawWithHost(gl::Pass pass, const gl::Texture& output, const LampsOfRun* lamps = nullptr);

private:
    const gl::Texture& target(std::string_view name, bool ofLastFrame);
    glm::ivec2 sizeOf(const ShadowPass& pass) const;
    gl::Pass onHost(gl::Pass pass) const;
    gl::Pass prepare(const ShadowPass& pass);
    void submit(const gl::Pass& pass, const gl::Attachments& output, glm::ivec2 divisor,
                const LampsOfRun* lamps);
    void draw(const ShadowPass& pass, const LampsOfRun* lamps);
    void dispatch(const ShadowPass& pass, const ShadowPass* next, const LampsOfRun* lamps);
    void dispatchOverLamps(const ShadowPass& pass, gl::Dispatch work, const LampsOfRun& lamps);

    gl::Passes& passes_;
    const PassList& list_;
    Frame frame_;
    gl::Defines defines_;
    std::string declarations_;
};

}  // namespace penumbra
