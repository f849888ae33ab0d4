#include "app/window/comparison.h"

#include <algorithm>

namespace penumbra {

bool isShared(const Setting& setting) {
    return setting.group < SettingGroup::Technique;
}

void Comparison::edit(Side side) {
    sides_[side] = of(side);
    editedSide_ = side;
}

void Comparison::set(Side side, const Settings& settings) {
    sides_[otherSide(side)] = withShadowsOf(settings, sides_[otherSide(side)]);
    sides_[side] = settings;
}

void Comparison::swapSides() {
    sides_ = {of(Side::B), of(Side::A)};
}

void Comparison::enable(bool enabled) {
    enabled_ = enabled;
    if (!enabled) {
        edit(Side::A);
    }
}

void Comparison::moveDivider(float share) {
    divider_ = std::clamp(share, 0.0F, 1.0F);
}

}  // namespace penumbra
