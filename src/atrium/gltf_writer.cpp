#include "atrium/gltf_writer.h"

#include <span>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/bounds.h"
#include "base/files.h"

namespace penumbra::atrium {
namespace {

using Document = nlohmann::json;

constexpr int floatComponents = 5126;
constexpr int indexComponents = 5125;
constexpr int keyCount = 361;

Document arrayOf(glm::vec3 vector) {
    return {vector.x, vector.y, vector.z};
}

class GltfWriter {
public:
    explicit GltfWriter(const Model& model) {
        for (int finish = 0; finish < static_cast<int>(Finish::Count); ++finish) {
            addMaterial(recipeOf(static_cast<Finish>(finish)));
        }
        const std::size_t court = addRoot("atrium", model, glm::vec3(0));
        std::vector<float> times(keyCount);
        for (int key = 0; key < keyCount; ++key) {
            times[key] = clipSeconds * static_cast<float>(key) / (keyCount - 1);
        }
        const std::size_t input = addAccessor(times, "SCALAR");
        json_["accessors"][input].update({{"min", {0}}, {"max", {clipSeconds}}});
        json_["animations"][0]["name"] = "court";
        for (const Mover& mover : model.movers) {
            addMover(mover, times, input);
        }
        // Last, so that the lantern which swings is light 1.
        addLamps(model, court, glm::vec3(0));
    }

    void write(const std::filesystem::path& file) {
        const std::filesystem::path buffer = std::filesystem::path(file).replace_extension(".bin");
        json_["buffers"][0] = {{"uri", utf8FromPath(buffer.filename())}, {"byteLength", bytes_.size()}};
        writeAtomically(buffer, bytes_);
        writeAtomically(file, json_.dump(1));
    }

private:
    std::size_t append(const char* list, Document entry) {
        json_[list].push_back(std::move(entry));
        return json_[list].size() - 1;
    }

    template <typename Element>
    std::size_t addAccessor(const std::vector<Element>& elements, const char* type,
                            int components = floatComponents) {
        const std::size_t size = std::span(elements).size_bytes();
        const std::size_t view =
            append("bufferViews", {{"buffer", 0}, {"byteOffset", bytes_.size()}, {"byteLength", size}});
        bytes_.append(reinterpret_cast<const char*>(elements.data()), size);
        return append("accessors", {{"bufferView", view},
                                    {"componentType", components},
                                    {"count", elements.size()},
                                    {"type", type}});
    }

    void addMaterial(const FinishRecipe& recipe) {
        Document surface{{"metallicFactor", recipe.metalness}, {"roughnessFactor", recipe.roughness}};
        if (recipe.pixels == 0) {
            const glm::vec3 color = recipe.plainColor();
            surface["baseColorFactor"] = {color.r, color.g, color.b, 1};
        } else {
            const std::size_t image = append("images", {{"uri", fmt::format("{}.png", recipe.name)}});
            surface["baseColorTexture"]["index"] = append("textures", {{"source", image}});
        }
        const std::size_t material = append("materials", {{"name", recipe.name},
                                                          {"pbrMetallicRoughness", surface},
                                                          {"doubleSided", true},
                                                          {"alphaMode", recipe.cutOut ? "MASK" : "OPAQUE"}});
        if (recipe.glass) {
            json_["materials"][material]["extensions"]["KHR_materials_transmission"]["transmissionFactor"] =
                1;
        }
        if (recipe.translucency > 0) {
            json_["materials"][material]["extensions"]["KHR_materials_diffuse_transmission"] = {
                {"diffuseTransmissionFactor", recipe.translucency},
                {"diffuseTransmissionColorTexture", surface["baseColorTexture"]}};
        }
    }

