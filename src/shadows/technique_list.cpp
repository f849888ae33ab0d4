#include "shadows/technique_list.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "base/error.h"
#include "shadows/passes_json.h"
#include "shadows/techniques/techniques.h"

namespace penumbra {

std::span<const Technique> allTechniques() {
    static const std::vector<Technique> list{
        techniques::hard(),         techniques::pcf(),       techniques::pcss(),
        techniques::penumbraMask(), techniques::minFilter(), techniques::adaptive(),
        techniques::layered(),      techniques::traced(),    techniques::hybrid(),
        techniques::optimizedPcf(), techniques::gradient(),  techniques::vsm(),
        techniques::evsm(),         techniques::moments(),   techniques::marched(),
        techniques::custom(),       techniques::reference(),
    };
    return list;
}

const Technique* findTechnique(std::string_view name) {
    const std::span<const Technique> list = allTechniques();
    const auto found = std::ranges::find(list, name, &Technique::name);
    return found == list.end() ? nullptr : &*found;
}

const Technique& techniqueOf(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    if (technique == nullptr) {
        throw UsageError(
            fmt::format("there is no technique named '{}': see --help", settings.technique.name));
    }
    return *technique;
}

bool isRayTraced(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    return technique != nullptr && technique->tracedOnCpu;
}

bool runsExport(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    return technique != nullptr && technique->fromUser && !passesFileOf(settings.technique.shader).empty();
}

bool refines(const Settings& settings) {
    return settings.technique.refine && settingApplies(*findSetting("refine"), settings);
}

bool reusesLastFrame(const Settings& settings) {
    const auto applies = [&](std::string_view key) {
        return runsExport(settings) || settingApplies(*findSetting(key), settings);
    };
    return (settings.technique.checkerboard == Checkerboard::Temporal && applies("checkerboard")) ||
           (settings.technique.maskResolution == MaskResolution::Interleaved && applies("mask-resolution"));
}

std::string whyNotListed(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    if (technique == nullptr || !settings.light.list.isOn()) {
        return "";
    }
    if (technique->filtersMap) {
        return fmt::format(
            "{} filters a whole map of its own, so it cannot serve --lights. Choose another technique, such "
            "as layered",
            technique->name);
    }
    return settings.technique.maskResolution == MaskResolution::Interleaved &&
                   technique->uses("mask-resolution")
               ? "--mask-resolution interleaved keeps a history for one light, so it cannot serve --lights. "
                 "Choose half or quarter"
               : "";
}

PassList declarePasses(const Settings& settings) {
    const Technique& technique = techniqueOf(settings);
    if (const std::string why = whyNotListed(settings); !why.empty()) {
        throw UsageError(why);
    }
    Settings read = settings;
    for (const Setting& setting : allSettings()) {
        const bool idleUnderList =
            settings.light.list.isOn() && setting.matters != nullptr && !setting.matters(settings);
        if (setting.group >= SettingGroup::Technique && (idleUnderList || !technique.uses(setting.key))) {
            setting.set(read, setting.get({}));
        }
    }
    return withHost(technique.declare(read.technique), read);
}

std::string lightShapeNote(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    const bool hasRect =
        settings.light.list.isOn()
            ? std::ranges::count(settings.light.list.lights(), LightKind::Rect, &ListedLight::kind) > 0
            : settings.light.kind == LightKind::Rect;
    return technique != nullptr && technique->roundOnly && hasRect
               ? settings.technique.name + " cannot follow a rectangle's shape, and takes it for a disc"
               : "";
}

bool settingApplies(const Setting& setting, const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    if (technique == nullptr || (setting.matters != nullptr && !setting.matters(settings))) {
        return false;
    }
    if (setting.group < SettingGroup::Technique ||
        (setting.key == "rays" && settings.display.show == Show::Error)) {
        return true;
    }
    if (!runsExport(settings)) {
        return technique->uses(setting.key);
    }
    // An export's own settings are fixed in its files. What is left is what an engine decides.
    constexpr std::array<std::string_view, 5> ofEngine{"technique", "shader", "refine", "face-normals",
                                                       "back-faces"};
    return std::ranges::count(ofEngine, setting.key) > 0 ||
           (setting.group == SettingGroup::Map && setting.key != "map-format");
}

bool Technique::uses(std::string_view key) const {
    const SettingGroup group = findSetting(key)->group;
    const bool shared = (group == SettingGroup::Map && key != "share-atlas") || group == SettingGroup::Bias ||
                        key == "checkerboard" || key == "refine" || key == "early-out";
    return key == "technique" || std::ranges::count(reads, key) > 0 ||
           (shared && readsMap && std::ranges::count(ignores, key) == 0);
}

}  // namespace penumbra
