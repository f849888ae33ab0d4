#include "scene/stray_normals.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "base/text.h"
#include "scene/normals.h"

namespace penumbra {
namespace {

// The cosine between each face and the mean of its normals, by area. Smoothing keeps it over 0.8 even on a
// cube, and unrelated normals bring it to about a half. Its sign is left out, since that only tells the
// winding.
class NormalAgreement {
public:
    void add(glm::dvec3 areaVector, glm::dvec3 normalSum) {
        if (const double length = glm::length(normalSum); std::isnormal(length)) {
            agreeing_ += std::abs(glm::dot(areaVector, normalSum)) / length;
            area_ += glm::length(areaVector);
        }
    }
    bool isPoor() const {
        constexpr double leastCosine = 0.6;
        return agreeing_ < leastCosine * area_;
    }

private:
    double agreeing_ = 0;
    double area_ = 0;
};

// Foliage is a cut-out, or a crowd of loose cards. Those have more corners than triangles, and a closed
// surface has half as many.
bool isFoliage(const SceneDraft& draft, std::uint32_t material, std::size_t triangles,
               const std::function<glm::dvec3(std::size_t)>& cornerAt) {
    constexpr std::size_t crowd = 100;
    std::set<std::array<double, 3>> corners;
    for (std::size_t i = 0; i < 3 * triangles; ++i) {
        const glm::dvec3 corner = cornerAt(i);
        if (std::isfinite(corner.x + corner.y + corner.z)) {
            corners.insert({corner.x, corner.y, corner.z});
        }
    }
    return (material < draft.materials.size() && draft.materials[material].isCutOut()) ||
           (triangles >= crowd && corners.size() > triangles);
}

bool dropIfStray(SceneDraft& draft, std::span<DraftTriangle> triangles) {
    NormalAgreement agreement;
    for (const DraftTriangle& triangle : triangles) {
        glm::dvec3 sum(0);
        for (const Corner& corner : triangle.corners) {
            sum += corner.normal == Corner::none ? glm::vec3(0) : draft.normals[corner.normal];
        }
        agreement.add(areaVector(draft, triangle), sum);
    }
    const auto cornerAt = [&](std::size_t i) {
        return draft.positions[triangles[i / 3].corners[i % 3].position];
    };
    if (!agreement.isPoor() || isFoliage(draft, triangles.front().material, triangles.size(), cornerAt)) {
        return false;
    }
    for (DraftTriangle& triangle : triangles) {
        triangle.smoothing = DraftTriangle::smoothUnlessCreased;
        for (Corner& corner : triangle.corners) {
            corner.normal = Corner::none;
        }
    }
    return true;
}

bool dropIfStray(const SceneDraft& draft, Model& model, const Mesh& mesh) {
    const std::span<const std::uint32_t> indices =
        std::span(model.indices).subspan(mesh.firstIndex, mesh.indexCount);
    NormalAgreement agreement;
    for (std::size_t i = 0; i < indices.size(); i += 3) {
        const Vertex& a = model.vertices[indices[i]];
        const Vertex& b = model.vertices[indices[i + 1]];
        const Vertex& c = model.vertices[indices[i + 2]];
        agreement.add(glm::cross(glm::dvec3(b.position - a.position), glm::dvec3(c.position - a.position)),
                      a.normal + b.normal + c.normal);
    }
    const auto cornerAt = [&](std::size_t i) { return glm::dvec3(model.vertices[indices[i]].position); };
    if (!agreement.isPoor() || isFoliage(draft, mesh.material, indices.size() / 3, cornerAt)) {
        return false;
    }
    for (const std::uint32_t vertex : indices) {
        model.vertices[vertex].normal = glm::vec3(0);
        for (std::size_t delta = vertex; delta < model.deltas.size(); delta += model.vertices.size()) {
            model.deltas[delta].normal = glm::vec3(0);
        }
    }
    return true;
}

}  // namespace

void dropStrayNormals(SceneDraft& draft) {
    std::set<std::string> names;
    const auto note = [&](const std::string& mesh, std::uint32_t material) {
        const bool byMaterial = mesh.empty() && material < draft.materials.size();
        names.insert(byMaterial ? draft.materials[material].name : mesh);
    };
    // A mesh ends with its part or its material.
    auto nextPart = draft.parts.begin();
    std::string name;
    for (std::size_t first = 0, end = 0; first < draft.triangles.size(); first = end) {
        for (; nextPart != draft.parts.end() && nextPart->firstTriangle <= first; ++nextPart) {
            name = nextPart->name;
        }
        const std::size_t partEnd =
            nextPart != draft.parts.end() ? nextPart->firstTriangle : draft.triangles.size();
        while (end < partEnd && draft.triangles[end].material == draft.triangles[first].material) {
            ++end;
        }
        if (dropIfStray(draft, std::span(draft.triangles).subspan(first, end - first))) {
            note(name, draft.triangles[first].material);
        }
    }
    for (Model& model : draft.assembly.models) {
        for (const Mesh& mesh : model.meshes) {
            if (dropIfStray(draft, model, mesh)) {
                note(model.name, mesh.material);
            }
        }
    }
    if (!names.empty()) {
        const std::string& named = *names.rbegin();
        draft.warnings.push_back(
            fmt::format("the normals of {}{} lie far from the faces, so new ones are made; export it with "
                        "normals that fit",
                        named.empty() ? "a mesh" : fmt::format("the mesh \"{}\"", excerpt(named)),
                        names.size() > 1 ? fmt::format(" and {} more", names.size() - 1) : ""));
    }
}

}  // namespace penumbra
