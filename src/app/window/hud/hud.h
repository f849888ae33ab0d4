#pragma once

#include "app/window/hud/control_panel.h"
#include "app/window/hud/file_browser.h"
#include "app/window/session.h"

namespace penumbra {

// Everything drawn over the picture.
class Hud {
public:
    explicit Hud(Session& session) : session_(session) {}

    // Within a frame of the Gui.
    void draw();
    // Closes the list, dialog or chart in front. False if there is none.
    bool closeTopmost();
    // Each time the scene is drawn.
    void countFrame(double seconds);

private:
    void drawPanels();

    Session& session_;
    hud::ControlPanel controlPanel_;
    hud::FileBrowser fileBrowser_;
    double frameSeconds_ = 0;
};

}  // namespace penumbra
