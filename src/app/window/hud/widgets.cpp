#include "app/window/hud/widgets.h"

#include <algorithm>
#include <array>
#include <cfloat>
#include <chrono>
#include <cstdio>

#include <fmt/format.h>
#include <glm/common.hpp>

namespace penumbra::hud {
namespace {

void plainText(std::string_view text, ImU32 tint) {
    ImGui::PushStyleColor(ImGuiCol_Text, tint);
    const std::string terminated(text);
    ImGui::TextUnformatted(terminated.c_str());
    ImGui::PopStyleColor();
}

float rightEdge() {
    return ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x;
}

bool pointerHasRested() {
    constexpr std::chrono::milliseconds delay{450};
    static glm::vec2 restingAt{0};
    static std::chrono::steady_clock::time_point since;
    const auto now = std::chrono::steady_clock::now();
    if (restingAt != vec(ImGui::GetMousePos()) || ImGui::IsAnyMouseDown()) {
        restingAt = vec(ImGui::GetMousePos());
        since = now;
    }
    return now - since > delay;
}

}  // namespace

void alignRight(float width) {
    const float left = rightEdge() - width;
    if (ImGui::GetItemRectMax().x + px(4) <= left) {
        ImGui::SameLine();
    }
    ImGui::SetCursorScreenPos({left, ImGui::GetCursorScreenPos().y});
}

glm::vec2 textSize(std::string_view text) {
    return vec(ImGui::CalcTextSize(std::string(text).c_str()));
}

glm::vec2 displaySize() {
    return vec(ImGui::GetIO().DisplaySize);
}

void beginPanel(const char* id, glm::vec2 position, glm::vec2 pivot, float width, ImGuiWindowFlags flags) {
    const glm::vec2 room = glm::max(displaySize() - 2 * px(10), px(60));
    ImGui::SetNextWindowPos(im(glm::floor(position)), ImGuiCond_Always, im(pivot));
    ImGui::SetNextWindowSizeConstraints({std::min(width, room.x), 0}, {std::min(width, room.x), room.y});
    ImGui::Begin(id, nullptr,
                 flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoSavedSettings);
}

void title(std::string_view text) {
    const SizedFont font = titleFont();
    const std::string terminated(text);
    ImGui::GetWindowDrawList()->AddText(font.font, font.size, ImGui::GetCursorScreenPos(), color::text,
                                        terminated.c_str());
    const ImVec2 size = font.font->CalcTextSizeA(font.size, FLT_MAX, 0, terminated.c_str());
    ImGui::AlignTextToFramePadding();
    ImGui::Dummy({size.x, std::max(size.y, ImGui::GetFrameHeight())});
}

bool titleWithClose(std::string_view text) {
    title(text);
    alignRight(textSize("Close").x + 2 * ImGui::GetStyle().FramePadding.x);
    return ImGui::Button("Close");
}

void heading(std::string_view text) {
    ImGui::Spacing();
    plainText(text, color::dim);
    const float y = std::floor((ImGui::GetItemRectMin().y + ImGui::GetItemRectMax().y) / 2) + 1;
    ImGui::GetWindowDrawList()->AddLine({ImGui::GetItemRectMax().x + px(8), y}, {rightEdge(), y},
                                        color::faint);
}

void paragraph(std::string_view text, ImU32 tint) {
    ImGui::PushTextWrapPos(0);
    plainText(text, tint);
    ImGui::PopTextWrapPos();
}

void trailing(std::string_view text, ImU32 tint) {
    alignRight(textSize(text).x);
    plainText(text, tint);
}

void progressBar(std::string_view text, float fraction) {
    paragraph(text, color::text);
    trailing(fmt::format("{:.0f}%", 100 * fraction), color::dim);
    ImGui::ProgressBar(fraction, {-FLT_MIN, px(4)}, "");
}

void drawText(ImDrawList& list, glm::vec2 topLeft, ImU32 tint, std::string_view text) {
    list.AddText(im(glm::round(topLeft)), tint, std::string(text).c_str());
}

void tooltip(std::string_view text, std::string_view footnote) {
    if (!ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || !pointerHasRested()) {
        return;
    }
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(320));
    plainText(text, color::text);
    if (!footnote.empty()) {
        plainText(footnote, color::dim);
    }
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void fieldLabel(std::string_view label) {
    const float column = ImGui::GetCursorPosX() + std::max(px(100), textSize(label).x + px(8));
    const bool roomBeside = ImGui::GetContentRegionAvail().x - textSize(label).x > px(110);
    ImGui::AlignTextToFramePadding();
    paragraph(label, color::text);
    if (roomBeside) {
        ImGui::SameLine();
        ImGui::SetCursorPosX(column);
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
}

bool slider(const char* id, double& value, double low, double high, const char* format, bool logarithmic) {
    const auto written = [format](double number) {
        std::array<char, 64> text{};
        std::snprintf(text.data(), text.size(), format, number);
        return std::string(text.data());
    };
    const float textWidth = std::max({textSize(written(low)).x, textSize(written(high)).x, px(42)});
    ImGui::BeginGroup();
    ImGui::SetNextItemWidth(-textWidth - ImGui::GetStyle().ItemSpacing.x);
    // Its own text shows only while a value is typed into it.
    const bool typing = ImGui::GetIO().WantTextInput && ImGui::GetStateStorage()->GetBool(ImGui::GetID(id));
    ImGui::PushStyleColor(ImGuiCol_Text, typing ? color::text : 0);
    const bool changed =
        ImGui::SliderScalar(id, ImGuiDataType_Double, &value, &low, &high, format,
                            ImGuiSliderFlags_AlwaysClamp | (logarithmic ? ImGuiSliderFlags_Logarithmic : 0));
    ImGui::PopStyleColor();
    ImGui::GetStateStorage()->SetBool(ImGui::GetID(id), ImGui::IsItemActive());
    ImGui::SameLine();
    ImGui::SetCursorScreenPos({rightEdge() - textSize(written(value)).x, ImGui::GetCursorScreenPos().y});
    plainText(written(value), color::text);
    ImGui::EndGroup();
    return changed;
}

bool checkbox(const char* label, bool& value, std::string_view help) {
    const bool changed = ImGui::Checkbox(label, &value);
    tooltip(help);
    return changed;
}

bool chip(std::string_view label, bool chosen, float width) {
    if (chosen) {
        for (const ImGuiCol slot : {ImGuiCol_Button, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive}) {
            ImGui::PushStyleColor(slot, color::accent);
        }
        ImGui::PushStyleColor(ImGuiCol_Text, color::onAccent);
    }
    const bool clicked = ImGui::Button(std::string(label).c_str(), {width, 0});
    ImGui::PopStyleColor(chosen ? 4 : 0);
    return clicked;
}

void flowBefore(std::string_view label) {
    const ImGuiStyle& style = ImGui::GetStyle();
    if (ImGui::GetItemRectMax().x + style.ItemSpacing.x + textSize(label).x + 2 * style.FramePadding.x <=
        rightEdge()) {
        ImGui::SameLine();
    }
}

bool listItem(std::string_view name, bool chosen, ImU32 tint) {
    const glm::vec2 position = vec(ImGui::GetCursorScreenPos());
    // The cursor tells apart lines of one name; a name as a label would lose whatever follows "##".
    ImGui::PushID(static_cast<int>(ImGui::GetCursorPosY()));
    const float width = std::max(textSize(name).x, ImGui::GetContentRegionAvail().x);
    const bool clicked = ImGui::Selectable("##item", chosen, 0, {width, 0});
    ImGui::PopID();
    drawText(*ImGui::GetWindowDrawList(), position, tint, name);
    return clicked;
}

bool textField(const char* id, const char* hint, std::string& text) {
    std::array<char, 4096> buffer{};
    text.copy(buffer.data(), buffer.size() - 1);
    const bool entered =
        ImGui::InputTextWithHint(id, hint, buffer.data(), buffer.size(),
                                 ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    text = buffer.data();
    return entered;
}

bool fold(const char* label, bool openAtFirst) {
    ImGui::Spacing();
    ImGui::PushStyleColor(ImGuiCol_Text, color::dim);
    const bool open =
        ImGui::TreeNodeEx(label, ImGuiTreeNodeFlags_NoTreePushOnOpen | ImGuiTreeNodeFlags_SpanAvailWidth |
                                     (openAtFirst ? ImGuiTreeNodeFlags_DefaultOpen : 0));
    ImGui::PopStyleColor();
    return open;
}

std::string formatMebibytes(std::size_t bytes) {
    return fmt::format("{:.1f}", static_cast<double>(bytes) / (1024 * 1024));
}

}  // namespace penumbra::hud
