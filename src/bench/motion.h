#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "settings/settings.h"

namespace penumbra {

// What changes between the frames of a benchmark. With none, every pass is redrawn all the same.
enum class Motion : std::uint8_t { None, Light, Camera, Objects };
inline constexpr std::array<std::string_view, 4> motionNames{"nothing", "light", "camera", "objects"};

inline constexpr double playedFramesPerSecond = 60;
// Enough for every mode's history to be made in motion.
inline constexpr int leastPlayedFrames = 8;

// The settings of the frame that comes this many before the last, when the animation plays.
inline Settings playedBefore(Settings last, int frames) {
    const double time = last.animation.time - frames / playedFramesPerSecond;
    last.animation.time = time > 0 ? time : 0;
    return last;
}

// With no time given, the first of these frames is at 0.
inline void endPlayAfter(Settings& settings, int frames) {
    if (settings.animation.time < 0) {
        settings.animation.time = (frames - 1) / playedFramesPerSecond;
    }
}

}  // namespace penumbra
