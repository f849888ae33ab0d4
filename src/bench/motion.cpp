#include "bench/motion.h"

#include <algorithm>

#include "shadows/technique_list.h"

namespace penumbra {

Settings Playback::before(Settings last, int frames) const {
    const double earlier = frames / playedFramesPerSecond;
    if (animation && frames > 0) {
        last.animation.time = std::max(last.animation.time - earlier, 0.0);
    }
    if (walk) {
        walk->place(last.camera, walkSeconds - earlier);
    }
    return last;
}

void endPlayAfter(Settings& settings, int frames) {
    if (settings.animation.time < 0) {
        settings.animation.time = (frames - 1) / playedFramesPerSecond;
    }
}

int settlingFrames(const Settings& settings, bool moves) {
    constexpr int refinedFrames = 64;
    constexpr int antialiasedFrames = 16;
    constexpr int movingFrames = 8;
    constexpr int interleavedFrames = 4;
    if (!moves && refines(settings)) {
        return refinedFrames;
    }
    if (settings.display.taa) {
        return antialiasedFrames;
    }
    if (moves) {
        return movingFrames;
    }
    return reusesLastFrame(settings) ? interleavedFrames : 1;
}

}  // namespace penumbra
