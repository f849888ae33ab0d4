#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "bindings.h"
#include "host/penumbra_listed_lamp.h"
#include "host/penumbra_ray_tree.h"
#include "settings/setting_json.h"
#include "shadows/passes_json.h"

namespace penumbra {
namespace {

using NameMaker = std::string (*)(std::string_view);

Json describeSize(const PassSize& size) {
    Json json{{"of", size.ofMap ? "map" : "screen"}, {"divisor", size.divisor.y}, {"round", "up"}};
    if (size.divisor.x != size.divisor.y) {
        json["widthDivisor"] = size.divisor.x;
    }
    return json;
}

Json describeDispatch(const ShadowPass& pass) {
    constexpr std::array kinds{"", "row", "column", "block", "listed pixel"};
    Json json{{"invocationForEach", kinds.at(static_cast<std::size_t>(pass.invocation))},
              {"groupSize", pass.group.x * pass.group.y}};
    if (pass.invocation == Invocation::Block) {
        json["groupShape"] = {pass.group.x, pass.group.y};
        json["block"] = {pass.block.x, pass.block.y};
    }
    if (!pass.outputs.empty()) {
        json["outputImageBinding"] = OUTPUT_IMAGE_UNIT;
    }
    if (pass.writesTileList) {
        json["tileList"] = {{"binding", TILE_LIST_BINDING}, {"access", "write"}, {"resetTo", emptyTileList}};
    } else if (pass.invocation == Invocation::ListedPixel) {
        json["tileList"] = {{"binding", TILE_LIST_BINDING}, {"access", "read"}, {"indirectOffset", 0}};
    }
    return json;
}

Json transition(std::string_view resource, std::string_view from, std::string_view to) {
    return {{"resource", resource}, {"from", from}, {"to", to}};
}

// The last pass before this one that writes the target.
const ShadowPass* lastWriter(const std::vector<const ShadowPass*>& order, const ShadowPass& pass,
                             const std::string& target) {
    const ShadowPass* writer = nullptr;
    for (auto earlier = order.begin(); earlier != order.end() && *earlier != &pass; ++earlier) {
        writer = std::ranges::count((*earlier)->outputs, target, &PassOutput::target) > 0 ? *earlier : writer;
    }
    return writer;
}

Json barriersBefore(const ShadowPass& pass, const PassList& list) {
    const std::vector<const ShadowPass*> order = &pass == &list.passes.back() ? list.all() : list.chosen();
    const auto stateAfter = [](const ShadowPass* writer) {
        return writer != nullptr && writer->isCompute() ? "image write" : "render target";
    };
    Json barriers = Json::array();
    for (const PassInput& input : pass.inputs) {
        if (!input.ofLastFrame) {
            barriers.push_back(
                transition(input.target, stateAfter(lastWriter(order, pass, input.target)), "shader read"));
        }
    }
    for (const PassOutput& output : pass.outputs) {
        if (const ShadowPass* writer = lastWriter(order, pass, output.target)) {
            barriers.push_back(transition(output.target, stateAfter(writer), stateAfter(&pass)));
        }
    }
    if (pass.invocation == Invocation::ListedPixel) {
        barriers.push_back(transition("tile list", "buffer write", "indirect arguments and shader read"));
    }
    if (&pass == order.front()) {
        barriers.push_back(transition("camera depth", "depth target", "shader read"));
        if (list.needs.drawn) {
            barriers.push_back(transition("shadow map", "depth target", "shader read"));
        }
        if (list.castsRays) {
            barriers.push_back(transition("ray tree", "copy destination", "shader read"));
        }
    }
    return barriers;
}

Json describePass(const ShadowPass& pass, const PassList& list, ShaderLanguage language,
                  NameMaker identifierOf) {
    Json json{{"name", pass.name},
              {"label", pass.label},
              {"file", fileOf(pass, language)},
              {"stage", pass.isCompute() ? "compute" : "fragment"},
              {"size", describeSize(pass.size)},
              {"inputs", Json::array()},
              {"outputs", Json::array()},
              {"barriers", barriersBefore(pass, list)}};
    for (const PassInput& input : pass.inputs) {
        json[input.ofLastFrame ? "historyInputs" : "inputs"].push_back(
            {{"name", input.texture},
             {"identifier", identifierOf(input.texture)},
             {"binding", input.binding},
             {"source", input.target},
             {"sampler", input.linear ? "linearClamp" : "pointClamp"}});
    }
    for (const PassOutput& output : pass.outputs) {
        json["outputs"].push_back({{"name", output.target},
                                   {"format", nameOf(output.format)},
                                   {"clear", nullptr},
                                   {"generateMips", output.withMips},
                                   {"history", output.withHistory}});
    }
    if (pass.isCompute()) {
        json["dispatch"] = describeDispatch(pass);
    }
    return json;
}

Json describeSharedResources(NameMaker identifierOf) {
    const auto input = [&](const char* name, const char* declared, int binding, const char* source,
                           const char* sampler) {
        return Json{{"name", name},
                    {"identifier", identifierOf(declared)},
                    {"binding", binding},
                    {"source", source},
                    {"sampler", sampler}};
    };
    Json json = Json::parse(R"({
        "constants": {"binding": 0, "type": "PenumbraConstants", "version": 2},
        "samplers": {
            "pointClamp": {"hlslRegister": 0, "filter": "nearest", "address": "clamp to edge"},
            "linearClamp": {"hlslRegister": 1, "filter": "linear",
                            "mipFilter": "linear if the target has mips, or else none", "address": "clamp to edge"},
            "compareClamp": {"hlslRegister": 2, "filter": "linear", "address": "clamp to edge",
                             "compare": "less or equal, or with MAP_REVERSED_Z greater or equal"}}})");
    json["sharedInputs"] = {
        input("cameraDepth", "cameraDepth", CAMERA_DEPTH_UNIT, "camera depth", "pointClamp"),
        input("faceNormals", "faceNormals", FACE_NORMALS_UNIT, "face normals, if FACE_NORMALS is 1",
              "pointClamp"),
        input("shadowMap", "shadowMap", SHADOW_MAP_UNIT, "shadow map", "pointClamp"),
        input("shadowCompare", "shadowMapCompare", SHADOW_MAP_COMPARE_UNIT, "shadow map", "compareClamp")};
    json["sharedInputs"][0]["clear"] = json["sharedInputs"][2]["clear"] = "far";
    json["optionalInputs"] = Json::array({input("searchBounds", "searchBounds", SEARCH_BOUNDS_UNIT,
                                                "search bounds, if PN_SEARCH_BOUNDS is 1", "linearClamp"),
                                          input("motionVectors", "motionVectors", MOTION_VECTORS_UNIT,
                                                "motion vectors, if PN_MOTION_VECTORS is 1", "pointClamp")});
    return json;
}

}  // namespace

