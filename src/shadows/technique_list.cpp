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

bool settingApplies(const Setting& setting, const Settings& settings) {
    const Technique* technique = findTechnique(settings.technique.name);
    if (technique == nullptr || (setting.matters != nullptr && !setting.matters(settings))) {
        return false;
    }
    if (setting.group < SettingGroup::Technique || setting.key == "technique" ||
        std::ranges::find(technique->reads, setting.key) != technique->reads.end()) {
        return true;
    }
    if (setting.key == "rays") {
        return settings.display.show == Show::Error;
    }
    const bool shared = setting.group == SettingGroup::Map || setting.group == SettingGroup::Bias ||
                        setting.key == "checkerboard" || setting.key == "refine" ||
                        setting.key == "early-out";
    return shared && technique->draw != nullptr &&
           std::ranges::find(technique->ignores, setting.key) == technique->ignores.end();
}

}  // namespace penumbra
