#include "app/window/hud/timing_panel.h"

#include <algorithm>
#include <array>
#include <functional>

#include <fmt/format.h>

#include "app/window/hud/widgets.h"
#include "shadows/refinement.h"
#include "shadows/shadows.h"

namespace penumbra::hud {
namespace {

constexpr const char* passHelp =
    "GPU time in milliseconds. A pass is kept, and costs nothing, while nothing that it depends on changes.";

// The viewports on show, A first. Each has a column of numbers.
struct Column {
    Side side = Side::A;
    const Viewport* viewport = nullptr;
};
using Columns = std::vector<Column>;

struct Cell {
    std::string text;
    ImU32 tint = color::text;
};

ImU32 passColor(gl::PassKind kind) {
    if (kind == gl::PassKind::Other) {
        return color::otherPass;
    }
    return kind == gl::PassKind::Map ? color::mapPass : color::shadowPass;
}

// A name, which wraps if it must, and right-aligned cells. `swatch` is the colour of a mark before the name.
void numberRow(std::string_view name, const std::vector<Cell>& cells, ImU32 tint = color::dim,
               ImU32 swatch = 0) {
    const float cellWidth = px(cells.size() > 2 ? 44 : 52);
    const glm::vec2 start = vec(ImGui::GetCursorScreenPos());
    const float width = ImGui::GetContentRegionAvail().x;
    ImDrawList& list = *ImGui::GetWindowDrawList();
    float firstCell = width;
    for (std::size_t i = cells.size(); i-- > 0;) {
        firstCell = width - cellWidth * static_cast<float>(cells.size() - 1 - i) - textSize(cells[i].text).x;
        drawText(list, start + glm::vec2(firstCell, 0), cells[i].tint, cells[i].text);
    }
    ImGui::BeginGroup();
    const float wrapAt = ImGui::GetCursorPosX() + firstCell - px(6);
    if (swatch != 0) {
        list.AddCircleFilled(im(start + glm::vec2(px(4), ImGui::GetFontSize() / 2)), px(3), swatch);
        ImGui::SetCursorPosX(ImGui::GetCursorPosX() + px(13));
    }
    ImGui::PushTextWrapPos(wrapAt);
    ImGui::PushStyleColor(ImGuiCol_Text, tint);
    ImGui::TextUnformatted(std::string(name).c_str());
    ImGui::PopStyleColor();
    ImGui::PopTextWrapPos();
    ImGui::EndGroup();
}

std::vector<Cell> cellsOf(const Columns& columns, const std::function<Cell(const Viewport&)>& cell) {
    std::vector<Cell> cells;
    for (const Column& column : columns) {
        cells.push_back(cell(*column.viewport));
    }
    return cells;
}

// The passes of both sides, each side's in its own order.
std::vector<gl::PassTime> mergedPasses(const Columns& columns) {
    std::vector<gl::PassTime> passes;
    for (const Column& column : columns) {
        auto next = passes.begin();
        for (const PassHistory::Row& row : column.viewport->history().rows()) {
            const auto known = std::ranges::find(passes, row.pass.name, &gl::PassTime::name);
            next = (known == passes.end() ? passes.insert(next, row.pass) : known) + 1;
        }
    }
    return passes;
}

Cell passCell(const Viewport& viewport, const std::string& name) {
    for (const PassHistory::Row& row : viewport.history().rows()) {
        if (row.pass.name == name) {
            return row.kept ? Cell{"kept", color::dim} : Cell{formatMs(row.pass.ms)};
        }
    }
    return {"-", color::dim};
}

void totalRows(const Columns& columns) {
    if (columns.size() > 1) {
        numberRow("", {{"A", color::accent}, {"B", color::accent}});
    }
    for (const gl::PassKind kind : {gl::PassKind::Map, gl::PassKind::Shadow}) {
        numberRow(kind == gl::PassKind::Map ? "Shadow map" : "Shadow passes",
                  cellsOf(columns,
                          [kind](const Viewport& each) {
                              const double ms = each.history().drawnMs(kind);
                              return ms > 0 ? Cell{formatMs(ms)} : Cell{"kept", color::dim};
                          }),
                  color::dim, passColor(kind));
        tooltip(passHelp);
    }
    numberRow("Frame, ms",
              cellsOf(columns, [](const Viewport& each) { return Cell{formatMs(each.history().drawnMs())}; }),
              color::text);
}

void passRows(const Columns& columns) {
    for (const gl::PassTime& pass : mergedPasses(columns)) {
        numberRow(pass.name,
                  cellsOf(columns, [&](const Viewport& each) { return passCell(each, pass.name); }),
                  color::dim, passColor(pass.kind));
        tooltip(passHelp);
    }
}

// The slowest frame, unless it is so slow, from compiling shaders, that it would flatten the rest.
double plotCeiling(const PassHistory& history) {
    std::vector<double> times{1e-3};
    for (const PassHistory::Totals& frame : history.frames()) {
        times.push_back(frame.frameMs);
    }
    std::ranges::sort(times);
    return std::min(times.back(), 2 * times[times.size() * 9 / 10]);
}

// One bar a frame, newest at the right: shadow passes, on them the map, and on that the rest.
void historyPlot(const PassHistory& history) {
    const glm::vec2 low = vec(ImGui::GetCursorScreenPos());
    const glm::vec2 size(ImGui::GetContentRegionAvail().x, px(48));
    ImGui::Dummy(im(size));
    tooltip(fmt::format(
        "GPU time of the last {} frames: shadow passes in amber, the map in blue and the rest in grey.",
        PassHistory::length));
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(im(low), im(low + size), color::well, px(4));
    const double highest = plotCeiling(history);
    const float step = size.x / PassHistory::length;
    const auto heightOf = [&](double ms) {
        return low.y + size.y - static_cast<float>(std::min(ms / highest, 1.0)) * (size.y - px(3));
    };
    float x = low.x + size.x - step * static_cast<float>(history.frames().size());
    for (const PassHistory::Totals& frame : history.frames()) {
        const std::array tops{0.0, frame.shadowMs, frame.shadowMs + frame.mapMs, frame.frameMs};
        const std::array tints{color::shadowPass, color::mapPass, withAlpha(color::otherPass, 110)};
        for (std::size_t i = 0; i < tints.size(); ++i) {
            list.AddRectFilled({x, heightOf(tops.at(i + 1))}, {x + step, heightOf(tops.at(i))}, tints.at(i));
        }
        x += step;
    }
    drawText(list, low + glm::vec2(px(5), px(2)), color::text, formatMs(highest) + " ms");
}

void memoryRows(const Columns& columns) {
    const auto mebibytes = [&](std::size_t FrameStats::*field) {
        return cellsOf(columns, [field](const Viewport& each) {
            return Cell{formatMebibytes(each.renderer().stats().*field)};
        });
    };
    numberRow("Shadow map, MiB", mebibytes(&FrameStats::mapBytes));
    tooltip("The memory of every cascade and layer of the shadow map, and of the ray tree if it is traced.");
    numberRow("All targets, MiB", mebibytes(&FrameStats::targetBytes));
    tooltip("The memory of every render target, the map among them.");
}

void workRows(const Columns& columns) {
    const auto row = [&](const char* name, double gl::ReadCounts::*field, const char* help) {
        numberRow(name, cellsOf(columns, [field](const Viewport& each) {
                      return each.work() ? Cell{fmt::format("{:.1f}", each.work()->reads.*field)}
                                         : Cell{"-", color::dim};
                  }));
        tooltip(help, "Per pixel. Counts do not depend on the hardware.");
    };
    row("Map reads", &gl::ReadCounts::map, "Texture reads of the shadow map and of what is made from it.");
    row("Other reads", &gl::ReadCounts::other, "Every other texture read of the shadow passes.");
    row("By the wave", &gl::ReadCounts::byWave, "All reads, when each 8x4 invocations pay for the busiest.");
    if (std::ranges::any_of(columns, [](const Column& each) {
            return each.viewport->work() && each.viewport->work()->reads.rays > 0;
        })) {
        row("Rays", &gl::ReadCounts::rays, "Shadow rays cast.");
        row("Nodes", &gl::ReadCounts::nodes, "Boxes of the ray tree that they test.");
        row("Ray triangles", &gl::ReadCounts::rayTriangles, "Triangles that they test.");
    }
    numberRow("Triangles, 1000s", cellsOf(columns, [](const Viewport& each) {
                  return Cell{std::to_string((each.renderer().stats().lightTriangles + 500) / 1000)};
              }));
    tooltip("Triangles drawn from the light.");
}

void lightRows(const Columns& columns) {
    const auto listedOf = [](const Viewport& each) {
        return each.renderer().stats().listed.value_or(ListedStats());
    };
    const auto row = [&](const char* name, const auto& count, const char* help) {
        numberRow(name, cellsOf(columns, [&](const Viewport& each) {
                      return Cell{std::to_string(count(listedOf(each)))};
                  }));
        tooltip(help);
    };
    row(
        "Lamps in view", [](const ListedStats& stats) { return stats.lampsInView; },
        "Those whose range may hold something that the camera sees.");
    row(
        "Faces in view", [](const ListedStats& stats) { return stats.atlas.faces; },
        "Each has a slot of the atlas.");
    row(
        "Faces redrawn", [](const ListedStats& stats) { return stats.atlas.redrawnFaces; },
        "In the last frame. The rest were kept.");
    for (const Column& column : columns) {
        if (const std::string shortage = listedOf(*column.viewport).shortage(); !shortage.empty()) {
            paragraph((columns.size() > 1 ? fmt::format("{}. ", sideName(column.side)) : "") + shortage + ".",
                      color::accent);
        }
    }
}

void refineBars(const Columns& columns) {
    for (const Column& column : columns) {
        if (refines(column.viewport->settings())) {
            const int frames = column.viewport->renderer().stats().refinedFrames;
            const std::string side = columns.size() > 1 ? fmt::format("{}. ", sideName(column.side)) : "";
            progressBar(fmt::format("{}Frames refined: {}", side, frames),
                        static_cast<float>(frames) / lastRefinedFrame);
        }
    }
}

void errorRows(const Columns& columns) {
    const auto row = [&](const char* name, double Score::*field, const char* help) {
        numberRow(name, cellsOf(columns, [field](const Viewport& each) {
                      if (!each.error() || each.error()->isEmpty()) {
                          return Cell{"-", color::dim};
                      }
                      const double value = *each.error().*field;
                      return Cell{field == &Score::rmse || field == &Score::rmseAll
                                      ? fmt::format("{:.4f}", value)
                                      : fmt::format("{:.2f}%", 100 * value)};
                  }));
        tooltip(help,
                field == &Score::rmseAll
                    ? "Over every pixel."
                    : "Over the pixels that face the light and lie on no silhouette, crease or cut-out.");
    };
    row("RMSE, all", &Score::rmseAll, "Root mean square error of visibility.");
    row("RMSE", &Score::rmse, "Root mean square error of visibility.");
    row("Falsely dark", &Score::falseDark, "The share of pixels that are too dark by more than a quarter.");
    row("Falsely lit", &Score::falseLit, "The share of pixels that are too light by more than a quarter.");
    if (const Viewport& first = *columns.front().viewport; first.error() && first.error()->isEmpty()) {
        paragraph(emptyScoreWarning(*first.error(), first.settings().light.kind), color::accent);
    }
}

void modeRows(const Session& session) {
    const Settings& settings = session.comparison.edited();
    const ModeTimes& modeTimes = session.stage()->modeTimes();
    const std::vector<ModeTimes::Mode>& modes = modeTimes.modes();
    double slowest = 1e-6;
    for (const ModeTimes::Mode& mode : modes) {
        slowest = std::max(slowest, mode.wholeMs());
    }
    numberRow("ms", {{"map", color::mapPass}, {"mask", color::shadowPass}, {"whole", color::text}});
    for (const ModeTimes::Mode& mode : modes) {
        const bool current = comparable(mode.settings, settings);
        const ImU32 tint = current ? color::text : color::otherPass;
        const glm::vec2 low = vec(ImGui::GetCursorScreenPos());
        const auto end = [&](double ms) {
            return ImGui::GetContentRegionAvail().x * static_cast<float>(ms / slowest);
        };
        const auto bar = [&](float from, float to, ImU32 fill) {
            ImGui::GetWindowDrawList()->AddRectFilled({low.x + from, low.y},
                                                      {low.x + to, low.y + ImGui::GetFontSize() + px(1)},
                                                      withAlpha(fill, current ? 44 : 14));
        };
        bar(0, end(mode.mapMs()), color::mapPass);
        bar(end(mode.mapMs()), end(mode.wholeMs()), color::shadowPass);
        numberRow(mode.name,
                  {{formatMs(mode.mapMs()), tint},
                   {formatMs(mode.shadowMs()), tint},
                   {(current && modeTimes.ties(mode) ? "~" : "") + formatMs(mode.wholeMs()), tint}},
                  mode.name == modeName(settings) ? color::accent : tint);
        tooltip(fmt::format("The median of {} frames with every pass redrawn, ± {} ms. A tilde marks a time "
                            "that lies within the spread of another.",
                            mode.samples.size(), formatMs(mode.wholeSpread())),
                current ? "" : "Timed with another camera or light: choose it again to compare.");
    }
}

void passDetails(Session& session, const Columns& columns) {
    passRows(columns);
    const bool editingRight = session.comparison.editedSide() == columns.back().side;
    historyPlot((editingRight ? columns.back() : columns.front()).viewport->history());
    checkbox("Redraw every pass", session.preferences.alwaysRedraw,
             "Keep nothing from the last frame, as with a moving light and in `penumbra bench`.");
    ImGui::SameLine(0, px(16));
    checkbox(
        "Vsync", session.preferences.vsync,
        "Wait for the monitor between frames. Without it the GPU stays busy, and its times are steadier.");
    memoryRows(columns);
    checkbox("Count the work", session.preferences.countWork,
             "Count texture reads in one extra frame, whenever the view comes to rest.");
}

void timingSections(Session& session, const Columns& columns) {
    const Stage& stage = *session.stage();
    totalRows(columns);
    if (fold("Each pass", false)) {
        passDetails(session, columns);
    }
    if (session.preferences.countWork || session.settings().display.show == Show::Cost) {
        workRows(columns);
    }
    if (session.settings().light.list.isOn()) {
        lightRows(columns);
    }
    refineBars(columns);
    if (stage.reference().tracing() || stage.reference().image()) {
        heading("Error");
        errorRows(columns);
        if (stage.reference().tracing()) {
            progressBar("Tracing the reference", stage.reference().progress());
        }
    }
    if (!stage.modeTimes().modes().empty()) {
        heading("Modes tried");
        modeRows(session);
    }
}

}  // namespace

float timingPanelWidth() {
    return px(256);
}

void drawTimingPanel(Session& session, double framesPerSecond) {
    Columns columns;
    const Split split(session.comparison, session.holds);
    for (const Side side : bothSides) {
        if (split.shows(side) && session.stage()->viewport(side) != nullptr) {
            columns.push_back({side, session.stage()->viewport(side)});
        }
    }
    beginPanel("timing", {displaySize().x - px(10), px(10)}, {1, 0}, timingPanelWidth(),
               ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(6), px(3)});
    const std::string rate = fmt::format("{:.{}f} fps", framesPerSecond, framesPerSecond < 10 ? 1 : 0);
    const float right = ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x;
    const bool open = fold("GPU time", displaySize().x >= px(900));
    drawText(*ImGui::GetWindowDrawList(), {right - textSize(rate).x, ImGui::GetItemRectMin().y}, color::text,
             rate);
    if (open && !columns.empty()) {
        ImGui::Spacing();
        timingSections(session, columns);
    }
    ImGui::PopStyleVar();
    ImGui::End();
}

}  // namespace penumbra::hud
