#include "app/window/hud/hud.h"

#include <algorithm>
#include <utility>

#include "app/window/controls.h"
#include "app/window/hud/chart_panel.h"
#include "app/window/hud/compare_overlay.h"
#include "app/window/hud/lamp_handle.h"
#include "app/window/hud/timing_panel.h"
#include "app/window/hud/widgets.h"

namespace penumbra::hud {
namespace {

// The strip between the side panels. In a narrow window it takes in the right one, and then both.
struct Gap {
    float center = 0;
    float width = 0;
};

Gap middleGap(bool panelsShown) {
    const float left = ControlPanel::width() + px(20);
    for (const float right : {displaySize().x - timingPanelWidth() - px(20), displaySize().x - px(10)}) {
        if (panelsShown && right - left >= px(380)) {
            return {(left + right) / 2, std::min(right - left, px(680))};
        }
    }
    return {displaySize().x / 2, px(680)};
}

ImU32 severityColor(Severity severity) {
    if (severity == Severity::Failure) {
        return color::failure;
    }
    return severity == Severity::Warning ? color::accent : color::text;
}

// A compiler's log can run to pages; standard error has all of it.
std::string shortened(const std::string& text) {
    constexpr std::size_t mostLines = 8;
    constexpr std::size_t longestLine = 400;
    std::vector<std::string> lines;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        lines.push_back(text.substr(start, std::min(end - start, longestLine)));
        start = end + 1;
    }
    return joinLines(lines, mostLines);
}

// Each of these two draws a panel whose top is at y, and moves y below it.
void drawNotices(Notices& notices, Gap gap, float& y) {
    std::optional<std::string> dismissed;
    for (const Notice& notice : notices.all()) {
        const std::string text = shortened(notice.text);
        const bool lasting = notice.severity >= Severity::Warning;
        const float width = std::max(textSize(text).x, lasting ? px(120) : 0) + px(26);
        beginPanel(("notice " + notice.topic).c_str(), {gap.center, y}, {0.5F, 0}, std::min(width, gap.width),
                   lasting ? 0 : ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_NoFocusOnAppearing);
        paragraph(text, severityColor(notice.severity));
        if (lasting && chip("Dismiss", false)) {
            dismissed = notice.topic;
        }
        y += ImGui::GetWindowHeight() + px(6);
        ImGui::End();
    }
    if (dismissed) {
        notices.clear(*dismissed);
    }
}

// True when it is cancelled.
bool drawTask(const char* id, const TaskProgress& progress, bool cancellable, Gap gap, float& y) {
    beginPanel(id, {gap.center, y}, {0.5F, 0}, px(360));
    progressBar(progress.text, progress.fraction);
    const bool cancelled = cancellable && chip("Cancel", false);
    y += ImGui::GetWindowHeight() + px(6);
    ImGui::End();
    return cancelled;
}

void drawMessages(Session& session) {
    const Gap gap = middleGap(session.preferences.hud);
    Stage& stage = *session.stage();
    float y = px(42);
    if (session.loader() != nullptr && drawTask("loading", session.loader()->progress(), true, gap, y)) {
        session.cancelLoad();
    }
    if (const Benchmark* benchmark = stage.measuring();
        benchmark != nullptr &&
        drawTask("measuring", {benchmark->stage(), benchmark->progress()}, true, gap, y)) {
        stage.stopMeasuring();
    }
    if (session.walker().isRecording()) {
        session.notices.post("record", Severity::Hint, "Recording a walk. K ends it.");
    }
    drawNotices(session.notices, gap, y);
}

void drawKeyRows(std::span<const KeyHelp> rows) {
    for (const KeyHelp& row : rows) {
        if (row.keys == nullptr) {
            heading(row.meaning);
            continue;
        }
        const float column = ImGui::GetCursorPosX() + px(72);
        paragraph(row.keys, color::accent);
        ImGui::SameLine();
        ImGui::SetCursorPosX(column);
        paragraph(row.meaning, color::text);
    }
}

void drawKeyList(Preferences& preferences, Gap gap) {
    const std::span<const KeyHelp> rows = keyHelp();
    const auto secondColumn = std::find_if(rows.begin() + std::ssize(rows) / 2, rows.end(),
                                           [](const KeyHelp& row) { return row.keys == nullptr; });
    const float width = px(680);
    beginPanel("keys", {gap.width < width ? displaySize().x / 2 : gap.center, displaySize().y / 2},
               {0.5F, 0.5F}, width);
    preferences.keyList = !titleWithClose("Keys");
    if (ImGui::BeginTable("columns", 2, ImGuiTableFlags_SizingStretchSame)) {
        ImGui::TableNextColumn();
        drawKeyRows({rows.begin(), secondColumn});
        ImGui::TableNextColumn();
        drawKeyRows({secondColumn, rows.end()});
        ImGui::EndTable();
    }
    ImGui::Spacing();
    paragraph("Ctrl+click a slider to type its value. A right click restores a setting's default.");
    ImGui::End();
}

}  // namespace
}  // namespace penumbra::hud

namespace penumbra {

void Hud::draw() {
    if (session_.stage() == nullptr) {
        float y = hud::displaySize().y / 2 - hud::px(24);
        hud::drawTask("first load", session_.loader()->progress(), false, hud::middleGap(false), y);
        return;
    }
    Preferences& preferences = session_.preferences;
    hud::drawDivider(session_);
    if (preferences.hud) {
        hud::drawLampHandles(session_);
        drawPanels();
    }
    hud::drawMessages(session_);
    const hud::Gap gap = hud::middleGap(preferences.hud);
    hud::drawChartPanel(session_, gap.center, gap.width);
    hud::drawTunePanel(session_, gap.center, gap.width);
    if (preferences.keyList) {
        hud::drawKeyList(preferences, gap);
    }
    if (preferences.fileBrowser) {
        fileBrowser_.draw(session_);
    }
    if (preferences.magnifier) {
        hud::drawMagnifier(session_);
    }
}

void Hud::drawPanels() {
    if (hud::displaySize().x >= hud::ControlPanel::width() + hud::timingPanelWidth() + hud::px(30)) {
        hud::drawTimingPanel(session_, frameSeconds_ > 0 ? 1 / frameSeconds_ : 0);
    }
    controlPanel_.draw(session_);
}

bool Hud::closeTopmost() {
    if (ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) {
        ImGui::SetWindowFocus(nullptr);
        return true;
    }
    Stage& stage = *session_.stage();
    if (std::exchange(session_.preferences.placingLight, false) ||
        std::exchange(session_.preferences.fileBrowser, false) ||
        std::exchange(session_.preferences.keyList, false)) {
        return true;
    }
    if (stage.measuring() != nullptr) {
        stage.stopMeasuring();
        return true;
    }
    if (stage.isTuning()) {
        stage.tuning()->stop();
        return true;
    }
    return std::exchange(stage.measurements(), std::nullopt).has_value() ||
           std::exchange(stage.tuning(), nullptr) != nullptr;
}

void Hud::countFrame(double seconds) {
    frameSeconds_ +=
        (frameSeconds_ > 0 ? std::clamp(seconds / 0.5, 0.0, 1.0) : 1) * (seconds - frameSeconds_);
}

}  // namespace penumbra
