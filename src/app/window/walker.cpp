#include "app/window/walker.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace penumbra {
namespace {

Walk::Key keyOf(const CameraSettings& camera, double seconds) {
    return {seconds, camera.eye.value(), camera.target.value(), camera.fov};
}

bool moves(const Walk::Key& from, const Walk::Key& to) {
    return from.eye != to.eye || from.target != to.target || from.fov != to.fov;
}

}  // namespace

void Walker::advance(Settings& settings, double seconds) {
    if (playing_) {
        playedSeconds_ = std::fmod(playedSeconds_ + seconds, playing_->duration());
        playing_->place(settings.camera, playedSeconds_);
    }
    if (recording_ && seconds > 0) {
        Walk& walk = recording_->walk;
        walk.keys.push_back(keyOf(settings.camera, walk.duration() + seconds));
    }
}

void Walker::play(std::shared_ptr<const Walk> walk) {
    playing_ = std::move(walk);
    playedSeconds_ = 0;
}

void Walker::startRecording(const Settings& settings) {
    const NamedView lit = viewOfSettings("", settings);
    recording_ = {{{keyOf(settings.camera, 0)}}, lit.sunDir, lit.lamp};
}

std::optional<RecordedWalk> Walker::stopRecording() {
    std::optional<RecordedWalk> recorded = std::exchange(recording_, std::nullopt);
    if (!recorded) {
        return std::nullopt;
    }
    std::vector<Walk::Key>& keys = recorded->walk.keys;
    keys.erase(keys.begin(), std::ranges::adjacent_find(keys, moves));
    if (keys.empty()) {
        return std::nullopt;
    }
    keys.erase(std::adjacent_find(keys.rbegin(), keys.rend(), moves).base(), keys.end());
    const double start = keys.front().seconds;
    for (Walk::Key& key : keys) {
        key.seconds -= start;
    }
    return recorded;
}

}  // namespace penumbra
