#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "app/window/session.h"
#include "bench/preset_library.h"

namespace penumbra::hud {

// The left panel: the technique first, and then tabs of everything else that can be changed.
class ControlPanel {
public:
    static float width();

    void draw(Session& session);

private:
    void tabBar();
    void filesTab(Session& session);
    void presetList(Session& session);
    void presetSaver(Session& session);

    struct ListedPreset {
        PresetFile file;
        std::string description;
    };

    std::size_t tab_ = 0;
    bool tabIsOpen_ = true;  // a click on the open tab closes it
    std::vector<ListedPreset> presets_;
    std::string presetName_;
};

}  // namespace penumbra::hud