std::string filePrefixOf(LightKind kind) {
    return fmt::format("{}-", findSetting("light")->choices.at(static_cast<std::size_t>(kind)));
}

std::string extensionOf(ShaderLanguage language) {
    return language == ShaderLanguage::Hlsl ? "hlsl" : "glsl";
}

std::string fileOf(const ShadowPass& pass, ShaderLanguage language) {
    return fmt::format("{}.{}.{}", pass.name, pass.isCompute() ? "comp" : "frag", extensionOf(language));
}

std::string formatPasses(const PassList& list, const Assignments& settings, ShaderLanguage language,
                         NameMaker identifierOf) {
    const MapNeeds& needs = list.needs;
    Json root{{"version", 1},
              {"technique", list.technique},
              {"language", extensionOf(language)},
              {"host", "host." + extensionOf(language)},
              {"light", findSetting("light")->choices.at(static_cast<std::size_t>(list.light))},
              {"heightLayers", needs.layered ? MAP_LAYERS : 1},
              {"map",
               {{"format", findSetting("map-format")->choices.at(static_cast<std::size_t>(needs.format))},
                {"levels", needs.secondLevel ? 2 : 1},
                {"holdsReceivers", needs.keepsGround},
                {"mayShareAtlas", needs.mayShareAtlas},
                {"searchScale", needs.spreadScale},
                {"fixedKernel", needs.kernelFraction}}}};
    root.update(describeSharedResources(identifierOf));
    if (list.tints) {
        root["tints"] = true;
    }
    if (list.ofListedLamp) {
        root["constants"]["type"] = "PenumbraListedConstants";
        root["listedLamp"] = {
            {"version", PENUMBRA_LISTED_LAMP_VERSION},
            {"tilePixels", PENUMBRA_LAMP_TILE_PIXELS},
            {"marginPixels", list.marginPixels},
            {"tiles",
             {{"identifier", identifierOf("lampTiles")}, {"binding", LAMP_TILES_UNIT}, {"format", "R32UI"}}}};
    }
    if (list.castsRays) {
        root["map"]["drawn"] = needs.drawn;
        root["rayTree"] = {{"version", PENUMBRA_RAY_TREE_VERSION},
                           {"identifier", identifierOf("rayTree")},
                           {"binding", RAY_TREE_UNIT},
                           {"format", "RGBA32UI"}};
    }
    for (const ShadowPass& pass : list.passes) {
        root["passes"].push_back(describePass(pass, list, language, identifierOf));
    }
    for (const ShadowPass& pass : list.preferred) {
        root["passes"].back()["preferred"].push_back(describePass(pass, list, language, identifierOf));
    }
    for (const Assignment& assignment : settings) {
        root["settings"][std::string(assignment.setting->key)] = valueToJson(assignment.value);
    }
    return jsonText(root, 2) + "\n";
}

}  // namespace penumbra
