#include "scene/tangents.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>

#include <glm/gtc/packing.hpp>

namespace penumbra {
namespace {

glm::dvec3 directionOrZero(glm::dvec3 vector) {
    const double length = glm::length(vector);
    return std::isnormal(length) ? vector / length : glm::dvec3(0);
}

// What one triangle says of the tangent at one of its corners.
struct CornerTangent {
    // Corners share a tangent if they have the same position, normal and texture coordinates, and their
    // textures are not mirrored against each other.
    using Key = std::array<std::uint32_t, 9>;

    Key key{};
    std::size_t index = 0;  // among the shape's
    glm::vec3 weighted{0};  // by the corner's angle

    float sign() const { return std::bit_cast<float>(key.back()); }
};

CornerTangent tangentAtCorner(const Shape& shape, std::size_t index) {
    const auto vertexAfter = [&](std::size_t steps) -> const Vertex& {
        return shape.vertices[shape.indices[index - index % 3 + (index + steps) % 3]];
    };
    const Vertex& own = vertexAfter(0);
    const glm::dvec3 normal = own.normal;
    const auto flattened = [&](glm::dvec3 way) {
        return directionOrZero(way - normal * glm::dot(way, normal));
    };
    const glm::dvec3 toNext = vertexAfter(1).position - own.position;
    const glm::dvec3 toLast = vertexAfter(2).position - own.position;
    const glm::dvec2 uvToNext = vertexAfter(1).uv - own.uv;
    const glm::dvec2 uvToLast = vertexAfter(2).uv - own.uv;

    const double uvArea = uvToNext.x * uvToLast.y - uvToNext.y * uvToLast.x;
    const glm::dvec3 alongU = flattened(glm::sign(uvArea) * (uvToLast.y * toNext - uvToNext.y * toLast));
    const double angle = std::acos(std::clamp(glm::dot(flattened(toNext), flattened(toLast)), -1.0, 1.0));
    // An OBJ's normals win over its winding.
    const bool mirrored = (uvArea < 0) != (glm::dot(glm::cross(toNext, toLast), normal) < 0);
    std::array<float, 9> key{own.position.x, own.position.y, own.position.z,
                             own.normal.x,   own.normal.y,   own.normal.z,
                             own.uv.x,       own.uv.y,       mirrored ? -1.0F : 1.0F};
    std::ranges::replace(key, -0.0F, 0.0F);
    return {std::bit_cast<CornerTangent::Key>(key), index, angle * alongU};
}

std::vector<CornerTangent> cornersLackingTangents(const Shape& shape,
                                                  const std::vector<Material>& materials) {
    std::vector<CornerTangent> corners;
    for (const Mesh& mesh : shape.meshes) {
        if (materials[mesh.material].map(MapKind::Normal).texture < 0) {
            continue;
        }
        for (std::size_t index = mesh.firstIndex; index < mesh.firstIndex + mesh.indexCount; ++index) {
            if (shape.vertices[shape.indices[index]].tangent == 0) {
                corners.push_back(tangentAtCorner(shape, index));
            }
        }
    }
    return corners;
}

// A vertex on the seam of a mirrored texture needs two tangents, so it is copied. Returns the original of
// each copy.
std::vector<std::uint32_t> addTangents(Shape& shape, const std::vector<Material>& materials) {
    std::vector<CornerTangent> corners = cornersLackingTangents(shape, materials);
    std::ranges::stable_sort(corners, {}, &CornerTangent::key);
    std::vector<std::uint32_t> originals;
    for (auto first = corners.begin(); first != corners.end();) {
        const auto end = std::find_if(first, corners.end(),
                                      [&](const CornerTangent& corner) { return corner.key != first->key; });
        const glm::vec3 sum = std::accumulate(
            first, end, glm::vec3(0),
            [](glm::vec3 before, const CornerTangent& corner) { return before + corner.weighted; });
        const std::uint32_t tangent = packTangent({sum, first->sign()});
        std::map<std::uint32_t, std::uint32_t> copies;
        for (; first != end; ++first) {
            std::uint32_t& vertex = shape.indices[first->index];
            const Vertex own = shape.vertices[vertex];
            if (own.tangent != 0 && own.tangent != tangent) {
                if (copies.try_emplace(vertex, static_cast<std::uint32_t>(shape.vertices.size())).second) {
                    shape.vertices.push_back(own);
                    originals.push_back(vertex);
                }
                vertex = copies[vertex];
            }
            shape.vertices[vertex].tangent = tangent;
        }
    }
    return originals;
}

// The vertices that were copied move as their originals do.
void copyDeformation(Model& model, const std::vector<std::uint32_t>& originals) {
    for (const std::uint32_t original : originals) {
        for (std::size_t i = 0; i < model.influencesPerVertex; ++i) {
            model.influences.push_back(model.influences[original * model.influencesPerVertex + i]);
        }
    }
    const auto before = static_cast<std::ptrdiff_t>(model.vertices.size() - originals.size());
    std::vector<MorphDelta> deltas;
    for (auto target = model.deltas.begin(); target != model.deltas.end(); target += before) {
        deltas.insert(deltas.end(), target, target + before);
        for (const std::uint32_t original : originals) {
            deltas.push_back(target[original]);
        }
    }
    model.deltas = std::move(deltas);
}

}  // namespace

std::uint32_t packTangent(glm::vec4 tangent) {
    const glm::vec3 direction = directionOrZero(glm::dvec3(tangent));
    return direction == glm::vec3(0) ? 0 : glm::packSnorm3x10_1x2({direction, tangent.w < 0 ? -1 : 1});
}

glm::vec4 unpackTangent(std::uint32_t packed) {
    return glm::unpackSnorm3x10_1x2(packed);
}

void completeTangents(Scene& scene) {
    addTangents(scene, scene.materials);
    for (Model& model : scene.assembly.models) {
        if (const std::vector<std::uint32_t> originals = addTangents(model, scene.materials);
            !originals.empty()) {
            copyDeformation(model, originals);
        }
    }
}

}  // namespace penumbra