    Document primitiveOf(const Model::Part& part, glm::vec3 pivot) {
        std::vector<glm::vec3> positions;
        std::vector<glm::vec3> normals;
        std::vector<glm::vec2> uvs;
        Bounds bounds;
        for (const Corner& corner : part.corners) {
            bounds.add(positions.emplace_back(corner.position - pivot));
            normals.push_back(corner.normal);
            uvs.emplace_back(corner.uv.x, 1 - corner.uv.y);
        }
        std::vector<int> indices;
        for (const glm::ivec3 triangle : part.triangles) {
            indices.insert(indices.end(), {triangle.x, triangle.y, triangle.z});
        }
        const std::size_t position = addAccessor(positions, "VEC3");
        json_["accessors"][position].update({{"min", arrayOf(bounds.min)}, {"max", arrayOf(bounds.max)}});
        return {{"attributes",
                 {{"POSITION", position},
                  {"NORMAL", addAccessor(normals, "VEC3")},
                  {"TEXCOORD_0", addAccessor(uvs, "VEC2")}}},
                {"indices", addAccessor(indices, "SCALAR", indexComponents)}};
    }

    std::size_t addRoot(const std::string& name, const Model& model, glm::vec3 pivot) {
        Document primitives;
        for (const auto& [finish, part] : model.parts()) {
            primitives.push_back(primitiveOf(part, pivot));
            primitives.back()["material"] = static_cast<int>(finish);
        }
        const std::size_t mesh = append("meshes", {{"primitives", primitives}});
        const std::size_t node =
            append("nodes", {{"name", name}, {"mesh", mesh}, {"translation", arrayOf(pivot)}});
        json_["scenes"][0]["nodes"].push_back(node);
        return node;
    }

    void addMover(const Mover& mover, const std::vector<float>& times, std::size_t input) {
        const std::size_t node = addRoot(mover.name, mover.model, mover.pivot);
        std::vector<glm::vec3> translations;
        std::vector<glm::vec4> rotations;
        for (const float time : times) {
            const auto [offset, rotation] = mover.motion(time);
            translations.push_back(mover.pivot + offset);
            rotations.emplace_back(rotation.x, rotation.y, rotation.z, rotation.w);
        }
        for (const auto& [path, output] : {std::pair("translation", addAccessor(translations, "VEC3")),
                                           std::pair("rotation", addAccessor(rotations, "VEC4"))}) {
            Document& clip = json_["animations"][0];
            clip["channels"].push_back(
                {{"sampler", clip["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
            clip["samplers"].push_back({{"input", input}, {"output", output}});
        }
        addLamps(mover.model, node, mover.pivot);
    }

    void addLamps(const Model& model, std::size_t parent, glm::vec3 pivot) {
        for (const Lamp& lamp : model.lamps) {
            Document light{{"name", lamp.name},
                           {"type", lamp.type},
                           {"color", arrayOf(lamp.color)},
                           {"intensity", lamp.intensity}};
            if (lamp.range > 0) {
                light.update({{"range", lamp.range}, {"extras", {{"radius", lamp.radius}}}});
            }
            Document& lights = json_["extensions"]["KHR_lights_punctual"]["lights"];
            lights.push_back(light);
            const glm::quat aim = glm::quatLookAt(lamp.toward, {0, 1, 0});
            Document node{{"translation", arrayOf(lamp.position - pivot)},
                          {"rotation", {aim.x, aim.y, aim.z, aim.w}}};
            node["extensions"]["KHR_lights_punctual"]["light"] = lights.size() - 1;
            const std::size_t child = append("nodes", node);
            json_["nodes"][parent]["children"].push_back(child);
        }
    }

    Document json_{
        {"asset", {{"version", "2.0"}, {"generator", "Penumbra"}}},
        {"extensionsUsed",
         {"KHR_lights_punctual", "KHR_materials_transmission", "KHR_materials_diffuse_transmission"}},
        {"scene", 0}};
    std::string bytes_;
};

}  // namespace

void writeGltf(const Model& model, const std::filesystem::path& file) {
    GltfWriter(model).write(file);
}

}  // namespace penumbra::atrium
