#include "shadows/history.h"

namespace penumbra {
namespace {

// Anything else may change within one history, as it would in a game.
bool drawsAlike(const Settings& last, const Settings& next) {
    return last.technique == next.technique && last.map == next.map && last.display.taa == next.display.taa &&
           last.camera.size == next.camera.size && last.light.kind == next.light.kind &&
           last.light.list.isOn() == next.light.list.isOn();
}

}  // namespace

FrameHistory HistoryKeeper::beginFrame(const Settings& settings, const View& view, int shaderGeneration) {
    FrameHistory history;
    if (last_.finished && drawsAlike(last_.settings, settings) &&
        last_.shaderGeneration == shaderGeneration) {
        history.lastView = last_.view;
        history.frames = last_.index + 1;
    }
    if (settings.display.taa) {
        history.jitter = pixelSample(history.frames);
    }
    last_ = {settings, view, shaderGeneration, history.frames};
    return history;
}

void HistoryKeeper::endFrame() {
    last_.finished = true;
}

}  // namespace penumbra
