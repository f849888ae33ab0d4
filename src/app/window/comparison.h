#pragma once

#include <array>
#include <cstdint>

#include "settings/setting_table.h"

namespace penumbra {

enum class Side : std::uint8_t { A, B };
inline constexpr std::array bothSides{Side::A, Side::B};

constexpr Side otherSide(Side side) {
    return side == Side::A ? Side::B : Side::A;
}
constexpr const char* sideName(Side side) {
    return side == Side::A ? "A" : "B";
}

template <typename Value>
struct PerSide {
    Value a{};
    Value b{};

    Value& operator[](Side side) { return side == Side::A ? a : b; }
    const Value& operator[](Side side) const { return side == Side::A ? a : b; }
};

// Scene, camera, light and display are the same on both sides. The rest say how a side makes its shadows.
bool isShared(const Setting& setting);

// The settings of A and B. Alone, A fills the window.
class Comparison {
public:
    Comparison(const Settings& a, const Settings& b) : sides_{a, b} {}

    // The side that the HUD and the keys change. Its shared settings are those of both.
    Settings& edited() { return sides_[editedSide_]; }
    const Settings& edited() const { return sides_[editedSide_]; }
    Side editedSide() const { return editedSide_; }
    void edit(Side side);

    Settings of(Side side) const { return withShadowsOf(edited(), sides_[side]); }
    // Sets the shared settings too.
    void set(Side side, const Settings& settings);
    void swapSides();

    bool enabled() const { return enabled_; }
    void enable(bool enabled);

    // As a share of the window's width.
    float divider() const { return divider_; }
    void moveDivider(float share);

private:
    PerSide<Settings> sides_;
    Side editedSide_ = Side::A;
    bool enabled_ = false;
    float divider_ = 0.5F;
};

}  // namespace penumbra
