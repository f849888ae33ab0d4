#include "app/window/window.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include <glad/gl.h>

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include "app/window/controls.h"
#include "app/window/hud/gui.h"
#include "app/window/hud/hud.h"
#include "app/window/native_window.h"
#include "app/window/screen.h"
#include "base/error.h"
#include "base/files.h"
#include "gl/context.h"

namespace penumbra {
namespace {

using WindowClock = std::chrono::steady_clock;

constexpr double slowFrameSeconds = 0.05;

double secondsSince(WindowClock::time_point then) {
    return std::chrono::duration<double>(WindowClock::now() - then).count();
}

// The monitor's scale, or a step below it where the HUD would crowd a small window.
float fittedScale(float monitorScale, glm::vec2 size) {
    const float room = std::floor(4 * std::min(size.x / 1024, size.y / 600)) / 4;
    return std::min(monitorScale, std::max(room, 1.0F));
}

bool isEscape(const InputEvent& event) {
    const auto* key = std::get_if<KeyEvent>(&event);
    return key != nullptr && key->pressed && key->key == GLFW_KEY_ESCAPE;
}

class WindowLoop {
public:
    explicit WindowLoop(const Launch& launch)
        : launch_(launch),
          window_({launch.settings.camera.size, launch.sizeGiven, launch.glDebug}),
          session_(launch),
          controls_(session_),
          hud_(session_) {
        session_.preferences.vsync = launch.vsync;
    }

    void run() {
        while (!session_.requests.quit && !window_.closeRequested()) {
            window_.poll(idleSeconds_);
            idleSeconds_ = 0;
            if (window_.minimized()) {
                idleSeconds_ = 0.25;
            } else {
                frame();
            }
        }
    }

private:
    void frame() {
        // Motion is cut short after a long frame, rather than leap.
        const double seconds = std::min(secondsSince(std::exchange(frameStart_, WindowClock::now())), 0.25);
        session_.advance(seconds);
        followWindow();
        controls_.beginFrame(seconds);
        handleEvents();
        if (session_.requests.quit) {
            return;
        }
        const bool drawn = drawScene();
        // A panel fits its contents one frame late, which shows when frames are slow.
        if (std::max(sceneSeconds_, secondsSince(frameStart_)) > slowFrameSeconds) {
            layOutHud();
        }
        present();
        if (drawn) {
            lastScene_ = WindowClock::now();
            sceneSeconds_ = secondsSince(frameStart_);
            hud_.countFrame(sceneSeconds_);
        }
        serveRequests();
    }

    void followWindow() {
        const glm::ivec2 size = window_.size();
        pictureSize_ = glm::min(size, static_cast<int>(findSetting("size")->max));
        session_.settings().camera.size = pictureSize_;

        const float scale = launch_.uiScale > 0 ? static_cast<float>(launch_.uiScale)
                                                : fittedScale(window_.contentScale(), size);
        if (!gui_ || gui_->scale() != scale) {
            gui_.reset();
            gui_.emplace(window_.handle(), scale);
        }
    }

    // The HUD runs once, unseen, for each event: it then meets each click where and when it was made.
    void handleEvents() {
        if (session_.stage() == nullptr) {
            // Other input waits for the first scene.
            session_.requests.quit = window_.events().any(isEscape);
            return;
        }
        while (!controls_.mustDraw() && !session_.requests.quit) {
            const std::optional<InputEvent> event = window_.events().take();
            if (!event) {
                break;
            }
            // A held key types on and on.
            if (!std::holds_alternative<TextEvent>(*event)) {
                lastInput_ = WindowClock::now();
            }
            gui_->beginFrame(window_.size(), &*event);
            const InputCapture capture{.pointer = Gui::wantsPointer(), .typing = Gui::wantsText()};
            if (isEscape(*event) && (!capture.typing || session_.preferences.fileBrowser)) {
                session_.requests.quit = !hud_.closeTopmost();
            } else {
                controls_.handle(*event, capture);
            }
            hud_.draw();
            Gui::discardFrame();
            session_.fillPositions();
            settleHud();
        }
        // A preset or the HUD may ask for another size. The picture follows when the window has it.
        if (session_.settings().camera.size != pictureSize_) {
            window_.resize(std::exchange(session_.settings().camera.size, pictureSize_));
        }
    }

