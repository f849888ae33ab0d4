#include "report/chart_layout.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <tuple>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace penumbra {
namespace {

struct LabelBox {
    glm::vec2 low{0};
    glm::vec2 high{0};

    float overlap(const LabelBox& other) const {
        const glm::vec2 shared = glm::max(glm::min(high, other.high) - glm::max(low, other.low), 0.0F);
        return shared.x * shared.y;
    }
    glm::vec2 nearestTo(glm::vec2 point) const { return glm::clamp(point, low, high); }

    // Whether the line from a point to its label passes through this box.
    bool cutsLeader(glm::vec2 point, const LabelBox& label) const {
        constexpr int samples = 24;
        for (int i = 1; i < samples; ++i) {
            const glm::vec2 at = glm::mix(point, label.nearestTo(point), static_cast<float>(i) / samples);
            if (nearestTo(at) == at) {
                return true;
            }
        }
        return false;
    }
};

class LabelPlacer {
public:
    LabelPlacer(std::span<const ChartLabel> labels, LabelBox area, float markerRadius)
        : labels_(labels), area_(area), markerRadius_(markerRadius), boxes_(labels.size()) {}

    // Each label in turn takes its best place given the others'; later rounds mend the early choices.
    std::vector<glm::vec2> place() {
        for (int round = 0; round < 3; ++round) {
            for (std::size_t i = 0; i < labels_.size(); ++i) {
                boxes_[i] = bestBox(i);
                placed_ = std::max(placed_, i + 1);
            }
        }
        std::vector<glm::vec2> corners(boxes_.size());
        std::ranges::transform(boxes_, corners.begin(), &LabelBox::low);
        return corners;
    }

private:
    LabelBox bestBox(std::size_t index) const {
        constexpr int directions = 16;
        const ChartLabel& label = labels_[index];
        LabelBox best;
        float lowest = std::numeric_limits<float>::max();
        for (int ring = 0; ring < 40; ++ring) {
            const float gap = markerRadius_ + label.size.y * (0.15F + 0.5F * static_cast<float>(ring));
            for (int turn = 0; turn < directions && gap < lowest; ++turn) {
                const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(turn) / directions;
                const glm::vec2 outward(std::cos(angle), -std::sin(angle));
                const glm::vec2 side = glm::clamp(2.0F * outward, -1.0F, 1.0F);
                const glm::vec2 wanted = label.point + gap * outward + 0.5F * (side - 1.0F) * label.size;
                const glm::vec2 corner = glm::max(glm::min(wanted, area_.high - label.size), area_.low);
                const LabelBox box{corner, corner + label.size};
                const float wrongSide = label.prefersLeft ? 4 * (1 + outward.x) : 1 - outward.x;
                const float cost = gap + 3 * std::abs(outward.y) + wrongSide + clutter(index, box);
                if (cost < lowest) {
                    lowest = cost;
                    best = box;
                }
            }
        }
        return best;
    }

    float clutter(std::size_t index, const LabelBox& box) const {
        const glm::vec2 point = labels_[index].point;
        const float ownDistance = glm::distance(box.nearestTo(point), point);
        float cost = 0;
        for (std::size_t i = 0; i < labels_.size(); ++i) {
            const glm::vec2 other = labels_[i].point;
            const LabelBox marker{other - markerRadius_, other + markerRadius_};
            float covered = box.overlap(marker);
            if (i != index) {
                // A label nearer to another point than to its own would be misread.
                cost += glm::distance(box.nearestTo(other), other) < ownDistance + 2 ? 12.0F : 0.0F;
            }
            if (i != index && i < placed_) {
                covered += box.overlap(boxes_[i]);
                cost += boxes_[i].cutsLeader(point, box) || box.cutsLeader(other, boxes_[i]) ? 60.0F : 0.0F;
            }
            cost += covered > 0 ? 1e4F + covered : 0;
        }
        return cost;
    }

    std::span<const ChartLabel> labels_;
    LabelBox area_;
    float markerRadius_;
    std::vector<LabelBox> boxes_;
    std::size_t placed_ = 0;
};

}  // namespace

std::vector<double> axisTicks(double largest) {
    if (!(largest > 0) || !std::isfinite(largest)) {
        return {0, 1};
    }
    const double decade = std::pow(10.0, std::floor(std::log10(largest / 9)));
    double step = 10 * decade;
    for (const double factor : {5.0, 2.0}) {
        step = largest <= 9 * factor * decade ? factor * decade : step;
    }
    std::vector<double> ticks{0};
    while (ticks.back() < largest) {
        ticks.push_back(step * static_cast<double>(ticks.size()));
    }
    return ticks;
}

std::vector<glm::vec2> placeLabels(std::span<const ChartLabel> labels, glm::vec2 low, glm::vec2 high,
                                   float markerRadius) {
    return LabelPlacer(labels, {low, high}, markerRadius).place();
}

}  // namespace penumbra
