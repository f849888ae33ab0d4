#include "scene/gltf_surface.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "scene/gltf_accessor.h"
#include "scene/gltf_census.h"

namespace penumbra::gltf {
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

Surface readSurface(const tinygltf::Model& model, const tinygltf::Primitive& primitive,
                    const MaterialUse& material) {
    Surface surface{
        .primitive = &primitive, .indices = triangleList(model, primitive), .material = material.index};
    surface.elements = compactIndices(surface.indices);
    const auto read = [&](const std::string& name, int components, auto& values, auto convert) {
        for (const glm::dvec4& value :
             readAttribute(model, surface, primitive.attributes, name, components)) {
            values.emplace_back(convert(value));
        }
    };
    read("POSITION", 3, surface.positions, std::identity());
    read("NORMAL", 3, surface.normals, std::identity());
    read(fmt::format("TEXCOORD_{}", material.uvSet), 2, surface.uvs,
         [&](glm::dvec4 uv) { return material.uvTransform * glm::dvec3(uv.x, uv.y, 1); });
    if (material.hasNormalMap && !surface.normals.empty()) {
        read("TANGENT", 3, surface.tangents, std::identity());
    }
    const auto colors = primitive.attributes.find("COLOR_0");
    const bool hasAlpha = material.usesAlpha && colors != primitive.attributes.end() &&
                          element(model.accessors, colors->second, "accessor").type == TINYGLTF_TYPE_VEC4;
    read("COLOR_0", 3, surface.colors, [&](glm::dvec4 color) {
        color.a = hasAlpha ? color.a : 1;
        const glm::dvec4 finite =
            std::isfinite(color.r + color.g + color.b + color.a) ? color : glm::dvec4(1);
        return Rgba8(glm::round(255.0 * glm::clamp(finite, 0.0, 1.0)));
    });
    return surface;
}

// `firstUv` is where the surface's texture coordinates are in the draft; all instances share them.
void addCopy(const Surface& surface, const glm::dmat4& worldFromMesh, std::size_t firstUv,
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
    for (std::size_t i = 0; i < surface.tangents.size(); ++i) {
        const glm::dvec4 tangent = surface.tangents[i];
        draft.tangents.resize(firstPosition + i);
        draft.tangents.emplace_back(glm::normalize(axes * glm::dvec3(tangent)),
                                    mirrored ? -tangent.w : tangent.w);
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

}  // namespace

std::vector<Surface> readSurfaces(const tinygltf::Model& model, const tinygltf::Mesh& mesh,
                                  Materials& materials) {
    std::vector<Surface> surfaces;
    for (const tinygltf::Primitive& primitive : mesh.primitives) {
        if (triangleCount(model, primitive) > 0 && materials.use(primitive.material).visible) {
            const MaterialUse& material = materials.use(primitive.material);
            const Surface& surface = surfaces.emplace_back(readSurface(model, primitive, material));
            if (std::ranges::any_of(surface.colors, [](Rgba8 color) { return color.a < 255; })) {
                materials.noteVertexAlpha(material);
            }
        }
    }
    return surfaces;
}

std::vector<glm::dvec4> readAttribute(const tinygltf::Model& model, const Surface& surface,
                                      const std::map<std::string, int>& attributes, const std::string& name,
                                      int components) {
    std::vector<glm::dvec4> values;
    if (const auto found = attributes.find(name); found != attributes.end()) {
        const Accessor accessor(model, found->second, components);
        values.resize(surface.elements.size());
        std::ranges::transform(surface.elements, values.begin(),
                               [&](std::uint32_t i) { return accessor.at(i); });
    }
    return values;
}

void flattenSurface(const Surface& surface, std::span<const glm::dmat4> worldFromMesh, SceneDraft& draft) {
    const std::size_t firstUv = draft.uvs.size();
    if (!worldFromMesh.empty()) {
        draft.uvs.insert(draft.uvs.end(), surface.uvs.begin(), surface.uvs.end());
    }
    for (const glm::dmat4& matrix : worldFromMesh) {
        addCopy(surface, matrix, firstUv, draft);
    }
}

}  // namespace penumbra::gltf
