#pragma once

#include <imgui.h>

namespace penumbra::hud {

// Slate for the frame, and sunlight for what is chosen. Map, shadow and other passes keep their colours
// wherever they are shown.
namespace color {
inline constexpr ImU32 text = IM_COL32(228, 230, 235, 255);
inline constexpr ImU32 dim = IM_COL32(148, 155, 168, 255);
inline constexpr ImU32 faint = IM_COL32(255, 255, 255, 26);
inline constexpr ImU32 panel = IM_COL32(25, 27, 34, 255);
inline constexpr ImU32 well = IM_COL32(0, 0, 0, 70);
inline constexpr ImU32 accent = IM_COL32(245, 186, 92, 255);
inline constexpr ImU32 onAccent = IM_COL32(32, 24, 10, 255);
inline constexpr ImU32 failure = IM_COL32(255, 128, 116, 255);
inline constexpr ImU32 mapPass = IM_COL32(108, 166, 230, 255);
inline constexpr ImU32 shadowPass = accent;
inline constexpr ImU32 otherPass = IM_COL32(104, 112, 128, 255);
}  // namespace color

constexpr ImU32 withAlpha(ImU32 opaque, unsigned alpha) {
    return (opaque & ~IM_COL32_A_MASK) | (alpha << IM_COL32_A_SHIFT);
}

// Sets the colours, sizes and fonts of a new context.
void applyStyle(float scale);

// A length given for a scale of 1, in whole pixels.
float px(float length);

struct SizedFont {
    ImFont* font = nullptr;
    float size = 0;
};
SizedFont titleFont();

}  // namespace penumbra::hud
