#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "bindings.h"
#include "host/penumbra_listed_lamp.h"
#include "host/penumbra_ray_tree.h"
#include "settings/setting_json.h"
#include "shadows/passes_json.h"

namespace penumbra {
namespace {

// OpenGL promises each shader stage this many textures.
constexpr int lastBinding = 15;
constexpr std::size_t mostPasses = 32;
constexpr std::size_t mostOutputs = 4;

// A value, and where in the file it is. Each way of reading it throws Error if it is of another kind.
class JsonPlace {
public:
    JsonPlace(const Json& value, std::string place) : value_(value), place_(std::move(place)) {}

    [[noreturn]] void refuse(std::string_view why) const {
        throw Error(fmt::format("{} {}", place_.empty() ? "it" : place_, why));
    }
    bool has(const char* key) const { return value_.is_object() && value_.contains(key); }
    const Json& json() const { return value_; }

    JsonPlace operator[](const char* key) const {
        if (!has(key)) {
            refuse(fmt::format("has no \"{}\"", key));
        }
        return {value_[key], place_.empty() ? key : fmt::format("{}.{}", place_, key)};
    }
    std::vector<JsonPlace> items(std::size_t least, std::size_t most) const {
        if (!value_.is_array() || value_.size() < least || value_.size() > most) {
            refuse(fmt::format("must be a list of {} to {} items", least, most));
        }
        std::vector<JsonPlace> list;
        for (const Json& item : value_) {
            list.emplace_back(item, fmt::format("{}[{}]", place_, list.size()));
        }
        return list;
    }
    std::string text() const {
        if (!value_.is_string() || value_.get<std::string>().empty()) {
            refuse("must be a name");
        }
        return printable(value_.get<std::string>());
    }
    bool isOn(const char* key) const {
        if (has(key) && !value_[key].is_boolean()) {
            (*this)[key].refuse("must be true or false");
        }
        return has(key) && value_[key].get<bool>();
    }
    template <typename Number>
    Number number(Number least, Number most) const {
        constexpr bool whole = std::is_integral_v<Number>;
        if (!(whole ? value_.is_number_integer() : value_.is_number()) || value_.get<double>() < least ||
            value_.get<double>() > most) {
            refuse(fmt::format("must be a {}number from {} to {}", whole ? "whole " : "", least, most));
        }
        return value_.get<Number>();
    }
    glm::ivec2 pair(int most) const {
        const std::vector<JsonPlace> both = items(2, 2);
        return {both[0].number(1, most), both[1].number(1, most)};
    }
    template <typename Choice = int>
    Choice oneOf(const std::vector<std::string_view>& names) const {
        const auto found = std::ranges::find(names, value_.is_string() ? value_.get<std::string>() : "?");
        if (found == names.end()) {
            refuse(fmt::format("must be one of: {}", fmt::join(names, ", ")));
        }
        return static_cast<Choice>(found - names.begin());
    }

private:
    const Json& value_;
    std::string place_;
};

PassSize readSize(const JsonPlace& size) {
    constexpr int largestDivisor = 1024;
    const int divisor = size["divisor"].number(1, largestDivisor);
    return {{size.has("widthDivisor") ? size["widthDivisor"].number(1, largestDivisor) : divisor, divisor},
            size["of"].oneOf({"screen", "map"}) == 1};
}

PassOutput readOutput(const JsonPlace& output) {
    std::vector<std::string_view> formats;
    for (int format = 0; format <= static_cast<int>(TargetFormat::Rgba32ui); ++format) {
        formats.push_back(nameOf(static_cast<TargetFormat>(format)));
    }
    return {output["name"].text(), output["format"].oneOf<TargetFormat>(formats), output.isOn("generateMips"),
            output.isOn("history")};
}

void readDispatch(const JsonPlace& dispatch, ShadowPass& pass) {
    constexpr int largestGroup = 1024;
    pass.invocation = static_cast<Invocation>(
        1 + dispatch["invocationForEach"].oneOf({"row", "column", "block", "listed pixel"}));
    pass.group = {dispatch["groupSize"].number(1, largestGroup), 1};
    if (pass.invocation == Invocation::Block) {
        pass.group = dispatch["groupShape"].pair(largestGroup);
        pass.block = dispatch["block"].pair(largestGroup);
    }
    if (!pass.outputs.empty()) {
        dispatch["outputImageBinding"].number(OUTPUT_IMAGE_UNIT, OUTPUT_IMAGE_UNIT);
    }
    pass.writesTileList =
        dispatch.has("tileList") && dispatch["tileList"]["access"].oneOf({"read", "write"}) == 1;
}

ShadowPass readPass(const JsonPlace& described, const std::filesystem::path& folder) {
    ShadowPass pass{.name = described["name"].text(),
                    .label = described[described.has("label") ? "label" : "name"].text(),
                    .size = readSize(described["size"]),
                    .file = folder / pathFromUtf8(described["file"].text())};
    for (const bool ofLastFrame : {false, true}) {
        const char* key = ofLastFrame ? "historyInputs" : "inputs";
        for (const JsonPlace& input :
             described.has(key) ? described[key].items(0, lastBinding) : std::vector<JsonPlace>()) {
            pass.inputs.push_back({.target = input["source"].text(),
                                   .linear = input["sampler"].oneOf({"pointClamp", "linearClamp"}) == 1,
                                   .ofLastFrame = ofLastFrame,
                                   .binding = input["binding"].number(SEARCH_BOUNDS_UNIT + 1, lastBinding)});
        }
    }
    const bool compute = described["stage"].oneOf({"fragment", "compute"}) == 1;
    for (const JsonPlace& output : described["outputs"].items(compute ? 0 : 1, compute ? 1 : mostOutputs)) {
        pass.outputs.push_back(readOutput(output));
    }
    if (compute) {
        readDispatch(described["dispatch"], pass);
    }
    return pass;
}

// Each pass must find what it reads, and the passes must agree on what each target is.
void checkFlow(const PassList& list, const std::vector<const ShadowPass*>& order) {
    std::set<std::string, std::less<>> written;
    if (list.tints) {
        written.emplace(givenTarget);
    }
    bool listed = false;
    for (const ShadowPass* pass : order) {
        const auto refuse = [&](std::string_view why, const std::string& target) {
            throw Error(fmt::format("the pass {} {}", pass->name, fmt::format(fmt::runtime(why), target)));
        };
        for (const PassInput& input : pass->inputs) {
            if (input.ofLastFrame) {
                if (list.writerOf(input.target) == nullptr || !list.outputNamed(input.target).withHistory) {
                    refuse("reads the last frame's {}, but no output of that name has \"history\": true",
                           input.target);
                }
            } else if (!written.contains(input.target)) {
                refuse("reads {}, which no earlier pass writes", input.target);
            } else if (std::ranges::count(pass->outputs, input.target, &PassOutput::target) > 0) {
                refuse("both reads and writes {}", input.target);
            }
        }
        for (const PassOutput& output : pass->outputs) {
            if (list.writerOf(output.target)->size != pass->size ||
                list.outputNamed(output.target).format != output.format) {
                refuse("gives {} another size or format than an earlier pass does", output.target);
            }
            written.insert(output.target);
        }
        if (pass->invocation == Invocation::ListedPixel && !listed) {
            refuse("runs over the {}, which no earlier pass writes", "tile list");
        }
        listed = listed || pass->writesTileList;
    }
    const ShadowPass& last = *order.back();
    if (last.outputs.size() != 1 || last.outputs.front().target != maskTarget || last.size != PassSize() ||
        holdsIntegers(last.outputs.front().format)) {
        throw Error(fmt::format(
            "the last pass, {}, must write just the target \"mask\", at the screen's size", last.name));
    }
}

void checkRunsOverTiles(const PassList& list) {
    for (const ShadowPass* pass : list.all()) {
        const glm::ivec2 groupPixels = pass->group * pass->block;
        const bool fillsTiles =
            pass->invocation == Invocation::Block && pass->size == PassSize() &&
            (groupPixels == glm::ivec2(TILE_GROUP) || groupPixels == glm::ivec2(LAMP_TILE_PIXELS));
        if (pass->size.ofMap ||
            (pass->isCompute() && !fillsTiles && pass->invocation != Invocation::ListedPixel)) {
            throw Error(
                fmt::format("the pass {} cannot run over a listed lamp's tiles. It must be over the screen, "
                            "and a work group must stand for {} or {} pixels square",
                            pass->name, TILE_GROUP, LAMP_TILE_PIXELS));
        }
    }
}

MapNeeds readNeeds(const JsonPlace& root) {
    const JsonPlace map = root["map"];
    return {.spreadScale = map["searchScale"].number(1.0F, 16.0F),
            .kernelFraction = map["fixedKernel"].number(0.0F, 1.0F),
            .keepsGround = map.isOn("holdsReceivers"),
            .mayShareAtlas = map.isOn("mayShareAtlas"),
            .layered = root["heightLayers"].number(1, MAP_LAYERS) > 1,
            .secondLevel = map["levels"].number(1, 2) == 2,
            .format = map["format"].oneOf<MapFormat>(findSetting("map-format")->choices),
            .drawn = !map.has("drawn") || map.isOn("drawn")};
}

// A key that this release does not know is a later one's.
Assignments readSettings(const JsonPlace& recorded) {
    Assignments settings;
    for (const Setting& setting : allSettings()) {
        const std::string key(setting.key);
        if (setting.group < SettingGroup::Technique || key == "technique" || key == "shader" ||
            !recorded.has(key.c_str())) {
            continue;
        }
        const std::optional<SettingValue> value = valueFromJson(setting, recorded[key.c_str()].json());
        if (!value) {
            recorded[key.c_str()].refuse("must be " + describeValues(setting));
        }
        settings.push_back({&setting, *value});
    }
    return settings;
}

ExportedPasses readRoot(const JsonPlace& root, const std::filesystem::path& folder) {
    if (root["version"].number(1, 1000) > 1) {
        throw Error("a later Penumbra wrote it; update this one");
    }
    if (root["language"].oneOf({"glsl", "hlsl"}) == 1) {
        throw Error("Penumbra runs only GLSL exports. Export it again with --language glsl");
    }
    if (!root["constants"].has("version")) {
        throw Error(
            "this export has the first release's host, which runs in examples/minimal but not in Penumbra. "
            "Export it again, to another folder");
    }
    root["constants"]["version"].number(2, 2);
    PassList list{.technique = root["technique"].text(),
                  .light = root["light"].oneOf<LightKind>(findSetting("light")->choices),
                  .needs = readNeeds(root),
                  .castsRays = root.has("rayTree"),
                  .ofListedLamp = root.has("listedLamp"),
                  .tints = root.isOn("tints")};
    if (list.castsRays) {
        root["rayTree"]["version"].number(PENUMBRA_RAY_TREE_VERSION, PENUMBRA_RAY_TREE_VERSION);
    }
    const std::vector<JsonPlace> passes = root["passes"].items(1, mostPasses);
    for (const JsonPlace& pass : passes) {
        list.passes.push_back(readPass(pass, folder));
    }
    if (list.passes.back().isCompute()) {
        passes.back().refuse("is the last, and so must be a fragment pass");
    }
    checkFlow(list, list.all());
    if (passes.back().has("preferred")) {
        for (const JsonPlace& pass : passes.back()["preferred"].items(0, mostPasses)) {
            list.preferred.push_back(readPass(pass, folder));
        }
        checkFlow(list, list.chosen());
    }
    if (list.ofListedLamp) {
        root["listedLamp"]["version"].number(PENUMBRA_LISTED_LAMP_VERSION, PENUMBRA_LISTED_LAMP_VERSION);
        list.marginPixels = root["listedLamp"]["marginPixels"].number(0, LAMP_TILE_PIXELS);
        checkRunsOverTiles(list);
    }
    return {list, root.has("settings") ? readSettings(root["settings"]) : Assignments()};
}

}  // namespace

ExportedPasses parsePasses(const std::string& text, const std::filesystem::path& file) {
    try {
        const Json root = parseJson(text);
        return readRoot({root, ""}, file.parent_path());
    } catch (const Error& error) {
        throw Error(fmt::format("{}: {}", utf8FromPath(file), error.what()));
    }
}

std::filesystem::path passesFileOf(const std::string& shader) {
    std::error_code unreadable;
    const std::filesystem::path path = std::filesystem::absolute(pathFromUtf8(shader), unreadable);
    if (!shader.empty() && std::filesystem::is_directory(path, unreadable)) {
        return (path / passesFileName).lexically_normal();
    }
    return path.filename() == passesFileName ? path : std::filesystem::path();
}

}  // namespace penumbra
