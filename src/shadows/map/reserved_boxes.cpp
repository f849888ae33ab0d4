#include "shadows/map/reserved_boxes.h"

#include <algorithm>
#include <cmath>

namespace penumbra {
namespace {

constexpr double reservedSeconds = 0.5;
constexpr int sweepSamples = 30;
// The whole clip is reserved if its box is no more than this many times as large.
constexpr float affordableGrowth = 1.5F;
// Of a box's diagonal. The first covers rounding; the second, what happens between samples.
constexpr float roundingMargin = 0.005F;
constexpr float sweepMargin = 0.03F;
constexpr float leastEyeGap = 0.1F;

Bounds grown(const Bounds& box, float margin) {
    return {box.min - margin * box.diagonal(), box.max + margin * box.diagonal()};
}

// The clip is taken to loop.
std::vector<Bounds> sweep(const Instances& instances, Moment from, double seconds) {
    const Assembly& assembly = instances.assembly();
    const double duration = durationOf(assembly.rig, from.clip);
    std::vector<Bounds> boxes = movingBoxes(instances);
    for (int sample = 1; sample <= sweepSamples && duration > 0; ++sample) {
        const Pose pose(assembly.rig,
                        {from.clip, std::fmod(from.seconds + seconds * sample / sweepSamples, duration)});
        for (std::size_t i = 0; i < boxes.size(); ++i) {
            boxes[i].add(Placement(assembly, assembly.instances[instances.firstMoving() + i], pose).bounds());
        }
    }
    return boxes;
}

}  // namespace

std::vector<Bounds> movingBoxes(const Instances& instances) {
    std::vector<Bounds> boxes;
    for (const glsl::PlacedInstance& placed : instances.placed().subspan(instances.firstMoving())) {
        boxes.push_back(grown({placed.low, placed.high}, roundingMargin));
    }
    return boxes;
}

std::vector<Bounds> reserveBoxes(const Instances& instances, const View& view) {
    const double duration = durationOf(instances.assembly().rig, view.moment.clip);
    // Not past the end, from where a clip may jump far back.
    std::vector<Bounds> boxes =
        sweep(instances, view.moment, 0.9999 * std::min(reservedSeconds, duration - view.moment.seconds));
    const std::vector<Bounds> wholeClip = sweep(instances, view.moment, duration);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        if (wholeClip[i].diagonal() < affordableGrowth * boxes[i].diagonal()) {
            boxes[i].add(wholeClip[i]);
        }
        boxes[i] = grown(boxes[i], sweepMargin);
        const glm::vec3 nearest = glm::clamp(view.camera.eye, boxes[i].min, boxes[i].max);
        if (!(glm::distance(nearest, view.camera.eye) >= leastEyeGap * boxes[i].diagonal())) {
            return {};
        }
    }
    return boxes;
}

bool areWithin(const std::vector<Bounds>& boxes, const std::vector<Bounds>& reserved) {
    return std::ranges::equal(reserved, boxes, &Bounds::contains);
}

}  // namespace penumbra
