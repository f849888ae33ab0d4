#include "app/window/screen.h"

#include <cmath>

#include "app/window/file_kinds.h"
#include "base/error.h"
#include "base/files.h"

namespace penumbra {
namespace {

std::filesystem::path writeScreenshot(const std::string& png) {
    std::filesystem::path file = placeToSave(".png");
    writeAtomically(file, png);
    return file;
}

}  // namespace

int dividerColumn(const Comparison& comparison, int width) {
    return static_cast<int>(std::lround(comparison.divider() * static_cast<float>(width)));
}

Screen::Screen() : source_(gl::makeFramebuffer("picture to show")) {}

void Screen::begin(glm::ivec2 size) {
    size_ = size;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, size.x, size.y);
    glClearColor(0.05F, 0.055F, 0.065F, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

void Screen::show(const Stage& stage, const Comparison& comparison, const Holds& holds) const {
    const Split split(comparison, holds);
    const int divider = comparison.enabled() ? dividerColumn(comparison, size_.x) : size_.x;
    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "present");
    copyColumns(stage.viewport(split.left), 0, divider);
    copyColumns(stage.viewport(split.right), divider, size_.x);
    glPopDebugGroup();
}

// A picture of another size than the window's is stretched.
void Screen::copyColumns(const Viewport* viewport, int first, int end) const {
    if (viewport == nullptr || first >= end) {
        return;
    }
    const gl::Texture& image = viewport->renderer().image();
    const glm::ivec2 size = image.size();
    glNamedFramebufferTexture(source_.name(), GL_COLOR_ATTACHMENT0, image.name(), 0);
    glBlitNamedFramebuffer(source_.name(), 0, first * size.x / size_.x, 0, end * size.x / size_.x, size.y,
                           first, 0, end, size_.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    // Or the attachment would keep the texture's memory after its renderer has let it go.
    glNamedFramebufferTexture(source_.name(), GL_COLOR_ATTACHMENT0, 0, 0);
}

void Screen::saveScreenshot(Notices& notices) const {
    ColorImage image(size_);
    glReadPixels(0, 0, size_.x, size_.y, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
    for (Rgba8& pixel : image.pixels) {
        pixel.a = 255;
    }
    try {
        notices.post("screenshot", Severity::Info,
                     "Saved " + utf8FromPath(writeScreenshot(encodePng(image))));
    } catch (const Error& error) {
        notices.post("screenshot", Severity::Failure, error.what());
    }
}

}  // namespace penumbra
