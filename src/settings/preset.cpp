#include "settings/preset.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/files.h"
#include "settings/setting_json.h"

namespace penumbra {
namespace {

// Reads one file's JSON, and knows where in it each complaint belongs.
class PresetReader {
public:
    PresetReader(std::string_view text, std::string_view source, std::span<const std::string_view> techniques)
        : text_(text), source_(source), techniques_(techniques) {}

    Preset read() {
        const Json root = parse();
        checkVersion(root);
        for (const auto& [key, value] : root.items()) {
            readEntry(key, value);
        }
        return std::move(preset_);
    }

private:
    Json parse() const {
        try {
            return parseJson(text_);
        } catch (const Error& error) {
            throw Error(fmt::format("{}: {}", source_, error.what()));
        }
    }

    void checkVersion(const Json& root) const {
        if (!root.is_object() || !root.contains("version")) {
            throw Error(fmt::format(R"({}: no "version". A preset is {{"version": {}, "settings": {{...}}}})",
                                    source_, presetVersion));
        }
        const Json& version = root["version"];
        require(version.is_number_integer() && version >= 1, "version", "a whole number from 1", version);
        if (version > presetVersion) {
            throw Error(
                fmt::format("{}: this is a version {} preset, and this Penumbra reads up to version {}: "
                            "update Penumbra",
                            placeOf("version"), jsonText(version), presetVersion));
        }
    }

    void readEntry(const std::string& key, const Json& value) {
        if (key == "name" || key == "description") {
            require(value.is_string(), key, "a string", value);
            (key == "name" ? preset_.name : preset_.description) = value.get<std::string>();
        } else if (key == "rival") {
            require(value.is_boolean(), key, "true or false", value);
            preset_.rival = value.get<bool>();
        } else if (key == "settings") {
            require(value.is_object(), key, "an object", value);
            for (const auto& item : value.items()) {
                readSetting(item.key(), item.value());
            }
        } else if (findSetting(key) != nullptr) {
            warnUnknown(key, R"( It belongs inside "settings".)");
        } else if (key != "version") {
            const std::vector<std::string_view> keys{"name", "description", "rival", "settings"};
            warnUnknown(key, suggestion(key, keys));
        }
    }

    void readSetting(const std::string& key, const Json& json) {
        const Setting* setting = findSetting(key);
        if (setting == nullptr) {
            warnUnknown(key, suggestion(key, settingKeys()));
            return;
        }
        std::optional<SettingValue> value;
        try {
            value = valueFromJson(*setting, json, pathFromUtf8(source_).parent_path());
        } catch (const Error& error) {
            throw Error(fmt::format("{}: {}", placeOf(key), error.what()));
        }
        if (!value) {
            refuse(key, setting->kind == SettingKind::Switch ? "true or false" : describeValues(*setting),
                   json);
        }
        if (key == "technique" && std::ranges::count(techniques_, std::get<std::string>(*value)) == 0) {
            refuse(key, fmt::format("one of {}", fmt::join(techniques_, ", ")), json);
        }
        preset_.values.push_back({setting, *value});
    }

    void warnUnknown(const std::string& key, std::string_view advice) {
        preset_.warnings.push_back(
            fmt::format("{}: unknown key {} is ignored.{}", placeOf(key), jsonText(key), advice));
    }

    void require(bool met, const std::string& key, std::string_view expected, const Json& found) const {
        if (!met) {
            refuse(key, expected, found);
        }
    }

    [[noreturn]] void refuse(const std::string& key, std::string_view expected, const Json& found) const {
        throw Error(
            fmt::format("{}: \"{}\": expected {}, not {:.60}", placeOf(key), key, expected, jsonText(found)));
    }

    // The parser keeps no positions, so look for the key: its text in quotes, and then a colon.
    std::string placeOf(const std::string& key) const {
        const std::string quoted = jsonText(key);
        for (std::size_t at = text_.rfind(quoted); at != std::string_view::npos && at > 0;
             at = text_.rfind(quoted, at - 1)) {
            const std::size_t next = text_.find_first_not_of(" \t\r\n", at + quoted.size());
            if (next != std::string_view::npos && text_[next] == ':') {
                return fmt::format("{}:{}", source_, 1 + std::ranges::count(text_.substr(0, at), '\n'));
            }
        }
        return std::string(source_);
    }

    std::string_view text_;
    std::string_view source_;
    std::span<const std::string_view> techniques_;
    Preset preset_;
};

// Laid out here, because the library would give each coordinate a line of its own.
std::string presetText(const Json& values, std::string_view name, std::string_view description) {
    std::vector<std::string> lines;
    for (const auto& item : values.items()) {
        lines.push_back(fmt::format("    \"{}\": {}", item.key(), jsonText(item.value())));
    }
    return fmt::format(
        "{{\n  \"version\": {},\n  \"name\": {},\n  \"description\": {},\n  \"settings\": {{\n{}\n  }}\n}}\n",
        presetVersion, jsonText(name), jsonText(description), fmt::join(lines, ",\n"));
}

}  // namespace

Preset parsePreset(std::string_view json, std::string_view source,
                   std::span<const std::string_view> techniques) {
    return PresetReader(json, source, techniques).read();
}

std::string formatPreset(const Settings& settings, std::string_view name, std::string_view description) {
    return presetText(settingsToJson(settings), name, description);
}

std::string formatPreset(const Assignments& values, std::string_view name, std::string_view description) {
    Json json = Json::object();
    for (const Assignment& each : values) {
        json[std::string(each.setting->key)] = valueToJson(each.value);
    }
    return presetText(json, name, description);
}

void savePreset(const std::filesystem::path& file, const Settings& settings, std::string_view description) {
    // A relative path would be read from the preset's folder, not from the working directory.
    Settings saved = settings;
    if (!saved.technique.shader.empty()) {
        saved.technique.shader =
            utf8FromPath(std::filesystem::absolute(pathFromUtf8(saved.technique.shader)));
    }
    writeAtomically(file, formatPreset(saved, utf8FromPath(file.stem()), description));
}

}  // namespace penumbra
