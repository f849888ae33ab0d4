#include "app/window/hud/chart_panel.h"

#include <algorithm>

#include <fmt/format.h>
#include <glm/common.hpp>

#include "app/window/hud/widgets.h"
#include "app/window/plot_layout.h"
#include "bench/statistics.h"
#include "report/bench_formats.h"
#include "report/chart_layout.h"
#include "report/cost_axis.h"

namespace penumbra::hud {
namespace {

void drawAxes(ImDrawList& list, const PlotLayout& plot, std::string_view title) {
    const glm::dvec2 end(plot.xTicks().back(), plot.yTicks().back());
    for (const double x : plot.xTicks()) {
        const glm::vec2 foot = glm::round(plot.pixelOf({x, 0}));
        const std::string label = fmt::format("{:g}", x);
        list.AddLine(im(foot), {foot.x, plot.pixelOf(end).y}, color::faint);
        drawText(list, foot + glm::vec2(-textSize(label).x / 2, px(4)), color::dim, label);
    }
    for (const double y : plot.yTicks()) {
        const glm::vec2 foot = glm::round(plot.pixelOf({0, y}));
        const std::string label = fmt::format("{:g}", y);
        list.AddLine(im(foot), {plot.pixelOf(end).x, foot.y}, color::faint);
        drawText(list, foot - textSize(label) * glm::vec2(1, 0.5F) - glm::vec2(px(6), 0), color::dim, label);
    }
    drawText(list, plot.pixelOf({end.x / 2, 0}) + glm::vec2(-textSize(title).x / 2, px(22)), color::dim,
             title);
    drawText(list, plot.pixelOf({0, end.y}) - glm::vec2(px(44), px(26)), color::dim, "RMSE, all pixels");
}

void caseTooltip(const CaseResult& result) {
    const Score error = result.error.value_or(Score{});
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(320));
    ImGui::TextUnformatted(result.subject.name.c_str());
    ImGui::TextDisabled("%s", result.subject.description.c_str());
    ImGui::Text("Map %s ms, shadow %s ms", formatMs(result.mapMs).c_str(), formatMs(result.shadowMs).c_str());
    ImGui::Text("Whole %s ± %s ms", formatMs(result.wholeMs()).c_str(),
                formatMs(result.spread.whole).c_str());
    if (const std::optional<Work>& work = result.work) {
        ImGui::Text("%.1f map reads and %.1f others a pixel, %.1f by the wave", work->reads.map,
                    work->reads.other, work->reads.byWave);
    }
    ImGui::Text("RMSE %.4f over every pixel; falsely dark %.2f%%, falsely lit %.2f%%", error.rmseAll,
                100 * error.falseDark, 100 * error.falseLit);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

class Chart {
public:
    Chart(const std::vector<CaseResult>& cases, const CostAxis& cost, glm::vec2 low, glm::vec2 high)
        : cases_(cases),
          cost_(cost),
          values_(valuesOf(cases, cost)),
          plot_(values_, low, high),
          best_(paretoFront(values_)) {
        for (std::size_t i = 0; i < cases.size(); ++i) {
            labels_.push_back({plot_.points()[i], textSize(cases[i].subject.name)});
        }
        corners_ = placeLabels(labels_, low, high, px(6));
    }

    std::optional<std::size_t> caseAt(glm::vec2 pixel) const {
        if (const auto point = plot_.pointNear(pixel, px(7))) {
            return point;
        }
        for (std::size_t i = 0; i < labels_.size(); ++i) {
            if (nearestOnLabel(i, pixel) == pixel) {
                return i;
            }
        }
        return std::nullopt;
    }

    void draw(const Settings& current, std::optional<std::size_t> hovered) const {
        ImDrawList& list = *ImGui::GetWindowDrawList();
        drawAxes(list, plot_, cost_.title);
        for (std::size_t i = 1; i < best_.size(); ++i) {
            list.AddLine(im(plot_.points()[best_[i - 1]]), im(plot_.points()[best_[i]]),
                         withAlpha(color::accent, 110), px(2));
        }
        for (std::size_t i = 0; i < cases_.size(); ++i) {
            const glm::vec2 point = plot_.points()[i];
            const bool best = std::ranges::count(best_, i) > 0;
            const ImU32 tint = best ? color::accent : color::dim;
            if (const glm::vec2 end = nearestOnLabel(i, point); glm::distance(end, point) > px(12)) {
                list.AddLine(im(point), im(end), withAlpha(tint, 110));
            }
            if (hovered == i || withShadowsOf(current, cases_[i].subject.settings) == current) {
                list.AddCircle(im(point), px(7), color::text);
            }
            list.AddCircleFilled(im(point), px(4), tint, cases_[i].subject.rival ? 4 : 16);
            list.AddRectFilled(im(corners_[i]), im(corners_[i] + labels_[i].size),
                               withAlpha(color::panel, 220));
            drawText(list, corners_[i], best ? color::accent : color::text, cases_[i].subject.name);
        }
    }

private:
    static std::vector<glm::dvec2> valuesOf(const std::vector<CaseResult>& cases, const CostAxis& cost) {
        std::vector<glm::dvec2> values;
        values.reserve(cases.size());
        for (const CaseResult& result : cases) {
            values.emplace_back(cost.of(result), errorOf(result));
        }
        return values;
    }

