#include "views/view_files.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "settings/setting_json.h"

namespace penumbra {
namespace {

constexpr std::size_t maxViewFileBytes = 1 << 20;
constexpr std::size_t maxWalkFileBytes = 64 << 20;
constexpr int walkVersion = 1;

glm::dvec3 viewTriple(const Json& view, const char* key) {
    const Json& value = view.at(key);
    const auto usable = [](const Json& x) { return x.is_number() && std::abs(x.get<double>()) < 1e18; };
    if (!value.is_array() || value.size() != 3 || !std::all_of(value.begin(), value.end(), usable)) {
        throw Error(fmt::format("\"{}\" must be three numbers", key));
    }
    return {value[0].get<double>(), value[1].get<double>(), value[2].get<double>()};
}

Assignments lampOf(const Json& entry, const std::filesystem::path& file) {
    Assignments lamp;
    for (const Setting& setting : allSettings()) {
        const std::string key(setting.key);
        if (setting.group != SettingGroup::Light || key == "sun-dir" || !entry.contains("lamp") ||
            !entry["lamp"].contains(key)) {
            continue;
        }
        const std::optional<SettingValue> value =
            valueFromJson(setting, entry["lamp"][key], file.parent_path());
        if (!value) {
            throw Error(fmt::format("\"{}\": expected {}", key, describeValues(setting)));
        }
        lamp.push_back({&setting, *value});
    }
    return lamp;
}

NamedView viewFromJson(const Json& entry, std::size_t number, const std::filesystem::path& file) {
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
                   .lamp = lampOf(entry, file)};
    if (view.eye == view.target || view.sunDir == glm::dvec3(0) || view.fov < 1 || view.fov > 170) {
        throw Error(
            fmt::format("\"{}\" needs an eye apart from its target, a sun-dir that is not zero, "
                        "and a fov from 1 to 170",
                        view.name));
    }
    return view;
}

std::vector<std::string> unknownKeysOf(const Json& document) {
    std::vector<std::string> found;
    const auto check = [&](const Json& object, const std::string& place,
                           const std::vector<std::string_view>& known) {
        if (!object.is_object()) {
            found.push_back(fmt::format("{} is not an object, so it is ignored.", place));
            return;
        }
        for (const auto& entry : object.items()) {
            if (std::ranges::count(known, entry.key()) == 0) {
                found.push_back(fmt::format("{} has the unknown key \"{}\", which is ignored.{}", place,
                                            excerpt(entry.key()), suggestion(entry.key(), known)));
            }
        }
    };
    std::vector<std::string_view> lampKeys;
    for (const Setting& setting : allSettings()) {
        if (setting.group == SettingGroup::Light && setting.key != "sun-dir") {
            lampKeys.push_back(setting.key);
        }
    }
    check(document, "the file", {"views"});
    std::size_t index = 0;
    for (const Json& view : document.at("views")) {
        const std::string place = fmt::format("views[{}]", index++);
        check(view, place, {"name", "eye", "target", "sun-dir", "fov", "lamp"});
        if (view.contains("lamp")) {
            check(view["lamp"], place + ".lamp", lampKeys);
        }
    }
    return found;
}

Json lampToJson(const Assignments& lamp) {
    Json json = Json::object();
    for (const Assignment& each : lamp) {
        json[std::string(each.setting->key)] = valueToJson(each.value);
    }
    return json;
}

Walk::Key keyFromJson(const Json& entry) {
    for (const char* field : {"time", "eye", "target"}) {
        if (!entry.contains(field)) {
            throw Error(fmt::format("it has no \"{}\"", field));
        }
    }
    constexpr double latestTime = 1e7;
    if (const Json& time = entry["time"]; !time.is_number() || time < 0 || time > latestTime) {
        throw Error(R"("time" must be a number of seconds, from 0)");
    }
    Walk::Key key{entry["time"].get<double>(), viewTriple(entry, "eye"), viewTriple(entry, "target")};
    if (key.eye == key.target) {
        throw Error("its eye and its target are the same point");
    }
    if (entry.contains("fov")) {
        const Setting& fov = *findSetting("fov");
        const std::optional<SettingValue> value = valueFromJson(fov, entry["fov"]);
        if (!value) {
            throw Error(fmt::format(R"("fov": expected {})", describeValues(fov)));
        }
        key.fov = std::get<double>(*value);
    }
    return key;
}

Walk walkFromJson(const Json& document) {
    if (!document.contains("version") || !document.contains("keys") || !document["keys"].is_array()) {
        throw Error(
            R"(it is no walk. A walk is {"version": 1, "keys": [...]}, and K records one in the window)");
    }
    if (document["version"] != walkVersion) {
        throw Error(fmt::format("it is a version {} walk, and this Penumbra reads version {}",
                                jsonText(document["version"]), walkVersion));
    }
    Walk walk;
    for (const Json& entry : document["keys"]) {
        try {
            const Walk::Key key = keyFromJson(entry);
            if (!walk.keys.empty() && key.seconds <= walk.duration()) {
                throw Error("its time must be later than that of the key before");
            }
            walk.keys.push_back(key);
        } catch (const Error& error) {
            throw Error(fmt::format("key {}: {}", walk.keys.size() + 1, error.what()));
        }
    }
    if (walk.keys.size() < 2) {
        throw Error(fmt::format("a walk needs at least two keys, and this has {}", walk.keys.size()));
    }
    return walk;
}

}  // namespace

