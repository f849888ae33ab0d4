#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "scene/gltf_accessor.h"
#include "scene/gltf_materials.h"
#include "scene/gltf_nodes.h"
#include "scene/scene_file.h"

namespace penumbra {
namespace gltf {
namespace {

// Three indices into the primitive's attributes for each triangle, with strips and fans unrolled.
std::vector<std::uint32_t> triangleList(const tinygltf::Model& model, const tinygltf::Primitive& primitive) {
    std::optional<Accessor> indices;
    if (primitive.indices >= 0) {
        indices.emplace(model, primitive.indices, 1);
    }
    std::vector<std::uint32_t> list(3 * triangleCount(model, primitive));
    for (std::size_t i = 0; i < list.size(); ++i) {
        const std::size_t triangle = i / 3;
        const std::size_t corner = i % 3;
        std::size_t place = i;
        if (primitive.mode == TINYGLTF_MODE_TRIANGLE_STRIP) {
            place = triangle + (triangle % 2 == 0 ? corner : 2 - corner);
        } else if (primitive.mode == TINYGLTF_MODE_TRIANGLE_FAN) {
            place = corner == 0 ? 0 : triangle + corner;
        }
        const double index = indices ? indices->at(place).x : static_cast<double>(place);
        if (!(index >= 0 && index <= Corner::none)) {
            failAsDamaged(
                fmt::format("the index {} in accessor {} is out of range", index, primitive.indices));
        }
        list[i] = static_cast<std::uint32_t>(index);
    }
    return list;
}

// Returns the vertices that the list uses, and makes it point into those. Many primitives may share one
// large accessor.
std::vector<std::uint32_t> compactIndices(std::vector<std::uint32_t>& list) {
    std::vector<std::uint32_t> used = list;
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    if (used.back() >= used.size()) {
        for (std::uint32_t& index : list) {
            index = static_cast<std::uint32_t>(std::ranges::lower_bound(used, index) - used.begin());
        }
    }
    return used;
}

// A primitive in its mesh's own space, read once for all its instances.
struct Surface {
    std::vector<std::uint32_t> indices;
    std::vector<glm::dvec3> positions;
    std::vector<glm::dvec3> normals;  // this and the next two may be empty
    std::vector<glm::vec2> uvs;
    std::vector<Rgba8> colors;
    std::uint32_t material = 0;
};

Surface readSurface(const tinygltf::Model& model, const tinygltf::Primitive& primitive,
                    const MaterialUse& material) {
    Surface surface{.indices = triangleList(model, primitive), .material = material.index};
    const std::vector<std::uint32_t> used = compactIndices(surface.indices);
    const auto read = [&](const std::string& name, int components, auto& values, auto convert) {
        if (const auto found = primitive.attributes.find(name); found != primitive.attributes.end()) {
            const Accessor accessor(model, found->second, components);
            for (const std::uint32_t index : used) {
                values.emplace_back(convert(accessor.at(index)));
            }
        }
    };
    read("POSITION", 3, surface.positions, std::identity());
    read("NORMAL", 3, surface.normals, std::identity());
    read(fmt::format("TEXCOORD_{}", material.uvSet), 2, surface.uvs,
         [&](glm::dvec4 uv) { return material.uvTransform * glm::dvec3(uv.x, uv.y, 1); });
    read("COLOR_0", 3, surface.colors, [](glm::dvec4 color) {
        const glm::dvec3 finite =
            std::isfinite(color.r + color.g + color.b) ? glm::dvec3(color) : glm::dvec3(1);
        return Rgba8(glm::round(255.0 * glm::clamp(finite, 0.0, 1.0)), 255);
    });
    return surface;
}

// `firstUv` is where the surface's texture coordinates are in the draft; all instances share them.
void addInstance(const Surface& surface, const glm::dmat4& worldFromMesh, std::size_t firstUv,
                 SceneDraft& draft) {
    const std::size_t firstPosition = draft.positions.size();
    const std::size_t firstNormal = draft.normals.size();
    for (const glm::dvec3& position : surface.positions) {
        draft.positions.emplace_back(worldFromMesh * glm::dvec4(position, 1));
    }
    if (!surface.colors.empty()) {
        draft.colors.resize(firstPosition, Rgba8(255));
        draft.colors.insert(draft.colors.end(), surface.colors.begin(), surface.colors.end());
    }
    // The cofactor matrix turns normals as the inverse transpose does, and exists for a flattened node too.
    const glm::dmat3 axes(worldFromMesh);
    const glm::dmat3 cofactors(glm::cross(axes[1], axes[2]), glm::cross(axes[2], axes[0]),
                               glm::cross(axes[0], axes[1]));
    const bool mirrored = glm::determinant(axes) < 0;
    for (const glm::dvec3& normal : surface.normals) {
        draft.normals.emplace_back(glm::normalize(cofactors * (mirrored ? -normal : normal)));
    }
    const auto corner = [&](std::size_t i) {
        const auto from = [&](std::size_t first) {
            return static_cast<std::uint32_t>(first + surface.indices[i]);
        };
        return Corner{.position = from(firstPosition),
                      .uv = surface.uvs.empty() ? Corner::none : from(firstUv),
                      .normal = surface.normals.empty() ? Corner::none : from(firstNormal)};
    };
    for (std::size_t i = 0; i < surface.indices.size(); i += 3) {
        draft.triangles.push_back(
            {{corner(i), corner(i + (mirrored ? 2 : 1)), corner(i + (mirrored ? 1 : 2))}, surface.material});
    }
}

void addMesh(const tinygltf::Model& model, const tinygltf::Mesh& mesh,
             const std::vector<glm::dmat4>& instances, Materials& materials, SceneDraft& draft) {
    for (const tinygltf::Primitive& primitive : mesh.primitives) {
        if (triangleCount(model, primitive) == 0 || !materials.use(primitive.material).visible) {
            continue;
        }
        const Surface surface = readSurface(model, primitive, materials.use(primitive.material));
        const std::size_t firstUv = draft.uvs.size();
        draft.uvs.insert(draft.uvs.end(), surface.uvs.begin(), surface.uvs.end());
        for (const glm::dmat4& worldFromMesh : instances) {
            addInstance(surface, worldFromMesh, firstUv, draft);
        }
        if (!primitive.targets.empty() || primitive.attributes.contains("JOINTS_0")) {
            draft.warnings.emplace_back(
                "skins and morph targets are ignored, so meshes are in their rest pose");
        }
    }
}

}  // namespace
}  // namespace gltf

SceneFile readGltf(const std::filesystem::path& file, std::string bytes, const StageProgress& progress) {
    SceneFile scene;
    const tinygltf::Model model = gltf::parseModel(file, std::move(bytes), scene.draft.warnings);
    const gltf::Placements placements = gltf::placeMeshes(model);
    gltf::Materials materials(model, file.parent_path(), scene);
    scene.draft.triangles.reserve(placements.triangles);
    for (std::size_t mesh = 0; mesh < model.meshes.size(); ++mesh) {
        progress(static_cast<float>(mesh) / static_cast<float>(model.meshes.size()));
        if (!placements.worldFromMesh[mesh].empty()) {
            gltf::addMesh(model, model.meshes[mesh], placements.worldFromMesh[mesh], materials, scene.draft);
        }
    }
    return scene;
}

}  // namespace penumbra
