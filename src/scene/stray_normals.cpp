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

bool isCutOut(const SceneDraft& draft, std::uint32_t material) {
    return material < draft.materials.size() && draft.materials[material].isCutOut();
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
    if (!agreement.isPoor() || isCutOut(draft, triangles.front().material)) {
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
    if (!agreement.isPoor() || isCutOut(draft, mesh.material)) {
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
            names.insert(name);
        }
    }
    for (Model& model : draft.assembly.models) {
        for (const Mesh& mesh : model.meshes) {
            if (dropIfStray(draft, model, mesh)) {
                names.insert(model.name);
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
