#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>

#include "placement/walk.h"

namespace penumbra {

// What changes between the frames of a benchmark. With none, every pass is redrawn all the same.
enum class Motion : std::uint8_t { None, Light, Camera, Objects, Walk };
inline constexpr std::array<std::string_view, 5> motionNames{"nothing", "light", "camera", "objects", "walk"};

inline constexpr double playedFramesPerSecond = 60;

// What moves in the frames that lead up to the one that is saved or scored.
struct Playback {
    bool animation = false;
    std::shared_ptr<const Walk> walk;
    double walkSeconds = 0;  // at the last frame

    bool moves() const { return animation || walk; }
    // The settings of the frame that comes this many before the last.
    Settings before(Settings last, int frames) const;
};

// With no time given, the first of these frames is at 0.
void endPlayAfter(Settings& settings, int frames);

// The frames that a renderer with no history needs to reach its final picture, or in motion to fill its
// history.
int settlingFrames(const Settings& settings, bool moves = false);

}  // namespace penumbra
