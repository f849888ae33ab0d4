#pragma once

#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

#include "placement/resolve_view.h"
#include "render/renderer.h"
#include "truth/score.h"

namespace penumbra::test {

// Shared by all tests, so that each variant is compiled once.
gl::Programs& sharedPrograms();

// `base` changed by a case as bench takes it: "pcss,checkerboard=spatial".
Settings with(Settings base, std::string_view changes);

std::filesystem::path smallSceneFile(std::string_view name);

// A scene with a renderer, for comparing masks with each other and with the rays.
class Rig {
public:
    explicit Rig(Scene built);
    // One of assets/scenes, seen from one of its own views.
    explicit Rig(std::string_view smallScene, std::size_t view = 0);

    FloatImage mask(const Settings& drawn, int frames = 1);
    FloatImage mask(std::string_view changes, int frames = 1) {
        return mask(with(settings, changes), frames);
    }
    Reference trace(const Settings& traced, int rays) const;
    Reference trace(std::string_view changes = "", int rays = 128) const {
        return trace(with(settings, changes), rays);
    }
    View view() const { return resolveView(settings, scene); }

    Scene scene;
    GpuScene gpuScene;
    Renderer renderer;
    Settings settings{.camera = {.size = {320, 200}}, .display = {.show = Show::Shadow}};
};

float largestDifference(const FloatImage& a, const FloatImage& b);
double rmsDifference(const FloatImage& a, const FloatImage& b);
float darkest(const FloatImage& image);
float lightest(const FloatImage& image);

// The mean of each square of pixels, which takes a technique's grain out of a comparison.
FloatImage boxAverage(const FloatImage& image, int side);

// Turns "penumbra-mask" into a test's name.
std::string testName(std::string text);

}  // namespace penumbra::test
