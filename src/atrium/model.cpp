#include "atrium/model.h"

#include <iterator>
#include <utility>

#include <fmt/format.h>
#include <glm/geometric.hpp>

namespace penumbra::atrium {
namespace {

void addTriangle(Model::Part& part, glm::ivec3 triangle) {
    const Corner& a = part.corners[triangle.x];
    const Corner& b = part.corners[triangle.y];
    const Corner& c = part.corners[triangle.z];
    const glm::vec3 area = glm::cross(b.position - a.position, c.position - a.position);
    if (glm::length(area) < 1e-6F) {
        return;  // as at the pole of a sphere
    }
    if (glm::dot(area, a.normal + b.normal + c.normal) < 0) {
        std::swap(triangle.y, triangle.z);
    }
    part.triangles.push_back(triangle);
}

}  // namespace

void Model::addSheet(Finish finish, int columns, const std::vector<Corner>& corners) {
    Part& part = parts_[finish];
    const int first = static_cast<int>(part.corners.size());
    part.corners.insert(part.corners.end(), corners.begin(), corners.end());
    for (int i = first; i + columns < static_cast<int>(part.corners.size()); ++i) {
        if ((i - first + 1) % columns != 0) {
            addTriangle(part, {i, i + 1, i + columns + 1});
            addTriangle(part, {i, i + columns + 1, i + columns});
        }
    }
}

std::string Model::objText(std::string_view mtlName) const {
    std::string text = fmt::format("# Penumbra's atrium, in metres, Y up.\nmtllib {}\n", mtlName);
    int first = 1;
    appendObj(text, first);
    for (const Mover& mover : movers) {
        mover.model.appendObj(text, first);
    }
    return text;
}

void Model::appendObj(std::string& text, int& first) const {
    const auto out = std::back_inserter(text);
    for (const auto& [finish, part] : parts_) {
        fmt::format_to(out, "o {0}\nusemtl {0}\n", recipeOf(finish).name);
        for (const auto& [p, n, uv] : part.corners) {
            fmt::format_to(out, "v {:.4f} {:.4f} {:.4f}\nvn {:.3f} {:.3f} {:.3f}\nvt {:.4f} {:.4f}\n", p.x,
                           p.y, p.z, n.x, n.y, n.z, uv.x, uv.y);
        }
        for (const glm::ivec3 triangle : part.triangles) {
            const glm::ivec3 t = triangle + first;
            fmt::format_to(out, "f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", t.x, t.y, t.z);
        }
        first += static_cast<int>(part.corners.size());
    }
}

}  // namespace penumbra::atrium
