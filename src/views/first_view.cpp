#include "views/first_view.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/files.h"
#include "settings/setting_json.h"
#include "views/find_views.h"

namespace penumbra {
namespace {

constexpr std::size_t maxViewFileBytes = 1 << 20;

glm::dvec3 viewTriple(const nlohmann::json& view, const char* key) {
    const nlohmann::json& value = view.at(key);
    const auto usable = [](const nlohmann::json& x) {
        return x.is_number() && std::abs(x.get<double>()) < 1e18;
    };
    if (!value.is_array() || value.size() != 3 || !std::all_of(value.begin(), value.end(), usable)) {
        throw Error(fmt::format("\"{}\" must be three numbers", key));
    }
    return {value[0].get<double>(), value[1].get<double>(), value[2].get<double>()};
}

Assignments lampOf(const nlohmann::json& entry, const Scene& scene) {
    Assignments lamp;
    for (const Setting& setting : allSettings()) {
        const std::string key(setting.key);
        if (setting.group != SettingGroup::Light || key == "sun-dir" || !entry.contains("lamp") ||
            !entry["lamp"].contains(key)) {
            continue;
        }
        const std::optional<SettingValue> value = valueFromJson(setting, entry["lamp"][key]);
        if (!value) {
            throw Error(fmt::format("\"{}\": expected {}", key, describeValues(setting)));
        }
        // One file of views serves a scene's OBJ and its glTF, and only that has lights.
        if (key != "scene-light" || !scene.assembly.lights.empty()) {
            lamp.push_back({&setting, *value});
        }
    }
    return lamp;
}

NamedView viewFromJson(const nlohmann::json& entry, std::size_t number, const Scene& scene) {
    for (const char* key : {"name", "eye", "target", "sun-dir"}) {
        if (!entry.contains(key)) {
            throw Error(fmt::format("view {} has no \"{}\"", number, key));
        }
    }
    NamedView view{.name = entry.at("name").get<std::string>(),
                   .eye = viewTriple(entry, "eye"),
                   .target = viewTriple(entry, "target"),
                   .fov = entry.value("fov", NamedView{}.fov),
                   .sunDir = viewTriple(entry, "sun-dir"),
                   .lamp = lampOf(entry, scene)};
    if (view.eye == view.target || view.sunDir == glm::dvec3(0) || view.fov < 1 || view.fov > 170) {
        throw Error(
            fmt::format("\"{}\" needs an eye apart from its target, a sun-dir that is not zero, "
                        "and a fov from 1 to 170",
                        view.name));
    }
    return view;
}

std::vector<NamedView> readViewFile(const std::filesystem::path& file, const Scene& scene) {
    const std::string text = readText(file, maxViewFileBytes);
    try {
        const nlohmann::json document = nlohmann::json::parse(text);
        std::vector<NamedView> views;
        for (const nlohmann::json& entry : document.at("views")) {
            views.push_back(viewFromJson(entry, views.size() + 1, scene));
        }
        if (views.empty()) {
            throw Error("it lists no views");
        }
        return views;
    } catch (const std::exception& error) {
        throw Error(fmt::format("{}: {}; mend or remove the file", utf8FromPath(file), error.what()));
    }
}

std::filesystem::path viewFileOf(std::filesystem::path sceneFile) {
    return sceneFile.replace_extension(".views.json");
}

}  // namespace

bool hasStoredViews(const std::filesystem::path& sceneFile) {
    std::error_code ignored;
    return !sceneFile.empty() && std::filesystem::exists(viewFileOf(sceneFile), ignored);
}

std::vector<NamedView> sceneViews(const Scene& scene, const std::filesystem::path& sceneFile) {
    return hasStoredViews(sceneFile) ? readViewFile(viewFileOf(sceneFile), scene) : findViews(scene);
}

void completeSettings(Settings& settings, const NamedView& view) {
    // Where the given point is the view's other one, keep the view's direction instead.
    const glm::dvec3 gaze = view.target - view.eye;
    if (!settings.camera.eye) {
        settings.camera.eye = settings.camera.target == view.eye ? view.eye - gaze : view.eye;
    }
    if (!settings.camera.target) {
        settings.camera.target = settings.camera.eye == view.target ? view.target + gaze : view.target;
    }
    if (!settings.light.sunDir) {
        settings.light.sunDir = view.sunDir;
    }
}

}  // namespace penumbra
