#include "scene/gltf_types.h"

#include <cmath>
#include <limits>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/text.h"

namespace penumbra::gltf {
namespace {

using nlohmann::json;

// The parts of glTF 2.0 and its extensions that we read. A word is a type, or the name of one of these
// shapes.
// "*" stands for any key.
const json& gltfShapes() {
    static const json shapes = json::parse(R"({
    "textureInfo": {"index": "index", "texCoord": "index", "scale": "number", "strength": "number",
        "extensions": {"KHR_texture_transform":
        {"offset": ["number"], "rotation": "number", "scale": ["number"], "texCoord": "index"}}},
    "accessorsByName": {"*": "index"},
    "imageChoice": {"source": "index"},
    "root": {
        "asset": {"version": "text"},
        "extensionsRequired": ["text"],
        "scene": "index",
        "scenes": [{"nodes": ["index"]}],
        "nodes": [{"name": "text", "children": ["index"], "mesh": "index", "skin": "index", "camera": "index",
            "matrix": ["number"], "translation": ["number"], "rotation": ["number"], "scale": ["number"],
            "weights": ["number"], "extensions": {
                "KHR_lights_punctual": {"light": "index"},
                "KHR_node_visibility": {"visible": "boolean"},
                "EXT_mesh_gpu_instancing": {"attributes": "accessorsByName"}}}],
        "meshes": [{"name": "text", "weights": ["number"], "primitives": [{"attributes": "accessorsByName",
            "indices": "index", "material": "index", "mode": "index", "targets": ["accessorsByName"],
            "extensions": {
                "KHR_draco_mesh_compression": {"bufferView": "index", "attributes": "accessorsByName"}}}]}],
        "accessors": [{"bufferView": "index", "byteOffset": "size", "componentType": "index", "count": "size",
            "normalized": "boolean", "type": "text", "sparse": {"count": "index",
                "indices": {"bufferView": "index", "byteOffset": "size", "componentType": "index"},
                "values": {"bufferView": "index", "byteOffset": "size"}}}],
        "bufferViews": [{"buffer": "index", "byteOffset": "size", "byteLength": "size", "byteStride": "size",
            "extensions": {"EXT_meshopt_compression": {"buffer": "index", "byteOffset": "size",
                "byteLength": "size", "byteStride": "size", "count": "size", "mode": "text", "filter": "text"}}}],
        "buffers": [{"uri": "text", "byteLength": "size"}],
        "materials": [{"name": "text", "alphaMode": "alphaMode", "alphaCutoff": "number", "doubleSided": "boolean",
            "emissiveFactor": ["number"], "emissiveTexture": "textureInfo",
            "normalTexture": "textureInfo", "occlusionTexture": "textureInfo",
            "pbrMetallicRoughness": {"baseColorFactor": ["number"], "baseColorTexture": "textureInfo",
                "metallicFactor": "number", "roughnessFactor": "number", "metallicRoughnessTexture": "textureInfo"},
            "extensions": {
                "KHR_materials_emissive_strength": {"emissiveStrength": "number"},
                "KHR_materials_transmission": {"transmissionFactor": "number", "transmissionTexture": "textureInfo"},
                "KHR_materials_diffuse_transmission": {"diffuseTransmissionFactor": "number",
                    "diffuseTransmissionTexture": "textureInfo", "diffuseTransmissionColorFactor": ["number"],
                    "diffuseTransmissionColorTexture": "textureInfo"},
                "KHR_materials_pbrSpecularGlossiness": {"diffuseFactor": ["number"], "diffuseTexture": "textureInfo",
                    "glossinessFactor": "number"},
                "KHR_materials_specular": {"specularFactor": "number"}}}],
        "textures": [{"source": "index", "sampler": "index", "extensions": {"EXT_texture_webp": "imageChoice",
            "EXT_texture_avif": "imageChoice", "KHR_texture_basisu": "imageChoice", "MSFT_texture_dds": "imageChoice"}}],
        "samplers": [{"magFilter": "index", "minFilter": "index", "wrapS": "index", "wrapT": "index"}],
        "images": [{"name": "text", "uri": "text", "bufferView": "index"}],
        "skins": [{"name": "text", "joints": ["index"], "inverseBindMatrices": "index"}],
        "animations": [{"name": "text",
            "channels": [{"sampler": "index", "target": {"node": "index", "path": "text",
                "extensions": {"KHR_animation_pointer": {"pointer": "text"}}}}],
            "samplers": [{"input": "index", "output": "index", "interpolation": "text"}]}],
        "cameras": [{"name": "text", "type": "text",
            "perspective": {"yfov": "number", "aspectRatio": "number", "znear": "number", "zfar": "number"},
            "orthographic": {"xmag": "number", "ymag": "number", "znear": "number", "zfar": "number"}}],
        "extensions": {"KHR_lights_punctual": {"lights": [{"name": "text", "type": "text", "color": ["number"],
            "intensity": "number", "range": "number",
            "spot": {"innerConeAngle": "number", "outerConeAngle": "number"}}]}}
    }})");
    return shapes;
}

bool makeInteger(json& value, double least, double most) {
    if (!value.is_number()) {
        return false;
    }
    const auto number = value.get<double>();
    constexpr double largestExact = 9e15;
    if (value.is_number_float() && number == std::floor(number) && std::abs(number) < largestExact) {
        value =
            number < 0 ? json(static_cast<std::int64_t>(number)) : json(static_cast<std::uint64_t>(number));
    }
    return value.is_number_integer() && number >= least && number <= most;
}

// What the value should have been, or nothing if it is that. Its members are not looked at.
std::string_view unmetType(json& value, const json& shape) {
    if (shape.is_structured()) {
        return value.type() == shape.type() ? "" : shape.is_array() ? "a list" : "an object";
    }
    const auto& type = shape.get_ref<const std::string&>();
    if (type == "index") {
        // -1 is not in the specification, but several exporters write it for "none".
        return makeInteger(value, -1, std::numeric_limits<int>::max()) ? "" : "a whole number from 0";
    }
    if (type == "size") {
        return makeInteger(value, 0, std::numeric_limits<double>::max()) ? "" : "a whole number from 0";
    }
    if (type == "number") {
        return value.is_number() ? "" : "a number";
    }
    if (type == "boolean") {
        return value.is_boolean() ? "" : "true or false";
    }
    if (type == "alphaMode") {
        return value == "OPAQUE" || value == "MASK" || value == "BLEND" ? "" : "OPAQUE, MASK or BLEND";
    }
    return value.is_string() ? "" : "text";
}

class TypeChecker {
public:
    explicit TypeChecker(std::vector<std::string>& warnings) : warnings_(warnings) {}

