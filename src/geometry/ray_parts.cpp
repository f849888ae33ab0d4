#include "geometry/ray_parts.h"

#include <algorithm>
#include <utility>

#include "base/parallel.h"

namespace penumbra {

RayCasters::RayCasters(const Shape& shape, const RayMaterials& materials)
    : shape_(shape), materials_(materials) {
    for (const Mesh& mesh : shape.meshes) {
        for (std::uint32_t i = 0; i < mesh.indexCount && materials.isInTree(mesh.material); i += 3) {
            triangles_.push_back({mesh.firstIndex + i, mesh.material});
        }
    }
}

void RayCasters::place(const Placement& placement) {
    placed_.resize(triangles_.empty() ? 0 : shape_.vertices.size());
    for (std::size_t i = 0; i < placed_.size(); ++i) {
        placed_[i] = placement.position(i);
    }
}

PenumbraTriangle RayCasters::operator()(std::uint32_t index) const {
    PenumbraTriangle triangle;
    for (std::uint32_t corner = 0; corner < 3; ++corner) {
        const std::uint32_t number = shape_.indices[triangles_[index].firstIndex + corner];
        const Vertex& vertex = shape_.vertices[number];
        const glm::vec3 position = placed_.empty() ? vertex.position : placed_[number];
        triangle.corners[corner] = {position.x, position.y, position.z};
        materials_.describeCorner(triangles_[index].material, vertex, corner, triangle);
    }
    return triangle;
}

std::vector<std::vector<PenumbraPackedPart>> packParts(const std::vector<RayCasters>& shapes) {
    std::vector<std::vector<PenumbraGroup>> groups(shapes.size());
    parallelFor(shapes.size(), [&](std::size_t shape) {
        groups[shape] = penumbraGroupTriangles(shapes[shape].size(), shapes[shape]);
    });

    struct Job {
        std::size_t shape = 0;
        std::size_t group = 0;
    };
    std::vector<Job> jobs;
    std::vector<std::vector<PenumbraPackedPart>> parts(shapes.size());
    for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
        parts[shape].resize(groups[shape].size());
        for (std::size_t group = 0; group < groups[shape].size(); ++group) {
            jobs.push_back({shape, group});
        }
    }
    std::ranges::sort(jobs, std::greater(),
                      [&](const Job& job) { return groups[job.shape][job.group].size(); });
    parallelFor(jobs.size(), [&](std::size_t index) {
        const Job& job = jobs[index];
        parts[job.shape][job.group] =
            penumbraPackGroup(std::move(groups[job.shape][job.group]), shapes[job.shape]);
    });
    return parts;
}

}  // namespace penumbra
