#include "shadows/shader_settings.h"

#include <cctype>

#include <fmt/format.h>

#include "settings/setting_table.h"
#include "shadows/sample_patterns.h"

namespace penumbra {
namespace {

char upperCase(char letter) {
    return static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
}

std::string macroName(std::string_view key) {
    std::string name;
    for (const char letter : key) {
        name += letter == '-' ? '_' : upperCase(letter);
    }
    return name;
}

std::string uniformName(std::string_view key) {
    std::string name;
    for (std::size_t i = 0; i < key.size(); ++i) {
        if (key[i] != '-') {
            name += i > 0 && key[i - 1] == '-' ? upperCase(key[i]) : key[i];
        }
    }
    return name;
}

// Compiled in, so that an unrolled loop reads no memory for its offsets.
void definePattern(gl::Defines& defines, const std::string& use, Pattern pattern, int count) {
    static std::map<std::pair<Pattern, int>, std::vector<glm::vec2>> generated;
    std::vector<glm::vec2>& points = generated[{pattern, count}];
    if (points.empty()) {
        points = samplePattern(pattern, count);
    }
    std::string list;
    for (const glm::vec2 point : points) {
        list += fmt::format("{}vec2({:.5f}, {:.5f})", list.empty() ? "" : ", ", point.x, point.y);
    }
    defines[use + "_TAPS"] = std::to_string(points.size());
    defines[use + "_POINTS"] = "vec2[](" + list + ")";
}

}  // namespace

ShaderSettings shaderSettings(const Settings& settings) {
    ShaderSettings result;
    for (const Setting& setting : allSettings()) {
        const SettingValue value = setting.get(settings);
        if (setting.kind == SettingKind::Switch) {
            result.defines[macroName(setting.key)] = gl::flag(std::get<bool>(value));
        } else if (setting.kind == SettingKind::Integer) {
            result.defines[macroName(setting.key)] = std::to_string(std::get<int>(value));
            result.uniforms.push_back({uniformName(setting.key), std::get<int>(value)});
        } else if (setting.kind == SettingKind::Real) {
            result.uniforms.push_back(
                {uniformName(setting.key), static_cast<float>(std::get<double>(value))});
        }
        for (const std::string_view choice : setting.choices) {
            result.defines[macroName(setting.key) + '_' + macroName(choice)] =
                gl::flag(choice == std::get<std::string>(value));
        }
    }
    result.defines["MAP_IS_DEPTH"] = gl::flag(settings.map.format <= MapFormat::Depth32);
    definePattern(result.defines, "SEARCH", settings.technique.pattern, settings.technique.searchTaps);
    definePattern(result.defines, "FILTER", settings.technique.pattern, settings.technique.filterTaps);
    return result;
}

}  // namespace penumbra
