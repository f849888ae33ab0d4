#include "shadows/technique_list.h"

#include <algorithm>

#include "shadows/techniques/techniques.h"

namespace penumbra {

std::span<const Technique> allTechniques() {
    static const std::vector<Technique> list{
        techniques::hard(),
        techniques::pcf(),
        techniques::pcss(),
        techniques::penumbraMask(),
        techniques::minFilter(),
        techniques::adaptive(),
        techniques::layered(),
        techniques::optimizedPcf(),
        techniques::gradient(),
        techniques::vsm(),
        techniques::evsm(),
        techniques::moments(),
        techniques::marched(),
        techniques::custom(),
        {.name = "reference",
         .label = "Reference",
         .summary = "The truth: shadow rays traced on the CPU with Embree, with no shadow map.",
         .reads = {"rays"}},
    };
    return list;
}

const Technique* findTechnique(std::string_view name) {
    const std::span<const Technique> list = allTechniques();
    const auto found = std::ranges::find(list, name, &Technique::name);
    return found == list.end() ? nullptr : &*found;
}

std::string lightShapeNote(const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    return technique != nullptr && technique->roundOnly && settings.light.kind == LightKind::Rect
               ? settings.technique.name + " cannot follow a rectangle's shape, and takes it for a disc"
               : "";
}

bool settingApplies(const Setting& setting, const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    if (technique == nullptr || (setting.matters != nullptr && !setting.matters(settings))) {
        return false;
    }
    return setting.group < SettingGroup::Technique || technique->uses(setting.key) ||
           (setting.key == "rays" && settings.display.show == Show::Error);
}

bool Technique::uses(std::string_view key) const {
    const SettingGroup group = findSetting(key)->group;
    const bool shared = (group == SettingGroup::Map && key != "share-atlas") || group == SettingGroup::Bias ||
                        key == "checkerboard" || key == "refine" || key == "early-out";
    return key == "technique" || std::ranges::count(reads, key) > 0 ||
           (shared && draw != nullptr && std::ranges::count(ignores, key) == 0);
}

}  // namespace penumbra
