#include "app/window/hud/compare_overlay.h"

#include <algorithm>

#include <fmt/format.h>
#include <glm/common.hpp>
#include <glm/vector_relational.hpp>

#include "app/window/hud/widgets.h"
#include "app/window/screen.h"

namespace penumbra::hud {
namespace {

constexpr int loupeRadius = 7;
constexpr int loupeSide = 2 * loupeRadius + 1;

struct Caption {
    std::string name;
    std::string time;
    bool timeIsStale = false;  // it was taken with another camera or light
};

Caption sideCaption(const Session& session, Side side) {
    if (const GivenMask* mask = session.stage()->maskOn(side)) {
        return {fmt::format("{}: {}", sideName(side), mask->name)};
    }
    const Settings settings = session.comparison.of(side);
    const std::string name = fmt::format("{}: {}", sideName(side), modeName(settings));
    const LiveReference& reference = session.stage()->reference();
    if (isRayTraced(settings)) {
        return {reference.tracing() ? fmt::format("{}, {:.0f}%", name, 100 * reference.progress()) : name};
    }
    const ModeTimes::Mode* mode = session.stage()->modeTimes().find(settings);
    if (mode == nullptr || withShadowsOf(settings, mode->settings) != settings) {
        return {name};
    }
    return {name + ", ", formatMs(mode->wholeMs()) + " ms", !comparable(mode->settings, settings)};
}

// `pivot` is 0 for a caption that starts at x, and 1 for one that ends there.
void drawCaption(const Caption& caption, float x, float pivot) {
    const glm::vec2 padding(px(9), px(4));
    const glm::vec2 size = textSize(caption.name + caption.time) + 2.0F * padding;
    const glm::vec2 low(x - pivot * size.x, px(10));
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    list.AddRectFilled(im(low), im(low + size), color::panel, px(6));
    drawText(list, low + padding, color::text, caption.name);
    drawText(list, low + padding + glm::vec2(textSize(caption.name).x, 0),
             caption.timeIsStale ? color::otherPass : color::text, caption.time);
}

// True while the pointer is on it.
bool dividerHandle(Comparison& comparison, float x) {
    const glm::vec2 size(px(22), displaySize().y);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::SetNextWindowPos({x - size.x / 2, 0});
    ImGui::SetNextWindowSize(im(size));
    ImGui::Begin("divider", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::InvisibleButton("handle", im(size));
    const bool hot = ImGui::IsItemHovered() || ImGui::IsItemActive();
    if (hot) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    }
    if (ImGui::IsItemActive()) {
        comparison.moveDivider(ImGui::GetMousePos().x / displaySize().x);
    }
    ImGui::End();
    ImGui::PopStyleVar();
    return hot;
}

struct Loupe {
    ColorImage colors{glm::ivec2(loupeSide), Rgba8(0, 0, 0, 255)};
    float visibility = 0;
};

Loupe readLoupe(const Renderer& renderer, glm::ivec2 center) {
    const glm::ivec2 low = glm::max(center - loupeRadius, 0);
    const glm::ivec2 high = glm::min(center + loupeRadius + 1, renderer.image().size());
    ColorImage part(high - low);
    glGetTextureSubImage(renderer.image().name(), 0, low.x, low.y, 0, part.size.x, part.size.y, 1, GL_RGBA,
                         GL_UNSIGNED_BYTE, static_cast<GLsizei>(part.pixels.size() * sizeof(Rgba8)),
                         part.pixels.data());
    Loupe loupe;
    const glm::ivec2 offset = low - (center - loupeRadius);
    for (int y = 0; y < part.size.y; ++y) {
        std::copy_n(&part.at(0, y), part.size.x, &loupe.colors.at(offset.x, offset.y + y));
    }
    glGetTextureSubImage(renderer.visibility().name(), 0, center.x, center.y, 0, 1, 1, 1, GL_RED, GL_FLOAT,
                         sizeof(float), &loupe.visibility);
    return loupe;
}

void showLoupe(const Loupe& loupe, const std::string& name) {
    const float cell = px(10);
    ImGui::BeginGroup();
    ImGui::TextUnformatted(name.c_str());
    const glm::vec2 origin = vec(ImGui::GetCursorScreenPos());
    ImGui::Dummy(im(glm::vec2(cell * loupeSide)));
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (int y = 0; y < loupeSide; ++y) {
        for (int x = 0; x < loupeSide; ++x) {
            const Rgba8 pixel = loupe.colors.at(x, loupeSide - 1 - y);
            const glm::vec2 low = origin + cell * glm::vec2(x, y);
            list.AddRectFilled(im(low), im(low + cell), IM_COL32(pixel.r, pixel.g, pixel.b, 255));
        }
    }
    const glm::vec2 middle = origin + cell * loupeRadius;
    list.AddRect(im(middle - 2.0F), im(middle + cell + 2.0F), IM_COL32_BLACK);
    list.AddRect(im(middle - 1.0F), im(middle + cell + 1.0F), IM_COL32_WHITE);
    const Rgba8 pixel = loupe.colors.at(loupeRadius, loupeRadius);
    ImGui::Text("Visibility %.3f", static_cast<double>(loupe.visibility));
    ImGui::TextDisabled("RGB %d %d %d", pixel.r, pixel.g, pixel.b);
    ImGui::EndGroup();
}

}  // namespace

void drawDivider(Session& session) {
    Comparison& comparison = session.comparison;
    const Split split(comparison, session.holds);
    if (!comparison.enabled()) {
        if (session.holds.flip) {
            drawCaption(sideCaption(session, split.left), displaySize().x / 2, 0.5F);
        }
        return;
    }
    const auto x = static_cast<float>(dividerColumn(comparison, static_cast<int>(displaySize().x)));
    const ImU32 tint = dividerHandle(comparison, x) ? color::accent : color::text;
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    list.AddRectFilled({x - 2, 0}, {x + 2, displaySize().y}, color::well);
    list.AddRectFilled({x - 1, 0}, {x + 1, displaySize().y}, tint);
    const glm::vec2 knob(x, std::floor(displaySize().y / 2));
    list.AddCircleFilled(im(knob), px(11), tint);
    for (const float way : {-1.0F, 1.0F}) {
        list.AddTriangleFilled(im(knob + way * glm::vec2(px(2), -px(4))),
                               im(knob + way * glm::vec2(px(7), 0)), im(knob + way * glm::vec2(px(2), px(4))),
                               color::onAccent);
    }
    drawCaption(sideCaption(session, split.left), x - px(8), 1);
    drawCaption(sideCaption(session, split.right), x + px(8), 0);
}

void drawMagnifier(const Session& session) {
    if (!ImGui::IsMousePosValid() || ImGui::GetIO().WantCaptureMouse) {
        return;
    }
    const glm::ivec2 pointer = glm::floor(vec(ImGui::GetMousePos()));
    const glm::ivec2 pixel(pointer.x, static_cast<int>(displaySize().y) - 1 - pointer.y);
    const Split split(session.comparison, session.holds);
    std::vector<std::pair<Side, const Renderer*>> shown;
    for (const Side side : {split.left, otherSide(split.left)}) {
        const Viewport* viewport = session.stage()->viewport(side);
        if (split.shows(side) && viewport != nullptr &&
            glm::all(glm::greaterThanEqual(pixel, glm::ivec2(0))) &&
            glm::all(glm::lessThan(pixel, viewport->settings().camera.size))) {
            shown.emplace_back(side, &viewport->renderer());
        }
    }
    if (shown.empty()) {
        return;
    }
    ImGui::BeginTooltip();
    for (const auto& [side, renderer] : shown) {
        if (side != shown.front().first) {
            ImGui::SameLine(0, px(10));
        }
        showLoupe(readLoupe(*renderer, pixel), modeName(session.comparison.of(side)));
    }
    ImGui::TextDisabled("Pixel %d, %d", pointer.x, pointer.y);
    const std::shared_ptr<const Reference>& reference = session.stage()->reference().image();
    if (reference && reference->visibility.size == shown.front().second->image().size()) {
        ImGui::SameLine();
        ImGui::TextDisabled(" True %.3f", static_cast<double>(reference->visibility.at(pixel.x, pixel.y)));
    }
    ImGui::EndTooltip();
}

}  // namespace penumbra::hud