    glm::vec2 nearestOnLabel(std::size_t index, glm::vec2 pixel) const {
        return glm::clamp(pixel, corners_[index], corners_[index] + labels_[index].size);
    }

    const std::vector<CaseResult>& cases_;
    const CostAxis& cost_;
    std::vector<glm::dvec2> values_;
    PlotLayout plot_;
    std::vector<std::size_t> best_;
    std::vector<ChartLabel> labels_;
    std::vector<glm::vec2> corners_;
};

void chartCanvas(Session& session, const std::vector<CaseResult>& cases, const CostAxis& cost, float height) {
    const glm::vec2 low = vec(ImGui::GetCursorScreenPos());
    const glm::vec2 size = glm::max(glm::vec2(ImGui::GetContentRegionAvail().x, height), px(120));
    const bool clicked = ImGui::InvisibleButton("chart", im(size));
    const Chart chart(cases, cost, low + glm::vec2(px(44), px(26)), low + size - glm::vec2(px(14), px(40)));
    const auto hovered = ImGui::IsItemHovered() ? chart.caseAt(vec(ImGui::GetMousePos())) : std::nullopt;
    chart.draw(session.settings(), hovered);
    if (hovered) {
        caseTooltip(cases[*hovered]);
        if (clicked) {
            session.settings() = withShadowsOf(session.settings(), cases[*hovered].subject.settings);
        }
    }
}

}  // namespace

void drawChartPanel(Session& session, float centerX, float width) {
    std::optional<BenchResults>& results = session.stage()->measurements();
    if (!results || results->cases.empty()) {
        return;
    }
    beginPanel("chart", {centerX, displaySize().y - px(10)}, {0.5F, 1}, width);
    const bool close = titleWithClose("Error against cost");
    for (std::size_t i = 0; i < costAxes().size(); ++i) {
        if (i > 0) {
            flowBefore(costAxes()[i].label);
        }
        if (chip(costAxes()[i].label, i == session.preferences.chartAxis)) {
            session.preferences.chartAxis = i;
        }
    }
    chartCanvas(session, results->cases, costAxes()[session.preferences.chartAxis], px(320));
    paragraph(
        "Amber: the best trade-offs. Diamonds: our re-implementations of other engines. Click to choose.");
    if (const Settings& measured = results->cases.front().subject.settings;
        !comparable(measured, session.settings())) {
        paragraph("The camera or the light has changed since this was measured.", color::accent);
    }
    ImGui::End();
    if (close) {
        results.reset();
    }
}

void drawTunePanel(Session& session, float centerX, float width) {
    std::unique_ptr<Tuning>& tuning = session.stage()->tuning();
    if (!tuning || session.stage()->measurements()) {  // they take the same place
        return;
    }
    beginPanel("tune", {centerX, displaySize().y - px(10)}, {0.5F, 1}, width,
               ImGuiWindowFlags_NoFocusOnAppearing);
    const bool close = titleWithClose("What to ship");
    const std::optional<TuneResults>& results = tuning->results();
    if (results) {
        chartCanvas(session, results->measured.cases, costAxes().front(), px(200));
    }
    if (tuning->running()) {
        const TaskProgress progress = tuning->progress();
        progressBar(progress.text, progress.fraction);
        if (chip("Stop, and keep the best so far", false)) {
            tuning->stop();
        }
    } else if (results) {
        paragraph(joinLines(tuneVerdict(*results), 4), color::text);
        if (!results->warnings.empty()) {
            paragraph(joinLines(results->warnings, 2), color::accent);
        }
        if (chip("Save the page and the presets", false)) {
            session.saveTuning();
        }
    } else {
        paragraph("It ended before anything was measured.");
    }
    if (results) {
        trailing("Click a point to apply it.", color::dim);
    }
    ImGui::End();
    if (close) {
        tuning.reset();
    }
}

}  // namespace penumbra::hud