std::vector<NamedView> readViewFile(const std::filesystem::path& file, const Scene& scene,
                                    std::vector<std::string>* warnings) {
    const std::string text = readText(file, maxViewFileBytes);
    try {
        const Json document = parseJson(text);
        std::vector<NamedView> views;
        for (const Json& entry : document.at("views")) {
            views.push_back(viewFromJson(entry, views.size() + 1, file));
            // One file of views serves a scene's OBJ and its glTF, and only that has lights.
            std::erase_if(views.back().lamp, [&](const Assignment& each) {
                const bool ofScene =
                    each.setting->key == "scene-light" || each.value == SettingValue(LightList::ofScene());
                return ofScene && scene.assembly.lights.empty();
            });
        }
        if (views.empty()) {
            throw Error("it lists no views");
        }
        constexpr std::size_t mostWarnings = 10;
        const std::vector<std::string> unknown = unknownKeysOf(document);
        for (std::size_t i = 0; warnings != nullptr && i < std::min(unknown.size(), mostWarnings); ++i) {
            warnings->push_back(fmt::format("{}: {}", printable(utf8FromPath(file.filename())), unknown[i]));
        }
        return views;
    } catch (const std::exception& error) {
        throw Error(fmt::format("{}: {}; mend or remove the file", utf8FromPath(file), error.what()));
    }
}

void appendToViewFile(const std::filesystem::path& file, const NamedView& view) {
    Json entry = {{"name", view.name},
                  {"eye", valueToJson(view.eye)},
                  {"target", valueToJson(view.target)},
                  {"fov", view.fov},
                  {"sun-dir", valueToJson(view.sunDir)}};
    if (!view.lamp.empty()) {
        entry["lamp"] = lampToJson(view.lamp);
    }
    Json document = Json::object();
    try {
        if (std::filesystem::exists(file)) {
            document = parseJson(readText(file, maxViewFileBytes));
        }
        document["views"].push_back(entry);
        std::filesystem::create_directories(file.parent_path());
    } catch (const std::exception& error) {
        throw Error(fmt::format("cannot add a view to {}: {}", utf8FromPath(file), error.what()));
    }
    writeAtomically(file, jsonText(document, 2) + '\n');
}

NamedView viewOfSettings(std::string name, const Settings& settings) {
    NamedView view{std::move(name), settings.camera.eye.value(), settings.camera.target.value(),
                   settings.camera.fov, settings.light.sunDir.value()};
    for (const Setting& setting : allSettings()) {
        const bool ofLamp = setting.group == SettingGroup::Light && !setting.key.starts_with("sun-") &&
                            (setting.matters == nullptr || setting.matters(settings));
        if (ofLamp && setting.get(settings) != setting.get({})) {
            view.lamp.push_back({&setting, setting.get(settings)});
        }
    }
    return view;
}

RecordedWalk readWalkFile(const std::filesystem::path& file) {
    const std::string text = readText(file, maxWalkFileBytes);
    try {
        if (trimmed(text).empty()) {
            throw Error("it is empty. K records a walk in the window");
        }
        const Json document = parseJson(text);
        RecordedWalk recorded{.walk = walkFromJson(document), .lamp = lampOf(document, file)};
        if (document.contains("sun-dir")) {
            recorded.sunDir = viewTriple(document, "sun-dir");
        }
        if (recorded.sunDir == glm::dvec3(0)) {
            throw Error(R"("sun-dir" must not be zero)");
        }
        return recorded;
    } catch (const std::exception& error) {
        throw Error(fmt::format("{}: {}", utf8FromPath(file), error.what()));
    }
}

// Laid out here, so that each key has one line.
void writeWalkFile(const std::filesystem::path& file, const RecordedWalk& recorded) {
    std::string text = fmt::format("{{\n  \"version\": {},\n", walkVersion);
    if (recorded.sunDir) {
        text += fmt::format("  \"sun-dir\": {},\n", jsonText(valueToJson(*recorded.sunDir)));
    }
    if (!recorded.lamp.empty()) {
        text += fmt::format("  \"lamp\": {},\n", jsonText(lampToJson(recorded.lamp)));
    }
    std::vector<std::string> keys;
    for (const Walk::Key& key : recorded.walk.keys) {
        keys.push_back(jsonText({{"time", key.seconds},
                                 {"eye", valueToJson(key.eye)},
                                 {"target", valueToJson(key.target)},
                                 {"fov", key.fov}}));
    }
    writeAtomically(file,
                    fmt::format("{}  \"keys\": [\n    {}\n  ]\n}}\n", text, fmt::join(keys, ",\n    ")));
}

}  // namespace penumbra
