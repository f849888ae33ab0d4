#include "export/export_readme.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/files.h"
#include "base/text.h"
#include "export/conditions.h"
#include "settings/setting_text.h"
#include "shadows/passes_json.h"
#include "shadows/technique_list.h"

namespace penumbra::exporting {
namespace {

std::string sizeText(const PassSize& size) {
    const char* whole = size.ofMap ? "The atlas" : "The screen";
    if (size.divisor.x != size.divisor.y) {
        return fmt::format("{}, at 1/{} of its width", whole, size.divisor.x);
    }
    return size.divisor.x > 1 ? fmt::format("{} / {}", whole, size.divisor.x) : whole;
}

std::string launchText(const ShadowPass& pass) {
    switch (pass.invocation) {
        case Invocation::Row:
            return fmt::format("One group for each {} rows", pass.group.x);
        case Invocation::Column:
            return fmt::format("One group for each {} columns", pass.group.x);
        case Invocation::Block:
            return fmt::format("One group for each {}x{} pixels", pass.group.x * pass.block.x,
                               pass.group.y * pass.block.y);
        case Invocation::ListedPixel:
            return "Indirect, from the tile list";
        case Invocation::Fragment:
            break;
    }
    return "A triangle";
}

std::string passTable(const std::vector<ShadowPass>& passes, ShaderLanguage language) {
    Lines rows{"| File | Launch | Size | Also reads | Writes | What to expect |",
               "|---|---|---|---|---|---|"};
    for (const ShadowPass& pass : passes) {
        Lines inputs;
        for (const PassInput& input : pass.inputs) {
            inputs.push_back(fmt::format("{}`{}` at {}{}", input.ofLastFrame ? "the last frame's " : "",
                                         input.target, input.binding, input.linear ? " (linear)" : ""));
        }
        Lines outputs;
        for (const PassOutput& output : pass.outputs) {
            outputs.push_back(fmt::format("`{}` {}{}", output.target, nameOf(output.format),
                                          output.withMips ? ", and then its mips" : ""));
        }
        if (pass.writesTileList) {
            outputs.emplace_back("The tile list");
        }
        rows.push_back(fmt::format("| `{}` | {} | {} | {} | {} | {} |", fileOf(pass, language),
                                   launchText(pass), sizeText(pass.size), fmt::join(inputs, ", "),
                                   fmt::join(outputs, ", "), pass.looks));
    }
    return fmt::format("{}", fmt::join(rows, "\n"));
}

// The flags that make this export again. A user's file goes by its name, since its folder is their own
// affair.
std::string flagsOf(const Settings& settings, ShaderLanguage language) {
    Lines flags{fmt::format("--technique {} --language {}", settings.technique.name, extensionOf(language))};
    if (const LightList& list = settings.light.list; list.isOn()) {
        flags.push_back("--lights " +
                        (list.isUnsaved() ? "FILE.json"
                                          : printable(utf8FromPath(pathFromUtf8(list.source()).filename()))));
    }
    for (const Setting& setting : allSettings()) {
        const bool decides =
            setting.key == "light" || (setting.group >= SettingGroup::Technique &&
                                       setting.key != "technique" && setting.key != "refine");
        if (decides && settingApplies(setting, settings) && setting.get(settings) != setting.get({})) {
            const std::string value = formatValue(setting.get(settings));
            flags.push_back(fmt::format("--{} {}", setting.key,
                                        setting.kind == SettingKind::File
                                            ? printable(utf8FromPath(pathFromUtf8(value).filename()))
                                            : value));
        }
    }
    return fmt::format("{}", fmt::join(flags, " "));
}

template <typename Predicate>
std::string anyPass(const PassList& list, Predicate holds) {
    return gl::flag(std::ranges::any_of(list.all(), [&](const ShadowPass* pass) { return holds(*pass); }));
}

}  // namespace

std::string writeReadme(const PassList& list, const Settings& settings, ShaderLanguage language,
                        const std::filesystem::path& shaderFolder, bool withGlass) {
    const Technique& technique = techniqueOf(settings);
    constexpr std::array lights{"the sun", "a spot light", "a spherical lamp", "a rectangular lamp"};
    constexpr std::array lampKinds{"None", "Spot", "Sphere", "Rectangle"};
    constexpr std::array lampFields{"", "its `position`, `forward`, `radius` and `coneDegrees`",
                                    "its `position` and `radius`",
                                    "its `position`, `forward`, `right`, `width` and `height`"};
    const auto light = static_cast<std::size_t>(list.light);
    gl::Defines values = list.defines;
    values.insert({{"HLSL", gl::flag(language == ShaderLanguage::Hlsl)},
                   {"USERS_SHADER", gl::flag(technique.fromUser)},
                   {"HOLDS_RECEIVERS", gl::flag(list.needs.keepsGround)},
                   {"FILTERS_MAP", anyPass(list, [](const ShadowPass& pass) { return pass.size.ofMap; })},
                   {"COMPUTE", anyPass(list, [](const ShadowPass& pass) { return pass.isCompute(); })},
                   {"HISTORY", anyPass(list,
                                       [](const ShadowPass& pass) {
                                           return std::ranges::any_of(pass.inputs, &PassInput::ofLastFrame);
                                       })},
                   {"RAYS", gl::flag(list.castsRays)},
                   {"GLASS", gl::flag(withGlass)},
                   {"MANY_LIGHTS", gl::flag(settings.light.list.isOn())},
                   {"margin", std::to_string(list.marginPixels)},
                   {"MAP", gl::flag(list.needs.drawn)},
                   {"PREFERRED", gl::flag(!list.preferred.empty())},
                   {"label", std::string(technique.label)},
                   {"name", std::string(technique.name)},
                   {"summary", std::string(technique.summary)},
                   {"light", lights.at(light)},
                   {"lampKind", lampKinds.at(light)},
                   {"lampFields", lampFields.at(light)},
                   {"mapSize", std::to_string(settings.map.size)},
                   {"extension", extensionOf(language)},
                   {"flags", flagsOf(settings, language) + (withGlass ? " --glass-shadows on" : "")},
                   {"passes", passTable(list.passes, language)},
                   {"preferred", passTable(list.preferred, language)}});
    const Lines lines = splitLines(readText(
        shaderFolder / (list.tints ? "techniques/tint" : "host") / "README.md.in", std::size_t{1} << 20));
    return fillIn(joinLines(settleConditions(lines, values)), values);
}

}  // namespace penumbra::exporting
