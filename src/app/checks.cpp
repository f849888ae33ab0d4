#include "app/checks.h"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "app/console.h"
#include "app/placed_walk.h"
#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "shadows/technique_list.h"
#include "views/view_files.h"

namespace penumbra {
namespace {

bool holdsSceneOrShader(const std::filesystem::path& file) {
    constexpr std::array endings{".mtl", ".bin", ".views.json", ".walk.json", ".lights.json", ".glsl"};
    const std::string name = lowerCase(utf8FromPath(file.filename()));
    std::error_code absent;
    return is_regular_file(file, absent) &&
           (looksLikeScene(name) ||
            std::ranges::any_of(endings, [&](const char* ending) { return name.ends_with(ending); }));
}

std::string whyIdle(const Setting& setting, std::span<const Settings> pictures) {
    if (setting.key == "rays") {
        return "unless a reference is traced, as for an error figure";
    }
    if (setting.matters != nullptr && !pictures.empty()) {
        Settings otherwise = pictures.front();
        const bool listed = otherwise.light.list.isOn();
        otherwise.light.list = listed ? LightList() : LightList(std::vector<ListedLight>());
        if (!setting.matters(pictures.front()) && setting.matters(otherwise) &&
            (listed || otherwise.light.kind == LightKind::Sun)) {
            return listed ? "under --lights" : "without --lights";
        }
    }
    if (setting.group == SettingGroup::Light) {
        return "on this kind of light; --light chooses another";
    }
    return fmt::format("on {} with these settings",
                       pictures.size() == 1 ? pictures.front().technique.name : "any case");
}

bool isAmong(const std::filesystem::path& file, const std::vector<std::filesystem::path>& others) {
    return !file.empty() && std::ranges::any_of(others, [&](const std::filesystem::path& other) {
        std::error_code absent;
        return (is_regular_file(other, absent) && equivalent(other, file, absent)) ||
               absolute(other).lexically_normal() == absolute(file).lexically_normal();
    });
}

}  // namespace

bool looksLikeScene(const std::string& name) {
    const std::string lower = lowerCase(name);
    return lower.ends_with(".obj") || lower.ends_with(".gltf") || lower.ends_with(".glb");
}

bool needsReference(const Settings& settings) {
    return isRayTraced(settings) || settings.display.show == Show::Error;
}

void checkPaths(const Launch& launch) {
    std::error_code failure;
    if (!std::filesystem::is_directory(launch.shaderDirectory / "host", failure)) {
        throw Error(
            fmt::format("{} does not hold Penumbra's shaders: give --shader-dir a copy of its shaders folder",
                        utf8FromPath(launch.shaderDirectory)));
    }
    if (!launch.walk.empty() && launch.walk != automaticWalkName) {
        readWalkFile(pathFromUtf8(launch.walk));
    }
    if (!launch.dumpShaders.empty()) {
        std::filesystem::create_directories(launch.dumpShaders, failure);
        if (failure) {
            throw Error(fmt::format("cannot make the folder {}: {}. Give --dump-shaders another",
                                    utf8FromPath(launch.dumpShaders), failure.message()));
        }
        requireWritable(launch.dumpShaders / "shader.glsl");
    }
}

void checkOutputs(const std::vector<std::filesystem::path>& outputs,
                  std::vector<std::filesystem::path> inputs) {
    for (const std::filesystem::path& output : outputs) {
        if (output.empty()) {
            continue;
        }
        if (isAmong(output, inputs)) {
            throw UsageError(
                fmt::format("{} is named twice, and would be overwritten: give each output a file of its own",
                            utf8FromPath(output)));
        }
        // As in `bench --report scene.glb`, where the report's name was forgotten.
        if (holdsSceneOrShader(output)) {
            throw UsageError(
                fmt::format("{} belongs to a scene or a shader, and would be overwritten: give the output a "
                            "name of its own",
                            utf8FromPath(output)));
        }
        inputs.push_back(output);
        requireWritable(output);
    }
}

void checkSparesScene(const std::vector<std::filesystem::path>& outputs, const Scene& scene) {
    for (const std::filesystem::path& output : outputs) {
        if (isAmong(output, scene.namedFiles)) {
            throw UsageError(
                fmt::format("{} is one of the scene's textures or other files, and would be overwritten: "
                            "give the output another name",
                            utf8FromPath(output)));
        }
    }
}

void checkSettings(const Settings& settings) {
    if (settings.camera.eye && settings.camera.eye == settings.camera.target) {
        throw UsageError("--eye and --target are the same point: move one of them");
    }
    if (const std::string why = whyNotListed(settings); !why.empty()) {
        throw UsageError(why);
    }
    if (techniqueOf(settings).fromUser && !runsExport(settings)) {
        if (settings.technique.shader.empty()) {
            throw UsageError("the technique custom needs your GLSL file: add --shader FILE.glsl");
        }
        readText(pathFromUtf8(settings.technique.shader), std::size_t{16} << 20);
    }
}

void warnOfLightShape(std::span<const Settings> pictures) {
    std::set<std::string> said{""};
    for (const Settings& settings : pictures) {
        if (const std::string note = lightShapeNote(settings); said.insert(note).second) {
            printWarning(note);
        }
    }
}

void warnOfIdleSettings(const Assignments& given, std::span<const Settings> pictures, bool scored,
                        bool namesView) {
    for (const Setting& setting : allSettings()) {
        const auto applies = [&](const Settings& settings) {
            // An unplaced spot light stands toward the sun.
            const bool placesSpot = setting.key == "sun-dir" && settings.light.kind == LightKind::Spot &&
                                    !settings.light.position;
            const bool countsRays = setting.key == "rays" && (scored || needsReference(settings));
            // A view or a scene's light may yet change the light's kind.
            const bool mayBeLamp = setting.group == SettingGroup::Light && !assigns(given, "light") &&
                                   (namesView || !settings.light.sceneLight.empty());
            return placesSpot || mayBeLamp || countsRays || setting.key == "technique" ||
                   settingApplies(setting, settings);
        };
        if (assigns(given, setting.key) && std::ranges::none_of(pictures, applies)) {
            const std::string flag = setting.spotKey.empty()
                                         ? std::string(setting.key)
                                         : fmt::format("{} (--{})", setting.key, setting.spotKey);
            printWarning(fmt::format("--{} has no effect {}", flag, whyIdle(setting, pictures)));
        }
    }
}

}  // namespace penumbra