    // A panel that an event opens takes two frames to find its size and focus, and the next event may need
    // both.
    void settleHud() {
        for (int i = 0; i < 2 && !window_.events().empty(); ++i) {
            layOutHud();
        }
    }

    void layOutHud() {
        gui_->beginFrame(window_.size(), nullptr);
        hud_.draw();
        Gui::discardFrame();
    }

    // False if the last picture is left to stand.
    bool drawScene() {
        Stage* stage = session_.stage();
        if (stage != nullptr && stage->measuring() != nullptr) {
            stage->continueMeasuring();
        } else if (stage == nullptr || canSkipScene(*stage)) {
            idleSeconds_ = 1.0 / 30;
        } else if (stage->isTuning() && canLeaveToTuning(*stage)) {
            stage->continueTuning();
        } else {
            stage->continueTuning();
            session_.draw();
            idleSeconds_ = stage->viewport(Side::A) == nullptr ? 0.1 : 0;
            return true;
        }
        return false;
    }

    // While a slow renderer would only repeat its picture, the hand on the HUD comes first. Not for
    // long, since the reference and refinement advance only with the picture.
    bool canSkipScene(const Stage& stage) const {
        return sceneSeconds_ > slowFrameSeconds && secondsSince(lastInput_) < 0.6 &&
               secondsSince(lastScene_) < 2 && stage.upToDate(session_.comparison, session_.holds);
    }

    // A slow renderer gives the tuner most of its time, for as long as it would only repeat its picture.
    bool canLeaveToTuning(const Stage& stage) const {
        return sceneSeconds_ > slowFrameSeconds && secondsSince(lastScene_) < 10 * sceneSeconds_ &&
               stage.upToDate(session_.comparison, session_.holds);
    }

    void present() {
        const Screenshot screenshot = std::exchange(session_.requests.screenshot, Screenshot::None);
        screen_.begin(window_.size());
        if (session_.stage() != nullptr) {
            screen_.show(*session_.stage(), session_.comparison, session_.holds);
        }
        if (screenshot == Screenshot::Picture) {
            screen_.saveScreenshot(session_.notices);
        }
        gui_->beginFrame(window_.size(), nullptr);
        hud_.draw();
        Gui::renderFrame();
        if (screenshot == Screenshot::WithHud) {
            screen_.saveScreenshot(session_.notices);
        }
        // A GPU that waits for the monitor lowers its clocks, which would spoil a benchmark.
        const bool measuring = session_.stage() != nullptr &&
                               (session_.stage()->measuring() != nullptr || session_.stage()->isTuning());
        window_.swapBuffers(session_.preferences.vsync && !measuring);
    }

    void serveRequests() {
        if (const auto text = std::exchange(session_.requests.clipboard, std::nullopt)) {
            glfwSetClipboardString(window_.handle(), text->c_str());
        }
        if (const Stage* stage = session_.stage()) {
            const std::string other = " | " + modeName(session_.comparison.of(Side::B));
            window_.setTitle(fmt::format(
                "{} - {}{} - Penumbra", utf8FromPath(stage->loaded().source.file.filename()),
                modeName(session_.comparison.of(Side::A)), session_.comparison.enabled() ? other : ""));
        }
        if (const std::vector<std::string> errors = gl::takeDebugErrors();
            launch_.glDebug && !errors.empty()) {
            throw Error("OpenGL reported: " + joinLines(errors, 5));
        }
    }

    const Launch& launch_;
    NativeWindow window_;
    Session session_;
    Controls controls_;
    Screen screen_;
    std::optional<Gui> gui_;
    Hud hud_;

    glm::ivec2 pictureSize_{0};
    WindowClock::time_point frameStart_ = WindowClock::now();
    WindowClock::time_point lastInput_;
    WindowClock::time_point lastScene_;
    double sceneSeconds_ = 0;
    double idleSeconds_ = 0;
};

}  // namespace

int runWindow(const Launch& launch) {
    WindowLoop(launch).run();
    return 0;
}

}  // namespace penumbra
