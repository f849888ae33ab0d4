#include "app/window/hud/style.h"

#include <array>
#include <cmath>
#include <filesystem>
#include <utility>

namespace penumbra::hud {
namespace {

constexpr float titleSize = 19;

struct SystemFont {
    const char* file = nullptr;
    float size = 0;  // that gives each about the same width of text
};

constexpr std::array systemFonts{
    SystemFont{"/usr/share/fonts/truetype/roboto/unhinted/RobotoTTF/Roboto-Regular.ttf", 15},
    SystemFont{"C:/Windows/Fonts/segoeui.ttf", 17},
    SystemFont{"/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf", 17},
    SystemFont{"/usr/share/fonts/noto/NotoSans-Regular.ttf", 17},
    SystemFont{"/usr/share/fonts/google-noto/NotoSans-Regular.ttf", 17},
    SystemFont{"/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf", 14},
    SystemFont{"/usr/share/fonts/liberation-sans-fonts/LiberationSans-Regular.ttf", 14},
    SystemFont{"/usr/share/fonts/liberation/LiberationSans-Regular.ttf", 14},
    SystemFont{"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", 14},
    SystemFont{"/usr/share/fonts/TTF/DejaVuSans.ttf", 14},
};

// The style of the one context that there is at a time.
struct Current {
    float scale = 1;
    SizedFont title;
};
Current& current() {
    static Current style;
    return style;
}

SizedFont addFont(float systemSizeFactor) {
    // Latin, Greek, Cyrillic and punctuation, for the names of files.
    static constexpr std::array<ImWchar, 7> ranges{0x20, 0x24F, 0x370, 0x4FF, 0x2010, 0x2027, 0};
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    ImFontConfig config;
    for (const SystemFont& font : systemFonts) {
        if (std::error_code absent; std::filesystem::is_regular_file(font.file, absent)) {
            const float size = px(font.size * systemSizeFactor);
            config.RasterizerMultiply = 1.15F;
            return {atlas.AddFontFromFileTTF(font.file, size, &config, ranges.data()), size};
        }
    }
    // Dear ImGui's own is a pixel font, which larger titles would only blur.
    config.SizePixels = px(13);
    config.OversampleH = 1;
    config.PixelSnapH = true;
    return {atlas.AddFontDefault(&config), config.SizePixels};
}

void setSizes(ImGuiStyle& style) {
    style.WindowPadding = {px(12), px(10)};
    style.FramePadding = {px(7), px(3)};
    style.ItemSpacing = {px(6), px(5)};
    style.ItemInnerSpacing = {px(6), px(4)};
    style.CellPadding = {px(8), 0};
    style.WindowMinSize = {1, 1};
    style.WindowRounding = px(8);
    style.PopupRounding = px(6);
    style.ChildRounding = style.FrameRounding = style.ScrollbarRounding = px(4);
    style.GrabRounding = px(3);
    style.GrabMinSize = px(8);
    style.ScrollbarSize = px(10);
    style.IndentSpacing = px(12);
    style.WindowBorderSize = style.PopupBorderSize = 1;
}

void setColors(ImGuiStyle& style) {
    constexpr ImU32 rest = withAlpha(IM_COL32_WHITE, 18);
    constexpr ImU32 hovered = withAlpha(IM_COL32_WHITE, 34);
    constexpr ImU32 pressed = withAlpha(IM_COL32_WHITE, 48);
    const std::initializer_list<std::pair<ImGuiCol, ImU32>> colors{
        {ImGuiCol_Text, color::text},
        {ImGuiCol_TextDisabled, color::dim},
        {ImGuiCol_TextSelectedBg, withAlpha(color::accent, 90)},
        {ImGuiCol_WindowBg, color::panel},
        {ImGuiCol_ChildBg, color::well},
        {ImGuiCol_PopupBg, IM_COL32(37, 40, 50, 255)},
        {ImGuiCol_Border, color::faint},
        {ImGuiCol_Separator, color::faint},
        {ImGuiCol_FrameBg, rest},
        {ImGuiCol_FrameBgHovered, hovered},
        {ImGuiCol_FrameBgActive, pressed},
        {ImGuiCol_Button, rest},
        {ImGuiCol_ButtonHovered, hovered},
        {ImGuiCol_ButtonActive, pressed},
        {ImGuiCol_Header, withAlpha(color::accent, 50)},
        {ImGuiCol_HeaderHovered, hovered},
        {ImGuiCol_HeaderActive, pressed},
        {ImGuiCol_CheckMark, color::accent},
        {ImGuiCol_SliderGrab, withAlpha(color::accent, 200)},
        {ImGuiCol_SliderGrabActive, color::accent},
        {ImGuiCol_PlotHistogram, color::accent},
        {ImGuiCol_ScrollbarBg, 0},
        {ImGuiCol_ScrollbarGrab, pressed},
    };
    for (const auto& [slot, value] : colors) {
        style.Colors[slot] = ImGui::ColorConvertU32ToFloat4(value);
    }
}

}  // namespace

void applyStyle(float scale) {
    current().scale = scale;
    const float textSize = addFont(1).size;
    current().title = addFont(px(titleSize) / textSize);
    setSizes(ImGui::GetStyle());
    setColors(ImGui::GetStyle());
}

float px(float length) {
    return std::round(length * current().scale);
}

SizedFont titleFont() {
    return current().title;
}

}  // namespace penumbra::hud