    // Returns false if the value must go.
    bool check(json& value, const json& given) {  // NOLINT(misc-no-recursion): as deep as the shapes are
        const json& shape = resolved(given);
        if (const std::string_view wanted = unmetType(value, shape); !wanted.empty()) {
            warnings_.push_back(fmt::format("{} is {} where glTF has {}, so it is ignored", place_.substr(1),
                                            excerpt(value.dump()), wanted));
            return false;
        }
        if (shape.is_object()) {
            checkMembers(value, shape);
        }
        return !shape.is_array() || checkItems(value, shape.front());
    }

private:
    static const json& resolved(const json& shape) {
        const json& shapes = gltfShapes();
        const auto named =
            shape.is_string() ? shapes.find(shape.get_ref<const std::string&>()) : shapes.end();
        return named != shapes.end() ? *named : shape;
    }

    bool checkAt(const std::string& step, json& value, const json& shape) {  // NOLINT(misc-no-recursion)
        place_ += step;
        const bool kept = check(value, shape);
        place_.resize(place_.size() - step.size());
        return kept;
    }

    void checkMembers(json& object, const json& shape) {  // NOLINT(misc-no-recursion)
        for (auto member = object.begin(); member != object.end();) {
            const auto known = shape.find(shape.contains("*") ? std::string("*") : member.key());
            const bool kept = known == shape.end() || checkAt("." + excerpt(member.key()), *member, *known);
            member = kept ? std::next(member) : object.erase(member);
        }
    }

    // Other parts point into a list of objects, so those keep their places. Numbers stand or fall together.
    bool checkItems(json& list, const json& shape) {  // NOLINT(misc-no-recursion)
        for (std::size_t i = 0; i < list.size(); ++i) {
            if (checkAt(fmt::format("[{}]", i), list[i], shape)) {
                continue;
            }
            if (!resolved(shape).is_object()) {
                warnings_.back() += ", with the rest of its list";
                return false;
            }
            list[i] = json::object();
        }
        return true;
    }

    std::vector<std::string>& warnings_;
    std::string place_;
};

}  // namespace

void removeMistypedValues(json& root, std::vector<std::string>& warnings) {
    TypeChecker(warnings).check(root, gltfShapes().at("root"));
}

}  // namespace penumbra::gltf
