#include "scene/gltf_model.h"

#include <algorithm>
#include <array>
#include <regex>
#include <utility>

#include <fmt/format.h>

#include "base/error.h"
#include "base/text.h"
#include "scene/gltf_compression.h"
#include "scene/gltf_resources.h"
#include "scene/gltf_types.h"

namespace penumbra::gltf {
namespace {

// These two explain a failure better than its symptom would.
void requireKnownFormat(nlohmann::json& root) {
    constexpr std::array known{"KHR_texture_transform", "KHR_mesh_quantization", "EXT_mesh_gpu_instancing",
                               "KHR_lights_punctual",   "KHR_node_visibility",   "KHR_animation_pointer",
                               "KHR_xmp_json_ld",       dracoExtension,          meshoptExtension};
    for (const nlohmann::json& entry : root["extensionsRequired"]) {
        const auto name = entry.get<std::string>();
        // The material extensions change only how a surface shines.
        if (std::ranges::count(known, name) + std::ranges::count(imageExtensions, name) == 0 &&
            !name.starts_with("KHR_materials_")) {
            throw Error(fmt::format(
                "it requires the extension {}, which Penumbra lacks; export it without that", excerpt(name)));
        }
    }
    if (const auto version = root.value("/asset/version"_json_pointer, "2.0"); !version.starts_with("2.")) {
        throw Error(fmt::format("it is glTF {}; convert it to glTF 2.0", excerpt(version)));
    }
}

// KHR_animation_pointer can name the same things as an ordinary channel. Any other target is left with no
// node.
void giveChannelANode(nlohmann::json& target) {
    static const std::regex ofNode("/nodes/([0-9]{1,9})/(translation|rotation|scale|weights)");
    const std::string pointer = target.value("/extensions/KHR_animation_pointer/pointer"_json_pointer, "");
    if (std::smatch match; pointer.size() < 64 && std::regex_match(pointer, match, ofNode)) {
        target = {{"node", std::stoi(match[1])}, {"path", match[2].str()}};
    }
    target.emplace("node", -1);
}

// tinygltf demands a buffer view of all indices, and of no attribute, so they pass through it as one.
constexpr const char* indicesAsAttribute = "_PENUMBRA_INDICES";

// Supplies what the specification leaves optional and tinygltf does not.
void addWhatTinygltfDemands(nlohmann::json& root) {
    for (nlohmann::json& skin : root["skins"]) {
        skin.emplace("inverseBindMatrices", -1);
    }
    for (nlohmann::json& animation : root["animations"]) {
        for (nlohmann::json& channel : animation["channels"]) {
            if (channel.contains("target")) {
                giveChannelANode(channel["target"]);
            }
        }
    }
    for (nlohmann::json& mesh : root["meshes"]) {
        for (nlohmann::json& primitive : mesh["primitives"]) {
            if (primitive.contains("indices")) {
                primitive["attributes"][indicesAsAttribute] = primitive["indices"];
                primitive.erase("indices");
            }
        }
    }
}

void restoreIndices(tinygltf::Model& model) {
    for (tinygltf::Mesh& mesh : model.meshes) {
        for (tinygltf::Primitive& primitive : mesh.primitives) {
            if (const auto indices = primitive.attributes.extract(indicesAsAttribute)) {
                primitive.indices = indices.mapped();
            }
        }
    }
}

tinygltf::Model parseWithTinygltf(nlohmann::json root, std::vector<std::string>& warnings) {
    addWhatTinygltfDemands(root);
    const std::string text = std::exchange(root, nullptr).dump();
    tinygltf::Model model;
    std::string errors;
    std::string remarks;
    const bool parsed = tinygltf::TinyGLTF().LoadASCIIFromString(&model, &errors, &remarks, text.data(),
                                                                 static_cast<unsigned>(text.size()), "");
    std::string complaint(trimmed(errors.substr(0, std::min<std::size_t>(errors.find('\n'), 400))));
    complaint.resize(complaint.find_last_not_of('.') + 1);
    if (!parsed) {
        failAsDamaged(complaint.empty() ? "it is not valid glTF" : complaint);
    }
    if (!complaint.empty()) {
        warnings.push_back("a part of it is skipped: " + complaint);
    }
    restoreIndices(model);
    return model;
}

tinygltf::Model readModel(const std::filesystem::path& file, std::string_view bytes, LoadReport& report) {
    Container container = openContainer(bytes);
    removeMistypedValues(container.root, report.warnings);
    requireKnownFormat(container.root);
    Resources resources(container, file.parent_path());
    tinygltf::Model model = parseWithTinygltf(std::move(container.root), report.warnings);
    resources.addTo(model, report);
    return model;
}

}  // namespace

tinygltf::Model parseModel(const std::filesystem::path& file, std::string bytes, LoadReport& report) {
    tinygltf::Model model = readModel(file, std::exchange(bytes, {}), report);
    decodeMeshoptViews(model);
    decodeDracoPrimitives(model);
    return model;
}

void failAsDamaged(std::string_view cause) {
    throw Error(fmt::format("{}; copy or export the file again", cause));
}

void failAsMissing(std::string_view what, int index) {
    failAsDamaged(fmt::format("it points to {} {}, which does not exist", what, index));
}

void within(std::string_view what, std::size_t index, std::string_view name,
            const std::function<void()>& read) {
    try {
        read();
    } catch (const Error& error) {
        throw Error(fmt::format("{} {}{}: {}", what, index,
                                name.empty() ? "" : fmt::format(" \"{}\"", excerpt(name)), error.what()));
    }
}

std::string_view viewBytes(const tinygltf::Model& model, int bufferView) {
    const tinygltf::BufferView& view = element(model.bufferViews, bufferView, "buffer view");
    const std::vector<unsigned char>& buffer = element(model.buffers, view.buffer, "buffer").data;
    if (view.byteOffset > buffer.size() || view.byteLength > buffer.size() - view.byteOffset) {
        failAsDamaged(fmt::format("buffer view {} runs past the end of its buffer", bufferView));
    }
    return {reinterpret_cast<const char*>(buffer.data()) + view.byteOffset, view.byteLength};
}

const tinygltf::Value& member(const tinygltf::Value& object, const std::string& name) {
    static const tinygltf::Value null;
    return object.Has(name) ? object.Get(name) : null;
}

const tinygltf::Value& extension(const tinygltf::ExtensionMap& extensions, std::string_view name) {
    static const tinygltf::Value null;
    const auto found = extensions.find(std::string(name));
    return found == extensions.end() ? null : found->second;
}

double numberOr(const tinygltf::Value& value, double fallback) {
    return value.IsNumber() ? value.GetNumberAsDouble() : fallback;
}

int indexOr(const tinygltf::Value& value, int fallback) {
    return value.IsInt() ? value.GetNumberAsInt() : fallback;
}

}  // namespace penumbra::gltf
