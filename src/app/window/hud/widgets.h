#pragma once

#include <string>
#include <string_view>

#include <imgui.h>
#include <glm/vec2.hpp>

#include "app/window/hud/style.h"
#include "report/format_ms.h"

// The few pieces that every panel is made of. None clips its text, and none reads it as a format.
namespace penumbra::hud {

inline ImVec2 im(glm::vec2 point) {
    return {point.x, point.y};
}
inline glm::vec2 vec(ImVec2 point) {
    return {point.x, point.y};
}
glm::vec2 textSize(std::string_view text);
glm::vec2 displaySize();

// A window as tall as its contents, or as there is room for. `pivot` is the point of it, from (0, 0) at its
// top left to (1, 1), that lies at `position`. It ends with ImGui::End().
void beginPanel(const char* id, glm::vec2 position, glm::vec2 pivot, float width, ImGuiWindowFlags flags = 0);

// Moves to where something this wide ends at the right edge: beside the last item, or else below it.
void alignRight(float width);

void title(std::string_view text);
// A title with a button that closes its panel. True when that is clicked.
bool titleWithClose(std::string_view text);
void heading(std::string_view text);
void paragraph(std::string_view text, ImU32 tint = color::dim);
// Text at the right end of the last item's line.
void trailing(std::string_view text, ImU32 tint = color::text);
void progressBar(std::string_view text, float fraction);
void drawText(ImDrawList& list, glm::vec2 topLeft, ImU32 tint, std::string_view text);

// Shown when the pointer has rested on the last item.
void tooltip(std::string_view text, std::string_view footnote = {});

// Writes the label, and leaves the rest of the line for the next control.
void fieldLabel(std::string_view label);
// A slider whose value is written beside its track, where the handle cannot cover it. `format` is printf's.
bool slider(const char* id, double& value, double low, double high, const char* format,
            bool logarithmic = false);
bool checkbox(const char* label, bool& value, std::string_view help);
// A button that stays lit while it is the choice.
bool chip(std::string_view label, bool chosen, float width = 0);
// Goes on along the line if a button with this label still fits there.
void flowBefore(std::string_view label);
// A line of a list, whatever characters its name holds.
bool listItem(std::string_view name, bool chosen, ImU32 tint = color::text);
bool textField(const char* id, const char* hint, std::string& text);  // true on Enter
// A heading that opens and closes; true while it is open.
bool fold(const char* label, bool openAtFirst);

std::string formatMebibytes(std::size_t bytes);

}  // namespace penumbra::hud
