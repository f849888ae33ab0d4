#include "app/window/hud/file_browser.h"

#include <array>
#include <cfloat>
#include <optional>
#include <utility>

#include "app/window/hud/widgets.h"
#include "base/error.h"
#include "base/files.h"
#include "base/platform.h"
#include "bench/preset_library.h"

namespace penumbra::hud {
namespace {

const char* kindName(FileKind kind) {
    switch (kind) {
        case FileKind::Scene:
            return "scene";
        case FileKind::Preset:
            return "preset";
        case FileKind::Lights:
            return "lights";
        case FileKind::Walk:
            return "walk";
        case FileKind::Shader:
            return "shader";
        case FileKind::Mask:
            return "mask";
        default:
            return "folder";
    }
}

std::filesystem::path workingFolder() {
    std::error_code gone;
    return std::filesystem::current_path(gone);
}

}  // namespace

void FileBrowser::draw(Session& session) {
    beginPanel("file browser", displaySize() / 2.0F, {0.5F, 0.5F}, px(560));
    if (ImGui::IsWindowAppearing()) {
        enter(folder_.empty() ? workingFolder() : folder_);
    }
    if (titleWithClose("Open a scene, preset or shader")) {
        session.preferences.fileBrowser = false;
    }
    places(session);
    if (ImGui::IsWindowAppearing()) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
    if (textField("##path", "Type a path, and press Enter", typed_)) {
        choose(folder_ / pathFromUtf8(typed_), session);
    }
    entryList(session);
    if (!failure_.empty()) {
        paragraph(failure_, color::failure);
    }
    ImGui::End();
}

void FileBrowser::places(Session& session) {
    const std::array<std::pair<const char*, std::filesystem::path>, 5> places{{
        {"Up", folder_.parent_path()},
        {"Working folder", workingFolder()},
        {"This scene", session.stage()->loaded().source.file.parent_path()},
        {"Atrium", atriumFile().parent_path()},
        {"Your presets", userPresetDirectory()},
    }};
    for (const auto& [name, folder] : places) {
        if (name != places.front().first) {
            flowBefore(name);
        }
        if (chip(name, false)) {
            enter(workingFolder() / folder);
        }
    }
}

void FileBrowser::entryList(Session& session) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(6), px(7)});
    ImGui::BeginChild("entries", {0, px(300)});
    if (std::exchange(justEntered_, false)) {
        ImGui::SetScrollY(0);
    }
    ImGui::Spacing();
    ImGui::Indent(px(8));
    const float right = ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x - px(8);
    std::optional<std::filesystem::path> clicked;
    for (const FolderEntry& entry : entries_) {
        const bool folder = entry.kind == FileKind::Folder;
        if (listItem(utf8FromPath(entry.path.filename()) + (folder ? "/" : ""), false,
                     folder ? color::text : color::accent)) {
            clicked = entry.path;
        }
        const char* kind = kindName(entry.kind);
        drawText(
            *ImGui::GetWindowDrawList(),
            {right - textSize(kind).x, ImGui::GetCursorScreenPos().y - ImGui::GetTextLineHeightWithSpacing()},
            color::dim, kind);
    }
    if (entries_.empty()) {
        paragraph("No folder, scene, preset or shader here.");
    }
    ImGui::Unindent(px(8));
    ImGui::EndChild();
    ImGui::PopStyleVar();
    if (clicked) {
        choose(*clicked, session);
    }
}

void FileBrowser::choose(const std::filesystem::path& path, Session& session) {
    if (std::error_code absent; std::filesystem::is_directory(path, absent)) {
        enter(path);
    } else {
        session.preferences.fileBrowser = false;
        session.open(path);
    }
}

void FileBrowser::enter(const std::filesystem::path& folder) {
    try {
        // Without a trailing separator, so that its parent is the folder above.
        const std::filesystem::path normal = (folder / "").lexically_normal().parent_path();
        entries_ = listFolder(normal);
        folder_ = normal;
        typed_ = utf8FromPath(folder_);
        failure_.clear();
        justEntered_ = true;
    } catch (const Error& error) {
        failure_ = error.what();
    }
}

}  // namespace penumbra::hud
