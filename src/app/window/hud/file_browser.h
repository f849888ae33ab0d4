#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "app/window/file_kinds.h"
#include "app/window/session.h"

namespace penumbra::hud {

// Picks a scene, a preset or a shader, by clicks or by a typed path.
class FileBrowser {
public:
    void draw(Session& session);

private:
    void choose(const std::filesystem::path& path, Session& session);
    void enter(const std::filesystem::path& folder);
    void places(Session& session);
    void entryList(Session& session);

    std::filesystem::path folder_;
    std::vector<FolderEntry> entries_;
    std::string typed_;
    std::string failure_;
    bool justEntered_ = false;
};

}  // namespace penumbra::hud
