#pragma once

#include <memory>
#include <optional>

#include "views/view_files.h"

namespace penumbra {

// Plays a walk over and over, and records one.
class Walker {
public:
    // Moves the camera if a walk is playing, and notes where it is if one is being recorded.
    void advance(Settings& settings, double seconds);

    void play(std::shared_ptr<const Walk> walk);
    void stopPlaying() { playing_.reset(); }
    bool isPlaying() const { return playing_ != nullptr; }

    void startRecording(const Settings& settings);
    // Nothing if the camera never moved. The rest before its first move and after its last is left out.
    std::optional<RecordedWalk> stopRecording();
    bool isRecording() const { return recording_.has_value(); }

private:
    std::shared_ptr<const Walk> playing_;
    double playedSeconds_ = 0;
    std::optional<RecordedWalk> recording_;
};

}  // namespace penumbra
