#include "shadows/own_engine.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/files.h"
#include "shadows/passes_json.h"
#include "shadows/technique_list.h"
#include "shadows/techniques/tint.h"

namespace penumbra {
namespace {

PassList readPasses(const std::filesystem::path& file, gl::Programs& programs) {
    const auto check = [file](const std::string& text) { parsePasses(text, file); };
    return parsePasses(programs.description(file, check), file).list;
}

// Those whose files begin with the prefix.
PassList exportedPasses(const Settings& settings, gl::Programs& programs, const std::string& prefix) {
    const LightKind kind = settings.light.kind;
    const bool listed = settings.light.list.isOn();
    const std::filesystem::path file =
        passesFileOf(settings.technique.shader).replace_filename(prefix + passesFileName);
    const std::filesystem::path ofKind = file.parent_path() / (prefix + filePrefixOf(kind) + passesFileName);
    std::error_code absent;
    PassList list = readPasses(listed && std::filesystem::exists(ofKind, absent) ? ofKind : file, programs);
    if (list.tints == prefix.empty()) {
        throw Error(
            fmt::format("{} must {}have \"tints\": true", utf8FromPath(file), list.tints ? "not " : ""));
    }
    const std::string folder = utf8FromPath(file.parent_path());
    const auto& kinds = findSetting("light")->choices;
    const std::string_view wanted = kinds.at(static_cast<std::size_t>(kind));
    if (listed && (list.light != kind || list.ofListedLamp != (kind != LightKind::Sun))) {
        throw Error(fmt::format(
            "{} holds no code for a {} light that is one of a list. Export it again with these --lights",
            folder, wanted));
    }
    if (!listed && list.ofListedLamp) {
        throw Error(fmt::format(
            "{} was exported for a list of lights. Give --lights, or export it again without", folder));
    }
    if (list.light != kind) {
        throw Error(
            fmt::format("{} was exported for --light {}, and holds no code for another. Use that light, or "
                        "export it again with --light {}",
                        folder, kinds.at(static_cast<std::size_t>(list.light)), wanted));
    }
    return list;
}

}  // namespace

PassList passesOf(const Settings& settings, gl::Programs& programs) {
    return runsExport(settings) ? exportedPasses(settings, programs, "") : declarePasses(settings);
}

PassList tintPassesOf(const Settings& settings, gl::Programs& programs) {
    std::error_code absent;
    const std::filesystem::path folder = passesFileOf(settings.technique.shader).parent_path();
    const bool exported =
        runsExport(settings) && exists(folder / (std::string(glassFilePrefix) + passesFileName), absent);
    return exported ? exportedPasses(settings, programs, glassFilePrefix) : declareTintPasses(settings);
}

gl::Defines conventionsOf(const Settings& settings, bool searchBounds, bool motionVectors) {
    const bool byDistance = !settings.map.isPlain() || settings.map.choice == CascadeChoice::Distance;
    return {{"DEPTH_ZERO_TO_ONE", "1"},
            {"REVERSED_Z", "1"},
            {"MAP_REVERSED_Z", "0"},
            {"Y_DOWN", "0"},
            {"MAP_IS_ARRAY", "0"},
            {"FACE_NORMALS", gl::flag(settings.technique.faceNormals)},
            {"PN_CASCADES_BY_DISTANCE", gl::flag(byDistance)},
            {"PN_SEARCH_BOUNDS", gl::flag(searchBounds)},
            {"PN_MOTION_VECTORS", gl::flag(motionVectors)},
            {"PN_WEBGPU", "0"},
            {"PN_MAP_IS_PACKED", "1"},
            {"PN_SHOW_PENUMBRA", "0"}};
}

}  // namespace penumbra
