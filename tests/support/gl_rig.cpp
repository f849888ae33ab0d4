#include "support/gl_rig.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <sstream>

#include <gtest/gtest.h>

#include "base/platform.h"
#include "placement/resolve_view.h"
#include "scene/load_scene.h"
#include "settings/setting_text.h"
#include "views/first_view.h"

namespace penumbra::test {

Settings with(Settings base, std::string_view changes) {
    std::istringstream list{std::string(changes)};
    for (std::string change; std::getline(list, change, ',');) {
        const std::size_t equals = change.find('=');
        if (equals == std::string::npos) {
            base.technique.name = change;
        } else {
            const Setting& setting = *findSetting(change.substr(0, equals));
            setting.set(base, parseValue(setting, change.substr(equals + 1)));
        }
    }
    return base;
}

std::filesystem::path smallSceneFile(std::string_view name) {
    const std::filesystem::path gltf = assetDirectory() / "scenes" / (std::string(name) + ".gltf");
    return exists(gltf) ? gltf : assetDirectory() / "scenes" / (std::string(name) + ".obj");
}

Rig::Rig(Scene built) : scene(std::move(built)), gpuScene(scene), renderer(sharedPrograms(), gpuScene) {}

Rig::Rig(std::string_view smallScene, std::size_t view) : Rig(loadScene(smallSceneFile(smallScene))) {
    const NamedView named = sceneViews(scene, smallSceneFile(smallScene)).at(view);
    assign(settings, named.lamp);
    completeSettings(settings, named);
}

FloatImage Rig::mask(const Settings& drawn, int frames) {
    for (int frame = 0; frame < frames; ++frame) {
        renderer.draw(drawn);
    }
    return renderer.visibility().readFloat();
}

Reference Rig::trace(const Settings& traced, int rays) const {
    return traceReference(scene, resolveView(traced, scene), rays);
}

float largestDifference(const FloatImage& a, const FloatImage& b) {
    float largest = 0;
    for (std::size_t i = 0; i < a.pixels.size(); ++i) {
        largest = std::max(largest, std::abs(a.pixels[i] - b.pixels.at(i)));
    }
    return largest;
}

double rmsDifference(const FloatImage& a, const FloatImage& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.pixels.size(); ++i) {
        sum += std::pow(a.pixels[i] - b.pixels.at(i), 2);
    }
    return std::sqrt(sum / static_cast<double>(a.pixels.size()));
}

float darkest(const FloatImage& image) {
    return std::ranges::min(image.pixels);
}

float lightest(const FloatImage& image) {
    return std::ranges::max(image.pixels);
}

FloatImage boxAverage(const FloatImage& image, int side) {
    FloatImage means(image.size / side);
    for (int y = 0; y < means.size.y * side; ++y) {
        for (int x = 0; x < means.size.x * side; ++x) {
            means.at(x / side, y / side) += image.at(x, y) / static_cast<float>(side * side);
        }
    }
    return means;
}

std::string testName(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
    return text;
}

}  // namespace penumbra::test
